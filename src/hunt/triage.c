#include "hunt/triage.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hunt/targets.h"

#define PHASE "vlzhunt-phase\t"
#define VIOLATED "' violated: "
#define VIOLATION "vlzhunt-violation\t"

void log_phase(const char *targets, bool in_plain_run)
{
    fprintf(stderr, "\n" PHASE "%d\t%s\n", in_plain_run, targets);
}

void log_violation(struct violation violation)
{
    if (violation.kind != KIND_NONE)
        fprintf(stderr, "\n" VIOLATION "%d\t%s\t%s\n", (int)violation.kind, violation.what,
                violation.detail);
}

static void copy_text(char *to, size_t size, const char *from)
{
    const size_t length = smaller(strlen(from), size - 1);
    memcpy(to, from, length);
    to[length] = '\0';
    make_printable(to);
}

static bool has_place(const struct signature *signature)
{
    return signature->trace.place[0] != '\0';
}

void signatures_add(struct signatures *signatures, enum fault_kind kind, const char *what,
                    const char *detail)
{
    if (signatures->count == SIGNATURES_MAX)
        return;
    struct signature *signature = &signatures->list[signatures->count++];
    *signature = signatures->context;
    signature->kind = kind;
    signatures->context.trace = (struct stack_trace){0};
    if (kind != KIND_SANITIZER && kind != KIND_CRASH)
        signature->trace = (struct stack_trace){0};
    char placed[sizeof signature->what];
    snprintf(placed, sizeof placed, "%.70s at %s", what, signature->trace.place);
    copy_text(signature->what, sizeof signature->what, has_place(signature) ? placed : what);
    copy_text(signature->detail, sizeof signature->detail, detail);
    signature->follows_another = !same_fault(signature, &signatures->list[0]);
}

bool same_fault(const struct signature *a, const struct signature *b)
{
    return a->kind == b->kind && strcmp(a->targets, b->targets) == 0 &&
           (has_place(a) ? strcmp(a->trace.place, b->trace.place) : strcmp(a->what, b->what)) == 0;
}

char *signature_title(const struct signature *signature)
{
    const bool is_pair = signature->kind == KIND_TARGETS;
    const struct targets targets =
        is_pair ? targets_named(signature->targets) : (struct targets){0};
    return printed("%s in %s%s%s: %s", kind_names[signature->kind],
                   is_pair ? targets_at(&targets, 0)->name : signature->targets,
                   is_pair ? " against " : "", is_pair ? targets_at(&targets, 1)->name : "",
                   signature->what);
}

bool signature_is_title(const char *text)
{
    for (size_t kind = KIND_NONE + 1; kind < KIND_COUNT; kind++) {
        const size_t length = strlen(kind_names[kind]);
        if (strncmp(text, kind_names[kind], length) == 0 && strncmp(text + length, " in ", 4) == 0)
            return true;
    }
    return false;
}

/* What follows the prefix, or NULL if the line does not start with it. */
static char *after(char *line, const char *prefix)
{
    return strncmp(line, prefix, strlen(prefix)) == 0 ? line + strlen(prefix) : NULL;
}

static void read_phase(struct signatures *signatures, char *fields)
{
    const char *plain = strsep(&fields, "\t");
    signatures->context.trace = (struct stack_trace){0};
    signatures->context.in_plain_run = plain != NULL && plain[0] == '1';
    if (fields != NULL)
        copy_text(signatures->context.targets, sizeof signatures->context.targets, fields);
}

static void read_violation(struct signatures *signatures, char *fields)
{
    uint64_t kind = 0;
    const bool known = parse_number(strsep(&fields, "\t"), &kind) && kind < KIND_COUNT;
    const char *what = strsep(&fields, "\t");
    if (known && fields != NULL)
        signatures_add(signatures, (enum fault_kind)kind, what, fields);
}

/* "PLACE: runtime error: TEXT". The text holds values, so the place alone names the fault. */
static bool read_undefined_behaviour(struct signatures *signatures, char *line)
{
    static const char marker[] = ": runtime error: ";
    char *text = strstr(line, marker);
    if (text == NULL)
        return false;
    *text = '\0';
    signatures->context.trace = (struct stack_trace){0};
    const char *slash = strrchr(line, '/');
    char what[sizeof signatures->context.what];
    snprintf(what, sizeof what, "undefined behaviour at %.200s", slash != NULL ? slash + 1 : line);
    signatures_add(signatures, KIND_SANITIZER, what, text + strlen(marker));
    return true;
}

/* "PLACE: FUNCTION: KIND 'NAME' violated: CONDITION". */
static void read_contract_report(struct signatures *signatures, char *line)
{
    char *name_end = strstr(line, VIOLATED) + 1;
    *name_end = '\0';
    const char *slash = strrchr(line, '/');
    signatures_add(signatures, KIND_CONTRACT, slash != NULL ? slash + 1 : line,
                   name_end + strlen(VIOLATED) - 1);
}

/* "SANITIZER: ERROR PLACE". That place is the innermost, which may be in libc or the runtime. */
static void read_summary(struct signatures *signatures, char *summary, const char *headline)
{
    char *error = strchr(summary, ' ');
    char *end = error != NULL ? strpbrk(error, "(/:") : NULL;
    if (end != NULL && has_place(&signatures->context)) {
        while (*end != ' ')
            end--;
        *end = '\0';
    }
    signatures_add(signatures, KIND_SANITIZER, summary, headline);
}

void signatures_read(struct signatures *signatures, char *log)
{
    *signatures = (struct signatures){0};
    const char *headline = ""; /* A sanitizer's first line, which has the addresses. */
    bool summary_repeats = false;
    while (log != NULL) {
        char *line = strsep(&log, "\n");
        if (stack_trace_read(&signatures->context.trace, line,
                             target_named(signatures->context.targets)))
            continue;
        if (after(line, PHASE) != NULL) {
            read_phase(signatures, after(line, PHASE));
        } else if (after(line, VIOLATION) != NULL) {
            read_violation(signatures, after(line, VIOLATION));
        } else if (read_undefined_behaviour(signatures, line)) {
            summary_repeats = true;
        } else if (after(line, "SUMMARY: ") != NULL && strstr(line, "Sanitizer") != NULL) {
            if (!summary_repeats || strstr(line, "UndefinedBehavior") == NULL)
                read_summary(signatures, after(line, "SUMMARY: "), headline);
            summary_repeats = false;
            signatures->context.trace = (struct stack_trace){0};
        } else if (strstr(line, "Sanitizer: ") != NULL) {
            headline = strstr(line, "Sanitizer: ") + strlen("Sanitizer: ");
        } else if (strstr(line, VIOLATED) != NULL) {
            read_contract_report(signatures, line);
        }
    }
}
