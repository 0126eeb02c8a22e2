#include "hunt/replay.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "hunt/casefile.h"
#include "hunt/report.h"

#define RECORDED "Recorded by libvlz-lzma"

/* A replay gives up after the runs in which the saved rate would show the fault this often. The
 * margin is wide because the rate changes with the machine and its load. */
enum {
    REPLAY_PATIENCE = 100
};

struct replayed {
    struct saved_case saved;
    struct execution execution;
    unsigned runs;
};

static void run_until_shown(struct findings *findings, struct replayed *r,
                            const struct targets *targets)
{
    const unsigned runs_max = runs_to_show(r->saved.recurrence, REPLAY_PATIENCE);
    const double deadline = seconds_now() + findings->options->seconds;
    do {
        execution_free(&r->execution);
        execution_run(&r->execution, &r->saved.c, targets, findings->options->timeout);
    } while (++r->runs < runs_max && r->execution.signatures.count == 0 &&
             seconds_now() < deadline);
}

static void replayed_free(struct replayed *r)
{
    execution_free(&r->execution);
    case_free(&r->saved.c);
}

static void print_result(const struct replayed *r, const struct targets *targets)
{
    const struct signatures *signatures = &r->execution.signatures;
    fflush(stdout);
    write_log(stderr, &r->execution.log, "");
    for (size_t i = 0; i < signatures->count; i++)
        if (i == 0 || !same_fault(&signatures->list[i - 1], &signatures->list[i]))
            print_signature("", &signatures->list[i]);
    if (signatures->count == 0)
        printf("nothing found in %s\n", targets->name);
    if (is_intermittent(r->saved.recurrence))
        printf("  showed in %d of %u runs; saved as %u of %u\n", signatures->count > 0, r->runs,
               r->saved.recurrence.shown, r->saved.recurrence.runs);
    write_case_summary(stdout, &r->saved.c, "  ");
}

static void replay_one(struct findings *findings, const char *path, struct replay_choices choices,
                       bool prints_name)
{
    struct replayed r = {0};
    casefile_read(path, &r.saved);
    const struct targets targets =
        targets_named(choices.target != NULL ? choices.target : r.saved.targets);
    targets_announce(&targets);
    char *name = printed("%s", path);
    make_printable(name);
    if (prints_name)
        printf("%s:\n", name);
    run_until_shown(findings, &r, &targets);
    findings->cases++;
    findings->calls += r.execution.stats.calls;
    print_result(&r, &targets);

    const bool is_recorded = strncmp(r.saved.comment, RECORDED, strlen(RECORDED)) == 0;
    for (size_t i = 0; i < r.execution.signatures.count; i++) {
        struct fault *fault = findings_meet(findings, &r.execution.signatures.list[i], path);
        if (fault == NULL || !(is_recorded || choices.saves_each_case))
            continue;
        /* What is left of a program's input is as private as the recording. */
        const mode_t mask = umask(S_IRWXG | S_IRWXO);
        if (!is_recorded)
            umask(mask);
        putchar('\n');
        findings_save(findings, fault, &r.saved.c, &r.execution.log);
        umask(mask);
    }
    free(name);
    replayed_free(&r);
}

void replay(struct findings *findings, const struct paths *paths, struct replay_choices choices)
{
    for (size_t i = 0; i < paths->count; i++)
        replay_one(findings, paths->list[i], choices, paths->count > 1);
}

/* How well a signature fits the comment that its case was saved with: 2 for the same fault, 1 for one of
 * that kind, as when its line has moved, and 0 for another. A case with no such comment fits any. */
static int fit(const struct signature *signature, const struct saved_case *saved)
{
    char *title = signature_title(signature);
    const bool is_same = strcmp(title, saved->comment) == 0;
    const bool is_alike = strncmp(title, saved->comment, strcspn(title, ":") + 1) == 0;
    free(title);
    return is_same ? 2 : is_alike || !signature_is_title(saved->comment);
}

static void expect_faults(struct findings *findings, struct replayed *r, const char *path)
{
    const struct targets targets = targets_named(r->saved.targets);
    const struct signatures *signatures = &r->execution.signatures;
    run_until_shown(findings, r, &targets);
    int best = 0;
    for (size_t i = 0; i < signatures->count; i++)
        if (fit(&signatures->list[i], &r->saved) > best)
            best = fit(&signatures->list[i], &r->saved);
    if (best == 0)
        warning("%s: this known case no longer shows its fault", path);
    for (size_t i = 0; i < signatures->count && best > 0; i++)
        if (fit(&signatures->list[i], &r->saved) == best)
            findings_expect(findings, &signatures->list[i], path);
}

void replay_known(struct findings *findings, const struct paths *paths)
{
    for (size_t i = 0; i < paths->count; i++) {
        struct replayed r = {0};
        casefile_read(paths->list[i], &r.saved);
        if (targets_are_at_hand(r.saved.targets))
            expect_faults(findings, &r, paths->list[i]);
        replayed_free(&r);
    }
}
