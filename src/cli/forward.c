#include "cli/forward.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/allocate.h"
#include "cli/message.h"
#include "cli/personality.h"
#include "cli/scanner.h"

/* What is left of the PATH to search. A program that is found may be vlzcat again: this one, another
 * copy, or a script around one. It then goes on from there, so no search can go in a circle. */
#define REST_VARIABLE "VLZ_PATH_LEFT"
#define DEFAULT_PATH "/usr/bin:/bin"

/* Each folder has a colon after it, since an empty one means the current folder. */
static char *folders_to_search(void)
{
    const char *rest = getenv(REST_VARIABLE);
    const char *path = getenv("PATH");
    if (rest != NULL)
        return duplicate(rest);
    path = path != NULL ? path : DEFAULT_PATH;
    return join(path, strlen(path), ":");
}

/* Returns if there is none. */
static void run_next(const char *name, const char **argv)
{
    char *folders = folders_to_search();
    const char *own_name = argv[0];
    argv[0] = name;
    for (char *folder = folders, *end; (end = strchr(folder, ':')) != NULL; folder = end + 1) {
        char *program =
            printed("%.*s%s/%s", (int)(end - folder), folder, end > folder ? "" : ".", name);
        if (setenv(REST_VARIABLE, end + 1, 1) != 0)
            out_of_memory();
        (void)execvp(program, (char *const *)argv);
        if (errno != ENOENT && errno != ENOTDIR && errno != EACCES)
            message_fatal(program, "Cannot run it to compress: %s", strerror(errno));
        free(program);
    }
    free(folders);
    argv[0] = own_name;
}

struct request {
    enum mode mode;
    bool only_prints, is_robot, asks_version;
};

/* No value is judged here: which ones are right for compressing is for the real program to say. */
static bool take_option(void *opaque, const struct option_entry *option, const char *value)
{
    struct request *request = opaque;
    (void)value;
    if (option == NULL)
        return true;
    request->mode = personality_mode_after(request->mode, option);
    request->is_robot |= option->id == OPTION_ROBOT;
    request->asks_version |= option->id == OPTION_VERSION;
    request->only_prints |= option->id >= OPTION_FIRST_THAT_EXITS;
    return !request->only_prints;
}

void forward_compression(int argc, const char **argv)
{
    const struct personality *personality = personality_of(argc, argv);
    if (personality->is_own)
        return;
    struct request request = {.mode = personality->mode};
    scan_variable("XZ_DEFAULTS", take_option, &request);
    scan_variable("XZ_OPT", take_option, &request);
    scan_arguments(argc, argv, take_option, &request);
    const bool compresses = request.mode == MODE_COMPRESS && !request.only_prints;
    /* Scripts choose their options for compressing by that number, so it must be the real program's. */
    if (compresses || (request.mode == MODE_COMPRESS && request.is_robot && request.asks_version))
        run_next(personality->name, argv);
    if (compresses)
        message_fatal(NULL,
                      "This is vlzcat, which only decodes (-d, -t, -l), and the PATH has no other "
                      "%s to compress with; install XZ Utils",
                      personality->name);
}
