/* vlzrun: runs a command with our decoder in the place of liblzma's and of xz's. The build gives it
 * PRELOADED_LIBRARY and LINKS_FOLDER. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/text.h"

/* As env has them. */
enum {
    STATUS_TROUBLE = 125,
    STATUS_CANNOT_RUN = 126,
    STATUS_NOT_FOUND = 127
};

static const char usage[] =
    "Usage: vlzrun COMMAND [ARGUMENT]...\n"
    "Run COMMAND, and all that it starts, on vlzcat's decoder: in programs that use\n"
    "liblzma, and as xz, xzcat, unxz, lzma, lzcat and unlzma. Compressing is left to\n"
    "XZ Utils. VLZ_THREADS=N limits the threads; the default is every core.\n";

static _Noreturn void fail(int status, const char *name, const char *cause)
{
    (void)fputs("vlzrun: ", stderr);
    text_print_masked(stderr, name);
    (void)fprintf(stderr, ": %s\n", cause);
    exit(status);
}

static void set(const char *name, const char *first, const char *second)
{
    char *value;
    const char *colon = first[0] != '\0' && second[0] != '\0' ? ":" : "";
    if (asprintf(&value, "%s%s%s", first, colon, second) < 0 || setenv(name, value, 1) != 0)
        fail(STATUS_TROUBLE, name, strerror(errno));
    free(value);
}

static const char *get(const char *name, const char *preset)
{
    const char *value = getenv(name);
    return value != NULL && value[0] != '\0' ? value : preset;
}

/* The dynamic linker and the shell would pass over a missing part, and the command would quietly run
 * on another decoder. */
static void require(const char *path, const char *separators)
{
    if (access(path, R_OK) != 0)
        fail(STATUS_TROUBLE, path, strerror(errno));
    if (strpbrk(path, separators) != NULL)
        fail(STATUS_TROUBLE, path,
             "A colon or a space would split this name; install it elsewhere");
}

static int print(const char *text)
{
    if (fputs(text, stdout) < 0 || fflush(stdout) != 0)
        fail(STATUS_TROUBLE, "(stdout)", strerror(errno));
    return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
    const char *first = argc > 1 ? argv[1] : "--";
    if (strcmp(first, "--help") == 0 || strcmp(first, "-h") == 0)
        return print(usage);
    if (strcmp(first, "--version") == 0 || strcmp(first, "-V") == 0)
        return print("vlzrun " PACKAGE_VERSION "\nLibrary: " PRELOADED_LIBRARY
                     "\nLinks: " LINKS_FOLDER "\n");
    const int start = strcmp(first, "--") == 0 ? 2 : 1;
    if (start == 1 && first[0] == '-')
        fail(STATUS_TROUBLE, first, "Unknown option; try 'vlzrun --help'");
    if (start >= argc) {
        (void)fputs(usage, stderr);
        return STATUS_TROUBLE;
    }

    require(PRELOADED_LIBRARY, ": ");
    require(LINKS_FOLDER "/xz", ":");
    /* What is preloaded already stays ahead, as a sanitizer's run-time library must. */
    if (strstr(get("LD_PRELOAD", ""), PRELOADED_LIBRARY) == NULL)
        set("LD_PRELOAD", get("LD_PRELOAD", ""), PRELOADED_LIBRARY);
    set("PATH", LINKS_FOLDER, get("PATH", "/usr/bin:/bin"));
    set("VLZ_THREADS", get("VLZ_THREADS", "0"), "");

    (void)execvp(argv[start], argv + start);
    fail(errno == ENOENT ? STATUS_NOT_FOUND : STATUS_CANNOT_RUN, argv[start], strerror(errno));
}
