/* The choices of --target. */
#ifndef VLZ_HUNT_TARGETS_H
#define VLZ_HUNT_TARGETS_H

#include <stdio.h>

#include "hunt/target.h"

enum {
    TARGETS_MAX = 2
};

struct targets {
    const char *name;
    const struct target *list[TARGETS_MAX]; /* Of two, the first is vlz, and they are compared. */
    size_t count;
    const struct target *reference; /* What the one target is compared with after each call. */
};

/* An unknown name, or a target that is not built in or not loaded, is fatal. */
struct targets targets_named(const char *name);

/* Whether targets_named would accept it. */
bool targets_are_at_hand(const char *name);

/* The single target of that name, or NULL. */
const struct target *target_named(const char *name);

/* Those of the list, then the reference, and then NULL. */
const struct target *targets_at(const struct targets *targets, size_t index);

bool targets_hold(const struct targets *targets, const struct target *target);

/* A line for each: its version, its path, and whether it is instrumented. */
void targets_describe(FILE *file, const struct targets *targets, const char *indent);

/* Prints that line for each that has had none. */
void targets_announce(const struct targets *targets);

/* Each that has had one, and then NULL. */
const struct target *targets_announced(size_t index);

#endif
