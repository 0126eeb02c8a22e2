/* The names of files. The caller frees each string that is returned. */
#ifndef CLI_PATH_H
#define CLI_PATH_H

#include "cli/options.h"

/* The name without its suffix, as in a.xz to a and a.txz to a.tar; NULL for an unknown suffix. */
char *path_decoded(const char *name, const struct options *options);

/* It ends with a slash. */
char *path_directory(const char *name);

char *path_within(const char *directory, const char *name);

/* Where the last component starts, whatever slashes follow it. For "." and "..", which name nothing
 * that could be made elsewhere, it is the name's length. */
size_t path_last_component(const char *name);

#endif
