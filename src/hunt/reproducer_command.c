#include "hunt/reproducer_command.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define PLAIN_LETTERS "+-./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz"

/* So that a shell reads it back. */
static void append_path(struct buffer *text, const char *lead, const char *path, size_t length)
{
    const char *quote = strspn(path, PLAIN_LETTERS) >= length ? "" : "'";
    buffer_printf(text, "%s%s", lead, quote);
    for (size_t i = 0; i < length; i++)
        buffer_printf(text, path[i] == '\'' ? "'\\''" : "%c",
                      (unsigned char)path[i] < ' ' ? '?' : path[i]);
    buffer_append_text(text, quote);
}

static size_t folder_length(const char *path)
{
    return (size_t)(strrchr(path, '/') - path);
}

/* A program asks for liblzma by this name, and would quietly get the system's if the library's folder
 * had no such file. */
static bool has_usual_name(const char *path)
{
    char *usual = printed("%.*s/" LIBLZMA_NAME, (int)folder_length(path), path);
    char *resolved = realpath(usual, NULL);
    const bool is_same = resolved != NULL && strcmp(resolved, path) == 0;
    free(resolved);
    free(usual);
    return is_same;
}

void reproducer_command(struct buffer *text, const struct finding *finding, const char *name)
{
    const struct targets chosen = targets_named(finding->signature.targets);
    const struct targets *targets = &chosen;
    const struct target *last =
        targets->reference != NULL ? targets->reference : targets->list[targets->count - 1];
    const struct library *library = last->library();
    const struct instrumentation *with = &library->instrumentation;
    const bool is_renamed =
        last != &target_vlz && last != &target_plugin && !has_usual_name(library->path);
    if (is_renamed) {
        append_path(text, "    ln -s ", library->path, strlen(library->path));
        buffer_append_text(text, " " LIBLZMA_NAME "\n");
    }

    buffer_append_text(text, with->names[0] == '\0'    ? "    cc"
                             : with->clang_version > 0 ? "    clang"
                                                       : "    gcc");
    if (with->names[0] != '\0')
        buffer_printf(text, " -g -fsanitize=%s", with->names);
    if (strstr(with->needed, "clang_rt") != NULL && with->runtime != NULL)
        append_path(text, " -shared-libsan -Wl,-rpath,", with->runtime,
                    folder_length(with->runtime));
    buffer_printf(text, " %s.c%s", name, targets->list[0] == &target_vlz ? " -lvlz" : "");
    if (last != &target_vlz) {
        append_path(text, " ", library->path, strlen(library->path));
        append_path(text, " -Wl,-rpath,", is_renamed ? "." : library->path,
                    is_renamed ? 1 : folder_length(library->path));
    }

    /* It must not halt at another fault that comes before this one. */
    buffer_append_text(text, "\n    ");
    if (strstr(with->names, "undefined") != NULL)
        buffer_printf(text, "UBSAN_OPTIONS=%sprint_stacktrace=1 ",
                      finding->signature.follows_another ? "" : "halt_on_error=1:");
    buffer_append_text(text, "./a.out\n");
    if (targets->reference != NULL)
        buffer_printf(text, "    VLZ_THREADS=%" PRIu64 " LD_PRELOAD=libvlz-lzma.so ./a.out\n",
                      finding->c.settings[SETTING_THREADS]);
}
