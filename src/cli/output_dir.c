#include "cli/output_dir.h"

#include <errno.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/allocate.h"
#include "cli/message.h"
#include "cli/path.h"

#define ALL_RIGHTS (S_IRWXU | S_IRWXG | S_IRWXO)

void output_dir_create(const char *directory)
{
    char *path = path_within(directory, "");
    for (char *slash = path; (slash = strchr(slash + 1, '/')) != NULL; *slash = '/') {
        struct stat status;
        *slash = '\0';
        const int error = mkdir(path, ALL_RIGHTS) == 0 || errno == EEXIST ? ENOTDIR : errno;
        if (stat(path, &status) != 0 || !S_ISDIR(status.st_mode))
            message_fatal(path, "Cannot create the directory: %s", strerror(error));
    }
    free(path);
}

/* A new directory shows its files to nobody whom the input's directory does not. One that is there
 * must not be a link, which could lead anywhere. */
static bool make_like(const char *path, const char *model)
{
    struct stat status;
    const mode_t mode = stat(model, &status) == 0 ? status.st_mode & ALL_RIGHTS : 0;
    if (mkdir(path, mode | S_IRWXU) != 0 && errno != EEXIST)
        message_error(path, "Cannot create the directory: %s", strerror(errno));
    else if (lstat(path, &status) != 0 || !S_ISDIR(status.st_mode))
        message_error(path, "A directory is needed here, and a file or a link has its name");
    else
        return true;
    return false;
}

static int by_text(const void *a, const void *b)
{
    return strcmp(a, b);
}

/* Even --force must not let one input of a run replace the file of another. */
static bool claim(const char *name)
{
    static void *claimed;
    if (tfind(name, &claimed, by_text) != NULL)
        return false;
    if (tsearch(duplicate(name), &claimed, by_text) == NULL)
        out_of_memory();
    return true;
}

char *output_dir_place(const char *directory, const struct name *input, const char *decoded)
{
    const char *kept = decoded + input->kept;
    char *name = path_within(directory, kept);
    const size_t start = strlen(name) - strlen(kept);
    bool is_ready = claim(name);
    if (!is_ready)
        message_error(input->path, "An earlier input also decodes to %s", name);
    for (const char *slash = kept; is_ready && (slash = strchr(slash + 1, '/')) != NULL;) {
        char *path = join(name, start + (size_t)(slash - kept), "");
        char *model = join(decoded, (size_t)(slash - decoded), "");
        is_ready = make_like(path, model);
        free(path);
        free(model);
    }
    if (is_ready)
        return name;
    free(name);
    return NULL;
}
