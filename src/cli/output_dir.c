#include "cli/output_dir.h"

#include <errno.h>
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

/* A new directory has another group than its model, so it is private unless everyone may enter that.
 * One that is there must not be a link, which could lead anywhere. */
static bool make_like(const char *path, const char *model)
{
    struct stat status;
    const bool is_public = stat(model, &status) == 0 && (status.st_mode & S_IXOTH) != 0;
    const mode_t mode = S_IRWXU | (is_public ? status.st_mode & (ALL_RIGHTS | S_ISVTX) : 0);
    if (mkdir(path, mode) != 0 && errno != EEXIST)
        message_error(path, "Cannot create the directory: %s", strerror(errno));
    else if (lstat(path, &status) != 0 || !S_ISDIR(status.st_mode))
        message_error(path, "A directory is needed here, and a file or a link has its name");
    else
        return true;
    return false;
}

char *output_dir_place(const char *directory, const struct name *input, const char *decoded)
{
    const char *kept = decoded + input->kept;
    char *name = path_within(directory, kept);
    const size_t start = strlen(name) - strlen(kept);
    bool is_ready = true;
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
