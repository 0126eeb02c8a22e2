#include "hunt/sanitizers.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "hunt/buffer.h"
#include "hunt/util.h"

/* Tells the program, once it has started again, what was preloaded for it. */
#define RUNTIME_VARIABLE "VLZHUNT_RUNTIME"

/* The last value of an option counts. */
#define NEEDED_OPTIONS ":log_path=stderr:print_summary=1:color=never"

/* Where several are used, the run-time library of the first serves all. */
static const struct sanitizer {
    const char *name;
    const char *import; /* Instrumented code calls a function whose name starts so. */
    const char *export; /* The run-time library defines this one. */
    const char *gcc_runtime, *clang_runtime;
} sanitizers[] = {
    {"address", "__asan_init", "__asan_init", "libasan.so", "libclang_rt.asan"},
    {"thread", "__tsan_init", "__tsan_init", "libtsan.so", "libclang_rt.tsan"},
    {"memory", "__msan_init", "__msan_init", NULL, NULL},
    {"undefined", "__ubsan_handle_", "__ubsan_handle_add_overflow", "libubsan.so",
     "libclang_rt.ubsan_standalone"},
};

static char **arguments;

void sanitizers_init(char **argv)
{
    static const char *const variables[] = {"ASAN_OPTIONS", "LSAN_OPTIONS", "MSAN_OPTIONS",
                                            "TSAN_OPTIONS", "UBSAN_OPTIONS"};
    bool is_changed = false;
    arguments = argv;
    for (size_t i = 0; i < COUNT_OF(variables); i++) {
        const char *options = getenv(variables[i]);
        if (options == NULL || has_suffix(options, NEEDED_OPTIONS))
            continue;
        char *value = printed("%s" NEEDED_OPTIONS, options);
        is_changed |= setenv(variables[i], value, 1) == 0;
        free(value);
    }
    if (is_changed && dlsym(RTLD_DEFAULT, "__sanitizer_set_report_path") != NULL) {
        execv(OWN_PROGRAM, arguments);
        fatal("cannot start again: %s", strerror(errno));
    }
}

/* The string of the file that starts with the prefix, or NULL. */
static const char *find_string(struct buffer *file, const char *prefix)
{
    char *pattern = printed("%c%s", '\0', prefix != NULL ? prefix : "");
    const char *text = buffer_text(file);
    const char *found =
        prefix != NULL ? memmem(text, file->size, pattern, strlen(prefix) + 1) : NULL;
    free(pattern);
    return found != NULL ? found + 1 : NULL;
}

void sanitizers_inspect(struct instrumentation *instrumentation, const char *path)
{
    static const char clang[] = "clang version ";
    struct buffer file = {0};
    struct buffer names = {0};
    const char *needed = NULL;
    buffer_read_file(&file, path);
    for (const struct sanitizer *s = sanitizers; s < sanitizers + COUNT_OF(sanitizers); s++) {
        if (find_string(&file, s->import) == NULL)
            continue;
        if (names.size == 0) {
            needed = find_string(&file, s->gcc_runtime);
            needed = needed != NULL ? needed : find_string(&file, s->clang_runtime);
        }
        buffer_append_text(&names, names.size > 0 ? "," : "");
        buffer_append_text(&names, s->name);
    }
    const char *version = memmem(buffer_text(&file), file.size, clang, strlen(clang));
    *instrumentation = (struct instrumentation){
        .clang_version =
            version != NULL ? (unsigned)strtoul(version + strlen(clang), NULL, 10) : 0};
    snprintf(instrumentation->names, sizeof instrumentation->names, "%s", buffer_text(&names));
    snprintf(instrumentation->needed, sizeof instrumentation->needed, "%s", needed ? needed : "");
    buffer_free(&names);
    buffer_free(&file);
}

/* Clang keeps its run-time libraries where the dynamic linker does not look. For a file that it lacks
 * it prints the bare name. Returns NULL if there is none. */
static char *ask_clang(const struct sanitizer *sanitizer, unsigned version)
{
    char *command = printed("for cc in clang-%u clang; do for machine in '' -$(uname -m); do "
                            "$cc -print-file-name=%s$machine.so; done; done 2>/dev/null",
                            version, sanitizer->clang_runtime);
    FILE *answers = popen(command, "r");
    free(command);
    if (answers == NULL)
        fatal("cannot run clang: %s", strerror(errno));
    char *path = NULL;
    for (char line[4096]; fgets(line, sizeof line, answers) != NULL;)
        if (path == NULL && line[0] == '/')
            path = printed("%.*s", (int)strcspn(line, "\n"), line);
    pclose(answers);
    return path;
}

static _Noreturn void start_again(const char *runtime)
{
    const char *others = getenv("LD_PRELOAD");
    char *preload = printed("%s:%s", runtime, others != NULL ? others : "");
    if (setenv("LD_PRELOAD", preload, 1) == 0 && setenv(RUNTIME_VARIABLE, runtime, 1) == 0)
        execv(OWN_PROGRAM, arguments);
    fatal("cannot start again with %s: %s", runtime, strerror(errno));
}

/* A symbolizer that the run-time library starts must not get that library too. */
static char *take_back_preloaded(void)
{
    const char *runtime = getenv(RUNTIME_VARIABLE);
    const char *preload = getenv("LD_PRELOAD");
    if (runtime == NULL || preload == NULL || strchr(preload, ':') == NULL)
        return NULL;
    char *copy = printed("%s", runtime);
    setenv("LD_PRELOAD", strchr(preload, ':') + 1, 1);
    unsetenv(RUNTIME_VARIABLE);
    return copy;
}

void sanitizers_load_runtime(struct instrumentation *instrumentation, const char *path)
{
    const struct sanitizer *sanitizer = sanitizers;
    if (instrumentation->names[0] == '\0')
        return;
    while (strstr(instrumentation->names, sanitizer->name) == NULL)
        sanitizer++;
    instrumentation->runtime = take_back_preloaded();
    if (dlsym(RTLD_DEFAULT, sanitizer->export) != NULL)
        return;

    if (sanitizer->clang_runtime == NULL)
        fatal("%s needs a vlzhunt that was configured with --enable-sanitizers=memory", path);
    const bool is_gccs = strstr(instrumentation->needed, sanitizer->gcc_runtime) != NULL;
    const char *runtime =
        is_gccs ? instrumentation->needed : ask_clang(sanitizer, instrumentation->clang_version);
    if (runtime == NULL || instrumentation->runtime != NULL)
        fatal(
            "%s was built with -fsanitize=%s, and its run-time library (%s) is not found: install "
            "the compiler's (clang and libclang-rt-dev on Debian), or name it in LD_PRELOAD",
            path, instrumentation->names, is_gccs ? runtime : sanitizer->clang_runtime);
    start_again(runtime);
}
