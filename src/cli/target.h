/* The file that an input is decoded to, and the removal of that input. */
#ifndef CLI_TARGET_H
#define CLI_TARGET_H

#include <stdbool.h>

#include "cli/draft.h"
#include "cli/input.h"
#include "cli/options.h"

struct target {
    char *name;
    char *directory;
    int directory_fd; /* Open only if it is going to be synced; otherwise -1. */
    struct draft draft;
};

/* Takes over the name, and creates the draft. Reports a failure or a refusal itself. */
bool target_open(struct target *target, char *name, const struct options *options);

/* Gives a complete draft its name, and the mode, times and owner of `from` unless that is NULL. Unless
 * inputs are kept, syncs the file and its directory. A file that replaces another is synced too.
 * Returns false after reporting a failure. */
bool target_commit(struct target *target, const struct stat *from, const struct options *options);

/* After a commit: closes and removes the input, unless it has changed. */
void target_remove_input(struct input *input);

/* Leaves no trace of a target that is not going to be committed. */
void target_abandon(struct target *target);

#endif
