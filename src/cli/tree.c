#include "cli/tree.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/allocate.h"
#include "cli/message.h"
#include "cli/path.h"

static int is_member(const struct dirent *entry)
{
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

/* The system's limit on a path's length bounds the depth. */
static void walk(const char *directory, bool is_hidden, const struct options *options,
                 tree_callback *callback, void *opaque)
{
    struct dirent **entries;
    const int count = scandir(directory, &entries, is_member, alphasort);
    if (count < 0) {
        message_error(directory, "Cannot read the directory: %s", strerror(errno));
        return;
    }
    for (int i = 0; i < count; i++) {
        char *name = path_within(directory, entries[i]->d_name);
        char *decoded = path_decoded(name, options);
        struct stat status;
        if (lstat(name, &status) != 0)
            message_error(name, "%s", strerror(errno));
        else if (S_ISDIR(status.st_mode))
            walk(name, is_hidden || (status.st_mode & S_IXOTH) == 0, options, callback, opaque);
        else if (S_ISREG(status.st_mode) && decoded != NULL)
            callback(opaque, duplicate(name), is_hidden);
        free(decoded);
        free(name);
        free(entries[i]);
    }
    free((void *)entries);
}

bool tree_walk(const char *name, const struct options *options, tree_callback *callback,
               void *opaque)
{
    struct stat status;
    if (lstat(name, &status) != 0 || !S_ISDIR(status.st_mode))
        return false;
    walk(name, (status.st_mode & S_IXOTH) == 0, options, callback, opaque);
    return true;
}
