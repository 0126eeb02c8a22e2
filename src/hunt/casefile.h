/* Cases as text. vlzhunt(1) describes the format. */
#ifndef VLZ_HUNT_CASEFILE_H
#define VLZ_HUNT_CASEFILE_H

#include <stdio.h>

#include "hunt/case.h"
#include "hunt/recurrence.h"

/* The first line names the format and its version. Comments may come between it and the rest. */
void casefile_write_head(FILE *file);
void casefile_write(FILE *file, const struct hunt_case *c, const char *targets);

/* The settings that are not at their defaults, the filters and the steps, one a line. */
void casefile_write_schedule(FILE *file, const struct hunt_case *c, const char *indent);

struct saved_case {
    struct hunt_case c;
    char targets[16];
    char comments[2][400]; /* The first ones: the fault and its detail, or the recorder. */
    struct recurrence recurrence;
};

/* A file that is not a valid case is fatal. */
void casefile_read(const char *path, struct saved_case *saved);

#endif
