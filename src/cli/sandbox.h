/* Gives up, with Landlock, the access that the rest of the run does not need. Where there is no
 * Landlock these return false. Running programs and using the network are always given up. */
#ifndef CLI_SANDBOX_H
#define CLI_SANDBOX_H

#include <stdbool.h>

/* Before the inputs are opened: keeps reading files and, if asked, making and removing
 * them. */
bool sandbox_for_many(bool writes_files);

/* For a single input, once it and its output are open: keeps only naming and removing files in the
 * directory, which may be NULL. */
bool sandbox_for_one(const char *directory);

#endif
