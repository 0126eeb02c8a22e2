#include "hunt/replay.h"

#include <ctype.h>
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

static struct targets choose_targets(struct replay_choices choices, const char *own)
{
    if (choices.target != NULL)
        return targets_named(choices.target);
    if (choices.loaded != NULL && !targets_are_at_hand(own))
        return targets_named(choices.loaded->name);
    const struct targets targets = targets_named(own);
    return choices.loaded == NULL || targets_hold(&targets, choices.loaded)
               ? targets
               : targets_named(choices.loaded->name);
}

static void replay_one(struct findings *findings, const char *path, struct replay_choices choices,
                       bool prints_name)
{
    struct replayed r = {0};
    casefile_read(path, &r.saved);
    const struct targets targets = choose_targets(choices, r.saved.targets);
    targets_announce(&targets);
    char *name = printed("%s", path);
    make_printable(name);
    if (prints_name)
        printf("%s:\n", name);
    run_until_shown(findings, &r, &targets);
    findings->cases++;
    findings->calls += r.execution.stats.calls;
    print_result(&r, &targets);

    const bool is_recorded = strncmp(r.saved.comments[0], RECORDED, strlen(RECORDED)) == 0;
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

/* The text without its numbers, which are lines, offsets, addresses and values. The digits in a name
 * stay. */
static char *skeleton(const char *text)
{
    char *bare = printed("%s", text);
    char *to = bare;
    for (bool is_in_name = false; *text != '\0';) {
        if (!is_in_name && isdigit((unsigned char)*text) != 0) {
            text += strspn(text, "0123456789abcdefx");
        } else {
            is_in_name = isalnum((unsigned char)*text) != 0 || *text == '_';
            *to++ = *text++;
        }
    }
    *to = '\0';
    return bare;
}

static bool are_alike(const char *a, const char *b)
{
    char *bare[] = {skeleton(a), skeleton(b)};
    const bool alike = strcmp(bare[0], bare[1]) == 0;
    free(bare[0]);
    free(bare[1]);
    return alike;
}

enum fit {
    FIT_NONE,
    FIT_MOVED, /* The same error in the same file, at another line or offset. */
    FIT_SAME
};

/* Against the comments that the case was saved with. */
static enum fit fit(const struct signature *signature, const struct saved_case *saved)
{
    char *title = signature_title(signature);
    enum fit result = FIT_NONE;
    if (strcmp(title, saved->comments[0]) == 0)
        result = FIT_SAME;
    else if (are_alike(title, saved->comments[0]) &&
             (signature->trace.place[0] != '\0' ||
              are_alike(signature->detail, saved->comments[1])))
        result = FIT_MOVED;
    free(title);
    return result;
}

/* A finding's case stands for its one fault, which is the last that it shows, as a rule. Any other case
 * stands for all that it shows. */
static void expect_faults(struct findings *findings, struct replayed *r, const char *path)
{
    const struct targets targets = targets_named(r->saved.targets);
    const struct signatures *signatures = &r->execution.signatures;
    const bool is_finding = signature_is_title(r->saved.comments[0]);
    const struct signature *best = NULL;
    enum fit best_fit = FIT_MOVED;
    run_until_shown(findings, r, &targets);
    for (const struct signature *s = signatures->list; s < signatures->list + signatures->count;
         s++) {
        if (!is_finding) {
            findings_expect(findings, best = s, path);
        } else if (fit(s, &r->saved) >= best_fit) {
            best = s;
            best_fit = fit(s, &r->saved);
        }
    }
    if (best != NULL) {
        findings_expect(findings, best, path);
    } else {
        warning("%s: this known case no longer shows its fault", path);
        (void)paths_add(&findings->mended, path, "");
    }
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
