#include "hunt/findings.h"

#include <stdlib.h>

#include "hunt/report.h"

enum {
    LOG_PATIENCE = 3 /* The runs in which the fault is expected this often. */
};

/* Returns NULL if it is there already. */
static struct fault *add(struct findings *findings, const struct signature *signature,
                         const char *origin)
{
    struct fault **link = &findings->faults;
    for (; *link != NULL; link = &(*link)->next)
        if (same_fault(&(*link)->signature, signature))
            return NULL;
    *link = allocate_exactly(sizeof **link);
    **link = (struct fault){.signature = *signature, .origin = printed("%s", origin)};
    return *link;
}

static void print_line(const char *lead, const char *text)
{
    char *line = printed("  %s %s", lead, text);
    make_printable(line);
    puts(line);
    free(line);
}

void findings_expect(struct findings *findings, const struct signature *signature, const char *path)
{
    struct fault *fault = add(findings, signature, path);
    if (fault == NULL)
        return;
    fault->is_known = true;
    findings->known_count++;
    print_signature("Known: ", signature);
    print_line("shown by", path);
    putchar('\n');
}

struct fault *findings_meet(struct findings *findings, const struct signature *signature,
                            const char *origin)
{
    struct fault *fault = add(findings, signature, origin);
    findings->new_count += fault != NULL;
    return fault;
}

/* Leaves in the execution a run of the shrunk case that shows its fault, if one does. */
static bool show_again(struct execution *execution, const struct finding *finding, double timeout)
{
    const struct targets targets = targets_named(finding->signature.targets);
    for (unsigned runs = runs_to_show(finding->recurrence, LOG_PATIENCE);
         runs > 0 && finding->recurrence.shown > 0; runs--) {
        execution_free(execution);
        execution_run(execution, &finding->c, &targets, timeout);
        for (size_t i = 0; i < execution->signatures.count; i++)
            if (same_fault(&execution->signatures.list[i], &finding->signature))
                return true;
    }
    return false;
}

void findings_save(struct findings *findings, struct fault *fault, const struct hunt_case *c,
                   const struct buffer *log)
{
    const struct hunt_options *options = findings->options;
    struct finding finding = {.signature = fault->signature};
    struct execution again = {0};
    case_copy(&finding.c, c);
    if (options->shrink_seconds > 0)
        shrink(&finding, options->shrink_seconds, options->timeout);
    if (signature_is_printed(&finding.signature) && show_again(&again, &finding, options->timeout))
        log = &again.log;
    fault->signature = finding.signature;
    fault->recurrence = finding.recurrence;

    char *lead = printed("Finding %zu: ", findings->new_count);
    print_signature(lead, &finding.signature);
    print_line("found in", fault->origin);
    recurrence_write(stdout, finding.recurrence, "  ");
    write_case_summary(stdout, &finding.c, "  ");
    fault->saved = save_finding(options->folder, &finding, log);
    putchar('\n');
    free(lead);
    execution_free(&again);
    case_free(&finding.c);
}

void findings_print_count(const struct findings *findings)
{
    printf("%zu finding%s", findings->new_count, findings->new_count == 1 ? "" : "s");
    if (findings->known_count > 0)
        printf(", and %zu known", findings->known_count);
    putchar('\n');
}

void findings_free(struct findings *findings)
{
    paths_free(&findings->mended);
    while (findings->faults != NULL) {
        struct fault *fault = findings->faults;
        findings->faults = fault->next;
        free(fault->origin);
        free(fault->saved);
        free(fault);
    }
}
