#include "hunt/paths.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "hunt/util.h"

static void append(struct paths *paths, const char *path)
{
    paths->list = realloc((void *)paths->list, (paths->count + 1) * sizeof *paths->list);
    if (paths->list == NULL)
        fatal("out of memory");
    paths->list[paths->count++] = printed("%s", path);
}

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

static void add_folder(struct paths *paths, const char *folder, const char *suffix)
{
    struct dirent **entries;
    const int count = scandir(folder, &entries, is_visible, alphasort);
    if (count < 0)
        fatal("%s: %s", folder, strerror(errno));
    for (int i = 0; i < count; i++) {
        char *path =
            printed("%s%s%s", folder, has_suffix(folder, "/") ? "" : "/", entries[i]->d_name);
        struct stat status;
        if (lstat(path, &status) == 0 && S_ISDIR(status.st_mode))
            add_folder(paths, path, suffix);
        else if (has_suffix(path, suffix) && (stat(path, &status) != 0 || S_ISREG(status.st_mode)))
            append(paths, path);
        free(path);
        free(entries[i]);
    }
    free((void *)entries);
}

size_t paths_add(struct paths *paths, const char *path, const char *suffix)
{
    const size_t before = paths->count;
    struct stat status;
    if (strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        add_folder(paths, path, suffix);
    else
        append(paths, path);
    return paths->count - before;
}

void paths_free(struct paths *paths)
{
    while (paths->count > 0)
        free(paths->list[--paths->count]);
    free((void *)paths->list);
}
