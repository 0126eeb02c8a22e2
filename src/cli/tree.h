/* --recursive: the compressed files beneath a directory. */
#ifndef CLI_TREE_H
#define CLI_TREE_H

#include <stdbool.h>

#include "cli/options.h"

/* The callback owns the name. The file is hidden if not everyone may enter a directory on its way. */
typedef void tree_callback(void *opaque, char *name, bool is_hidden);

/* Calls back for each regular file that has a known suffix, in the byte order of each directory's
 * names. It follows no symbolic link, and reports what it cannot read. Returns false, and does
 * nothing, if the name is not that of a directory. */
bool tree_walk(const char *name, const struct options *options, tree_callback *callback,
               void *opaque);

#endif
