/* Reads what a child process printed, and says what went wrong in it. */
#ifndef VLZ_HUNT_SYMPTOM_H
#define VLZ_HUNT_SYMPTOM_H

#include "hunt/run.h"

enum {
    SYMPTOMS_MAX = 8
};

struct symptom {
    enum kind kind;
    char targets[16];  /* The one that was running, or "both". */
    bool in_plain_run; /* Rather than under the case's own schedule. */
    char what[240];    /* With the kind and the targets, this tells one fault from another. */
    char detail[320];
};

struct symptoms {
    struct symptom list[SYMPTOMS_MAX];
    size_t count;
    struct symptom context; /* What was running when the log ended. */
};

/* The child writes these two into its standard error, among whatever a sanitizer prints. */
void log_phase(const char *targets, bool in_plain_run);
void log_complaint(struct complaint complaint);

/* Takes the log apart. A report counts whether or not it was fatal. */
void symptoms_read(struct symptoms *symptoms, char *log);
void symptoms_add(struct symptoms *symptoms, enum kind kind, const char *what, const char *detail);

bool same_fault(const struct symptom *a, const struct symptom *b);

#endif
