/* Gives up, with Landlock, the access that the rest of the run does not need. Where there is no
 * Landlock these return false. Running programs and using the network are always given up. */
#ifndef CLI_SANDBOX_H
#define CLI_SANDBOX_H

#include <stdbool.h>

enum sandbox_writing {
    SANDBOX_NO_FILES,
    SANDBOX_FILES, /* Making, writing and removing regular files. */
    SANDBOX_TREE   /* Making directories too. */
};

/* Before the inputs are opened: keeps reading, and that much writing. If the directory is not NULL,
 * the writing is only beneath it. */
bool sandbox_for_many(enum sandbox_writing writing, const char *directory);

/* For a single input, once it and its output are open: keeps only naming and removing files in the
 * directory, which may be NULL. */
bool sandbox_for_one(const char *directory);

#endif
