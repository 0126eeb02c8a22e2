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

/* Chooses the name, and creates the draft. Reports a failure or a refusal itself. */
bool target_open(struct target *target, const struct input *input, const struct options *options);

/* Gives a complete draft its name, and the input's mode, times and owner. Unless the input is to be
 * kept, syncs the file and its directory, and closes and removes the input. A file that replaces
 * another is synced too. Reports a failure itself. */
void target_commit(struct target *target, struct input *input, const struct options *options,
                   bool keep_input);

/* Leaves no trace of a target that is not going to be committed. */
void target_abandon(struct target *target);

#endif
