#include "hunt/symptom.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PHASE "vlzhunt-phase\t"
#define VIOLATED "' violated: "
#define COMPLAINT "vlzhunt-complaint\t"

void log_phase(const char *targets, bool in_plain_run)
{
    fprintf(stderr, "\n" PHASE "%d\t%s\n", in_plain_run, targets);
}

void log_complaint(struct complaint complaint)
{
    if (complaint.kind != KIND_NONE)
        fprintf(stderr, "\n" COMPLAINT "%d\t%s\t%s\n", (int)complaint.kind, complaint.what,
                complaint.detail);
}

static void copy_text(char *to, size_t size, const char *from)
{
    const size_t length = smaller(strlen(from), size - 1);
    memcpy(to, from, length);
    to[length] = '\0';
    make_printable(to);
}

void symptoms_add(struct symptoms *symptoms, enum kind kind, const char *what, const char *detail)
{
    if (symptoms->count == SYMPTOMS_MAX)
        return;
    struct symptom *symptom = &symptoms->list[symptoms->count++];
    *symptom = symptoms->context;
    symptom->kind = kind;
    copy_text(symptom->what, sizeof symptom->what, what);
    copy_text(symptom->detail, sizeof symptom->detail, detail);
}

bool same_fault(const struct symptom *a, const struct symptom *b)
{
    return a->kind == b->kind && strcmp(a->targets, b->targets) == 0 &&
           strcmp(a->what, b->what) == 0;
}

/* What follows the prefix, or NULL if the line does not start with it. */
static char *after(char *line, const char *prefix)
{
    return strncmp(line, prefix, strlen(prefix)) == 0 ? line + strlen(prefix) : NULL;
}

static void read_phase(struct symptoms *symptoms, char *fields)
{
    const char *plain = strsep(&fields, "\t");
    symptoms->context.in_plain_run = plain != NULL && plain[0] == '1';
    if (fields != NULL)
        copy_text(symptoms->context.targets, sizeof symptoms->context.targets, fields);
}

static void read_complaint(struct symptoms *symptoms, char *fields)
{
    uint64_t kind = 0;
    const bool known = parse_number(strsep(&fields, "\t"), &kind) && kind < KIND_COUNT;
    const char *what = strsep(&fields, "\t");
    if (known && fields != NULL)
        symptoms_add(symptoms, (enum kind)kind, what, fields);
}

/* "PLACE: runtime error: TEXT". The text holds values, so the place alone names the fault. */
static bool read_undefined_behaviour(struct symptoms *symptoms, char *line)
{
    static const char marker[] = ": runtime error: ";
    char *text = strstr(line, marker);
    if (text == NULL)
        return false;
    *text = '\0';
    const char *slash = strrchr(line, '/');
    char what[sizeof symptoms->context.what];
    snprintf(what, sizeof what, "undefined behaviour at %.200s", slash != NULL ? slash + 1 : line);
    symptoms_add(symptoms, KIND_SANITIZER, what, text + strlen(marker));
    return true;
}

/* "PLACE: FUNCTION: KIND 'NAME' violated: CONDITION". */
static void read_violation(struct symptoms *symptoms, char *line)
{
    char *name_end = strstr(line, VIOLATED) + 1;
    *name_end = '\0';
    const char *slash = strrchr(line, '/');
    symptoms_add(symptoms, KIND_CONTRACT, slash != NULL ? slash + 1 : line,
                 name_end + strlen(VIOLATED) - 1);
}

void symptoms_read(struct symptoms *symptoms, char *log)
{
    *symptoms = (struct symptoms){0};
    const char *headline = ""; /* A sanitizer's first line, which has the addresses. */
    bool summary_repeats = false;
    while (log != NULL) {
        char *line = strsep(&log, "\n");
        if (after(line, PHASE) != NULL) {
            read_phase(symptoms, after(line, PHASE));
        } else if (after(line, COMPLAINT) != NULL) {
            read_complaint(symptoms, after(line, COMPLAINT));
        } else if (read_undefined_behaviour(symptoms, line)) {
            summary_repeats = true;
        } else if (after(line, "SUMMARY: ") != NULL && strstr(line, "Sanitizer") != NULL) {
            if (!summary_repeats || strstr(line, "UndefinedBehavior") == NULL)
                symptoms_add(symptoms, KIND_SANITIZER, after(line, "SUMMARY: "), headline);
            summary_repeats = false;
        } else if (strstr(line, "Sanitizer: ") != NULL) {
            headline = strstr(line, "Sanitizer: ") + strlen("Sanitizer: ");
        } else if (strstr(line, VIOLATED) != NULL) {
            read_violation(symptoms, line);
        }
    }
}
