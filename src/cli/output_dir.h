/* --output-dir: where beneath that directory an input's file goes. */
#ifndef CLI_OUTPUT_DIR_H
#define CLI_OUTPUT_DIR_H

#include "cli/names.h"

/* Makes the directory and its parents, as far as they are missing. Exits if it cannot. */
void output_dir_create(const char *directory);

/* Given the input's name without its suffix, returns the name of its file, which the caller frees, and
 * makes the directories on the way. Returns NULL after reporting a failure. */
char *output_dir_place(const char *directory, const struct name *input, const char *decoded);

#endif
