/* vlzhunt: drives a decoder through legal but unusual sequences of calls. */
#include <errno.h>
#include <popt.h>
#include <stdlib.h>
#include <string.h>

#include "hunt/hunt.h"
#include "hunt/json.h"
#include "hunt/known_differences.h"
#include "hunt/replay.h"

#ifdef HAVE_LIBLZMA
#include "hunt/lockstep_differences.h"
#define DEFAULT_TARGET "both"
#else
#define DEFAULT_TARGET "vlz"
#endif

enum option {
    OPTION_TARGET = 1,
    OPTION_LIBRARY,
    OPTION_PLUGIN,
    OPTION_SEED,
    OPTION_TIME,
    OPTION_OUT,
    OPTION_CASES,
    OPTION_FINDINGS,
    OPTION_SHRINK_TIME,
    OPTION_TIMEOUT,
    OPTION_REPLAY,
    OPTION_KNOWN,
    OPTION_JSON,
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
    WITH_VALUE("target", OPTION_TARGET,
               "vlz, liblzma, both, vlz-lzma, plugin or vlz+plugin (" DEFAULT_TARGET ")", "NAME"),
    WITH_VALUE("library", OPTION_LIBRARY, "hunt this very liblzma", "PATH"),
    WITH_VALUE("plugin", OPTION_PLUGIN, "hunt the decoder in this shared object", "PATH"),
    WITH_VALUE("seed", OPTION_SEED, "seed of the random cases (1)", "N"),
    WITH_VALUE("time", OPTION_TIME, "hunt for this long (30)", "SECONDS"),
    WITH_VALUE("out", OPTION_OUT, "save findings here (vlzhunt-findings)", "DIR"),
    WITH_VALUE("cases", OPTION_CASES, "stop after this many cases", "N"),
    WITH_VALUE("findings", OPTION_FINDINGS, "stop after this many findings (100)", "N"),
    WITH_VALUE("shrink-time", OPTION_SHRINK_TIME, "shrink a finding for this long (20)", "SECONDS"),
    WITH_VALUE("timeout", OPTION_TIMEOUT, "CPU time after which a call hangs (5)", "SECONDS"),
    WITH_VALUE("replay", OPTION_REPLAY, "run a saved case, and each FILE as one", "CASE"),
    WITH_VALUE("known", OPTION_KNOWN, "do not fail for the faults of these cases", "DIR"),
    {"json", '\0', POPT_ARG_NONE, NULL, OPTION_JSON, "print JSON; the text goes to standard error",
     NULL},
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

static const char *chosen_target(const struct arguments *a)
{
    return text(a, OPTION_TARGET, a->given[OPTION_PLUGIN] ? "vlz+plugin" : DEFAULT_TARGET);
}

/* This may start the program again, so nothing is read or printed before it. */
static void load_libraries(const struct arguments *a)
{
    if (a->given[OPTION_LIBRARY] && a->given[OPTION_PLUGIN])
        fatal("give --library or --plugin, not both");
    if (a->given[OPTION_PLUGIN])
        plugin_load(a->values[OPTION_PLUGIN]);
    if (a->given[OPTION_LIBRARY])
#ifdef HAVE_LIBLZMA
        liblzma_load(a->values[OPTION_LIBRARY]);
#else
        fatal("--library needs a vlzhunt that was built with liblzma");
#endif
}

/* That of --library or --plugin, or NULL. */
static const struct target *loaded_target(const struct arguments *a)
{
    return a->given[OPTION_PLUGIN]    ? &target_plugin
           : a->given[OPTION_LIBRARY] ? target_named("liblzma")
                                      : NULL;
}

/* A library that was named, and then not hunted, would pass for a clean one. */
static void require_use(const struct arguments *a)
{
    const struct target *named = loaded_target(a);
    bool is_used = named == NULL;
    for (size_t i = 0; targets_announced(i) != NULL; i++)
        is_used = is_used || targets_announced(i) == named;
    if (!is_used)
        fatal("%s was not run; try --target=%s", named->library()->path, named->name);
}

static void add_operand(struct paths *paths, const char *path, bool is_replay)
{
    if (paths_add(paths, path, is_replay ? ".case" : "") == 0)
        fatal("%s: the folder has no %s", path, is_replay ? ".case file" : "file");
}

static size_t search(const struct arguments *a, const char *const *operands)
{
    const bool is_replay = a->given[OPTION_REPLAY];
    const struct hunt_options options = {.targets = targets_named(chosen_target(a)),
                                         .seed = number(a, OPTION_SEED, 0, 1),
                                         .seconds = seconds(a, OPTION_TIME, false, 30),
                                         .shrink_seconds = seconds(a, OPTION_SHRINK_TIME, true, 20),
                                         .timeout = seconds(a, OPTION_TIMEOUT, false, 5),
                                         .cases_max = number(a, OPTION_CASES, 1, UINT64_MAX),
                                         .findings_max = number(a, OPTION_FINDINGS, 1, UINT64_MAX),
                                         .folder = text(a, OPTION_OUT, "vlzhunt-findings")};
    if (options.folder[0] == '\0')
        fatal("--out takes a folder's name");
    struct findings findings = {.options = &options};
    struct paths paths = {0};
    struct paths known = {0};
    if (is_replay)
        add_operand(&paths, a->values[OPTION_REPLAY], true);
    for (; operands != NULL && *operands != NULL; operands++)
        add_operand(&paths, *operands, is_replay);
    if (a->given[OPTION_KNOWN])
        (void)paths_add(&known, a->values[OPTION_KNOWN], ".case");
    if (a->given[OPTION_JSON])
        json_reserve_output();
    /* liblzma is loaded by now. llvm-symbolizer needs it too, and cannot start with one that was
     * built with a sanitizer. */
    unsetenv("LD_LIBRARY_PATH");

    if (!is_replay) {
        targets_announce(&options.targets);
        require_use(a);
    }
    replay_known(&findings, &known);
    if (is_replay)
        replay(&findings, &paths,
               (struct replay_choices){text(a, OPTION_TARGET, NULL), loaded_target(a),
                                       a->given[OPTION_OUT]});
    else
        hunt(&findings, &paths);
    require_use(a);
    if (!is_replay && a->given[OPTION_PLUGIN] && findings.accepted == 0 && findings.new_count == 0)
        fatal("%s decoded no case to its end, so the hunt shows nothing; give it more cases, or "
              "files of its format",
              a->values[OPTION_PLUGIN]);
    if (a->given[OPTION_JSON])
        json_print(&findings);
    paths_free(&known);
    paths_free(&paths);
    findings_free(&findings);
    return findings.new_count;
}

static void print_version(const struct arguments *a)
{
    const struct targets targets = targets_named(chosen_target(a));
    printf("vlzhunt %s\nmodes: %s\n", PACKAGE_VERSION, vlz_build_modes());
    targets_announce(&targets);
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
        poptSetOtherOptionHelp(context, "[OPTION...] [FILE|FOLDER...]");
        poptPrintHelp(context, stdout, 0);
        puts("\nWith no file, it takes built-in seeds.\n"
             "Exit status: 0 if nothing new was found, 1 for findings, 2 for trouble.");
    } else if (a->given[OPTION_VERSION]) {
        print_version(a);
    } else if (a->given[OPTION_DIFFERENCES]) {
        print_differences(targets_named(chosen_target(a)).name);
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

    sanitizers_init(argv);
    load_libraries(&arguments);
    const size_t findings = act(context, &arguments);
    for (size_t i = 0; i < OPTION_END; i++)
        free(arguments.values[i]);
    poptFreeContext(context);
    if (fflush(stdout) != 0 || ferror(stdout))
        fatal("standard output: %s", strerror(errno));
    return findings > 0 ? EXIT_FINDINGS : EXIT_SUCCESS;
}
