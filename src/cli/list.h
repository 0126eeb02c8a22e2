/* --list, in its plain, --robot and --json forms. It prints with stdio. */
#ifndef CLI_LIST_H
#define CLI_LIST_H

#include "cli/input.h"
#include "cli/options.h"

/* Call it for each name, before the file is opened: -v prints a title even for one that fails. */
void list_announce(const struct names *names, const struct name *name);

/* Lists one regular, non-empty file, or reports why it cannot. */
void list_file(const struct options *options, struct input *input);

/* Prints what follows the last file. Called once, even when no file was listed. */
void list_finish(const struct options *options);

#endif
