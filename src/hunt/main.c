/* vlzhunt: drives a decoder through legal but unusual sequences of calls. */
#include <errno.h>
#include <popt.h>
#include <stdlib.h>
#include <string.h>

#include "hunt/casefile.h"
#include "hunt/hunt.h"
#include "hunt/known_differences.h"
#include "hunt/report.h"

#ifdef HAVE_LIBLZMA
#include "hunt/lockstep_differences.h"
#define DEFAULT_TARGET "both"
#else
#define DEFAULT_TARGET "vlz"
#endif

/* A replay gives up after the runs in which the saved rate would show the fault this often. The
 * margin is wide because the rate changes with the machine and its load. */
enum {
    REPLAY_PATIENCE = 100
};

enum option {
    OPTION_TARGET = 1,
    OPTION_SEED,
    OPTION_TIME,
    OPTION_OUT,
    OPTION_CASES,
    OPTION_FINDINGS,
    OPTION_SHRINK_TIME,
    OPTION_TIMEOUT,
    OPTION_REPLAY,
    OPTION_DIFFERENCES,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_END
};

#define WITH_VALUE(name, option, help, value)                                                      \
    {                                                                                              \
        name, '\0', POPT_ARG_STRING, NULL, option, help, value                                     \
    }

/* In the order of enum option. */
static const struct poptOption option_table[] = {
    WITH_VALUE("target", OPTION_TARGET, "vlz, liblzma, both or vlz-lzma (" DEFAULT_TARGET ")",
               "NAME"),
    WITH_VALUE("seed", OPTION_SEED, "seed of the random cases (1)", "N"),
    WITH_VALUE("time", OPTION_TIME, "hunt for this long (30)", "SECONDS"),
    WITH_VALUE("out", OPTION_OUT, "save findings here (vlzhunt-findings)", "DIR"),
    WITH_VALUE("cases", OPTION_CASES, "stop after this many cases", "N"),
    WITH_VALUE("findings", OPTION_FINDINGS, "stop after this many findings (100)", "N"),
    WITH_VALUE("shrink-time", OPTION_SHRINK_TIME, "shrink a finding for this long (20)", "SECONDS"),
    WITH_VALUE("timeout", OPTION_TIMEOUT, "CPU time after which a call hangs (5)", "SECONDS"),
    WITH_VALUE("replay", OPTION_REPLAY, "run a saved case, and each FILE as one", "CASE"),
    {"differences", '\0', POPT_ARG_NONE, NULL, OPTION_DIFFERENCES,
     "list the deliberate differences from liblzma", NULL},
    {"help", 'h', POPT_ARG_NONE, NULL, OPTION_HELP, "show this help", NULL},
    {"version", 'V', POPT_ARG_NONE, NULL, OPTION_VERSION, "show the versions and modes", NULL},
    POPT_TABLEEND};

struct arguments {
    bool given[OPTION_END];
    char *values[OPTION_END];
};

static uint64_t number(const struct arguments *a, enum option option, uint64_t least,
                       uint64_t preset)
{
    uint64_t value = preset;
    if (a->given[option] && (!parse_number(a->values[option], &value) || value < least))
        fatal("--%s takes a whole number%s, not '%s'", option_table[option - 1].longName,
              least > 0 ? " above 0" : "", a->values[option]);
    return value;
}

static double seconds(const struct arguments *a, enum option option, bool zero_allowed,
                      double preset)
{
    if (!a->given[option])
        return preset;
    const char *text = a->values[option];
    char *end = NULL;
    const double value = strtod(text, &end);
    if (end == text || *end != '\0' || !(value > 0 || (zero_allowed && value == 0)))
        fatal("--%s takes a number of seconds%s, not '%s'", option_table[option - 1].longName,
              zero_allowed ? "" : " above 0", text);
    return value;
}

static const char *text(const struct arguments *a, enum option option, const char *preset)
{
    return a->given[option] ? a->values[option] : preset;
}

static size_t replay(const struct arguments *a, const struct hunt_options *options,
                     const char *path)
{
    struct hunt_case c;
    char saved_targets[TARGETS_NAME_SIZE];
    casefile_read(path, &c, saved_targets);
    const struct targets targets = targets_named(text(a, OPTION_TARGET, saved_targets));
    /* liblzma is loaded by now. llvm-symbolizer needs it too, and cannot start with one that was
     * built with AddressSanitizer. */
    if (strcmp(targets.name, "vlz") != 0)
        unsetenv("LD_LIBRARY_PATH");
    const struct recurrence saved = recurrence_read(path);
    const unsigned runs_max = runs_to_show(saved, REPLAY_PATIENCE);
    const double deadline = seconds_now() + options->seconds;
    struct execution execution = {0};
    unsigned runs = 0;
    do {
        execution_free(&execution);
        execution_run(&execution, &c, &targets, options->timeout);
    } while (++runs < runs_max && execution.signatures.count == 0 && seconds_now() < deadline);
    print_log(buffer_text(&execution.log));
    for (size_t i = 0; i < execution.signatures.count; i++)
        if (i == 0 || !same_fault(&execution.signatures.list[i - 1], &execution.signatures.list[i]))
            print_signature(&execution.signatures.list[i]);
    if (execution.signatures.count == 0)
        printf("nothing found in %s\n", targets.name);
    if (is_intermittent(saved))
        printf("  showed in %d of %u runs; saved as %u of %u\n", execution.signatures.count > 0,
               runs, saved.shown, saved.runs);
    print_case(&c);
    execution_free(&execution);
    case_free(&c);
    return execution.signatures.count;
}

/* Each of several comes after its name. */
static size_t replay_all(const struct arguments *a, const struct hunt_options *options,
                         const char *const *more)
{
    size_t findings = 0;
    for (const char *path = a->values[OPTION_REPLAY]; path != NULL; path = more ? *more++ : NULL) {
        char name[4096];
        snprintf(name, sizeof name, "%s", path);
        make_printable(name);
        if (more != NULL)
            printf("%s:\n", name);
        findings += replay(a, options, path);
    }
    return findings;
}

static size_t search(const struct arguments *a, const char *const *paths)
{
    const struct hunt_options options = {.targets =
                                             targets_named(text(a, OPTION_TARGET, DEFAULT_TARGET)),
                                         .seed = number(a, OPTION_SEED, 0, 1),
                                         .seconds = seconds(a, OPTION_TIME, false, 30),
                                         .shrink_seconds = seconds(a, OPTION_SHRINK_TIME, true, 20),
                                         .timeout = seconds(a, OPTION_TIMEOUT, false, 5),
                                         .cases_max = number(a, OPTION_CASES, 1, UINT64_MAX),
                                         .findings_max = number(a, OPTION_FINDINGS, 1, UINT64_MAX),
                                         .folder = text(a, OPTION_OUT, "vlzhunt-findings")};
    if (a->given[OPTION_REPLAY])
        return replay_all(a, &options, paths);
    if (paths == NULL)
        fatal("no file to hunt with; try 'vlzhunt --help'");
    return hunt(&options, paths);
}

static void print_version(void)
{
    const struct targets targets = targets_named(DEFAULT_TARGET);
    printf("vlzhunt %s\nmodes: %s\n", PACKAGE_VERSION, vlz_build_modes());
    for (size_t i = 0; i < targets.count; i++)
        printf("target %s %s\n", targets.list[i]->name, targets.list[i]->version());
}

static void print_differences(const char *targets)
{
    const char *(*difference_at)(size_t) = deliberate_difference_at;
#ifdef HAVE_LIBLZMA
    if (strcmp(targets, "vlz-lzma") == 0)
        difference_at = listed_difference_at;
#else
    (void)targets;
#endif
    for (size_t i = 0; difference_at(i) != NULL; i++)
        puts(difference_at(i));
}

static size_t act(poptContext context, const struct arguments *a)
{
    if (a->given[OPTION_HELP]) {
        poptSetOtherOptionHelp(context, "[OPTION...] FILE...");
        poptPrintHelp(context, stdout, 0);
        puts("\nExit status: 0 if nothing was found, 1 for findings, 2 for trouble.");
    } else if (a->given[OPTION_VERSION]) {
        print_version();
    } else if (a->given[OPTION_DIFFERENCES]) {
        print_differences(targets_named(text(a, OPTION_TARGET, DEFAULT_TARGET)).name);
    } else {
        return search(a, poptGetArgs(context));
    }
    return 0;
}

int main(int argc, char **argv)
{
    poptContext context = poptGetContext("vlzhunt", argc, (const char **)argv, option_table, 0);
    struct arguments arguments = {0};
    int option;
    while ((option = poptGetNextOpt(context)) > 0) {
        free(arguments.values[option]);
        arguments.values[option] = poptGetOptArg(context);
        arguments.given[option] = true;
    }
    if (option != -1)
        fatal("%s: %s; try 'vlzhunt --help'", poptBadOption(context, POPT_BADOPTION_NOALIAS),
              poptStrerror(option));

    const size_t findings = act(context, &arguments);
    for (size_t i = 0; i < OPTION_END; i++)
        free(arguments.values[i]);
    poptFreeContext(context);
    if (fflush(stdout) != 0 || ferror(stdout))
        fatal("standard output: %s", strerror(errno));
    return findings > 0 ? EXIT_FINDINGS : EXIT_SUCCESS;
}
