/* The files that operands name. A folder stands for the files beneath it. */
#ifndef VLZ_HUNT_PATHS_H
#define VLZ_HUNT_PATHS_H

#include <stddef.h>

/* All zeros is none. */
struct paths {
    char **list;
    size_t count;
};

/* From a folder, takes the regular files whose names end with the suffix, in the byte order of the
 * names. It passes over hidden ones, and links to folders. Returns how many it added. A failure is fatal. */
size_t paths_add(struct paths *paths, const char *path, const char *suffix);

void paths_free(struct paths *paths);

#endif
