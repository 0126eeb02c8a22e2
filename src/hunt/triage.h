/* Reads what a child process printed, and gives each fault in it a signature. */
#ifndef VLZ_HUNT_TRIAGE_H
#define VLZ_HUNT_TRIAGE_H

#include "hunt/run.h"
#include "hunt/stack_trace.h"

enum {
    SIGNATURES_MAX = 8
};

struct signature {
    enum fault_kind kind;
    char targets[16];     /* The one that was running, or the name of the pair. */
    bool in_plain_run;    /* Rather than under the case's own schedule. */
    bool follows_another; /* An earlier fault of the same run was reported too. */
    char what[240];       /* With the kind and the targets, this tells one fault from another. */
    char detail[320];
    /* Where it has a place, that does so instead: a race ends now in one error, now in another. */
    struct stack_trace trace;
};

struct signatures {
    struct signature list[SIGNATURES_MAX];
    size_t count;
    struct signature context; /* What was running when the log ended. */
};

/* The child writes these two into its standard error, among whatever a sanitizer prints. */
void log_phase(const char *targets, bool in_plain_run);
void log_violation(struct violation violation);

/* Takes the log apart. A report counts whether or not it was fatal. */
void signatures_read(struct signatures *signatures, char *log);
void signatures_add(struct signatures *signatures, enum fault_kind kind, const char *what,
                    const char *detail);

bool same_fault(const struct signature *a, const struct signature *b);

/* As in "crash in vlz: Segmentation fault", for the caller to free. */
char *signature_title(const struct signature *signature);

/* Whether the text starts as such a title does. */
bool signature_is_title(const char *text);

/* Whether it was read from the target's own report. */
static inline bool signature_is_printed(const struct signature *signature)
{
    return signature->kind == KIND_SANITIZER || signature->kind == KIND_CONTRACT;
}

#endif
