/* Runs one case in a child process, so that nothing a decoder does can harm the hunt. */
#ifndef VLZ_HUNT_TRIAL_H
#define VLZ_HUNT_TRIAL_H

#include "hunt/symptom.h"

enum {
    TARGETS_MAX = 2
};

struct targets {
    const char *name;
    const struct target *list[TARGETS_MAX];
    size_t count;
};

/* "vlz", "liblzma" or "both". Any other name, or a target that is not built in, is trouble. */
struct targets targets_named(const char *name);

/* What the child leaves in shared memory. Its pointers are to static text. */
struct tally {
    atomic_uint heartbeat;
    size_t length; /* Of the data that the last schedule gave. */
    size_t output; /* These two: the most of any target, in the plain run. */
    uint64_t allocations;
    uint64_t calls; /* Under the case's own schedule. */
    const char *verdicts[TARGETS_MAX];
    const char *excuse;
};

struct trial {
    struct symptoms symptoms;
    struct tally tally;
    struct buffer log; /* All that the child printed. */
};

/* A call hangs when it takes more than timeout seconds of CPU, or sleeps several times as long. */
void trial_run(struct trial *trial, const struct hunt_case *c, const struct targets *targets,
               double timeout);
void trial_free(struct trial *trial);

#endif
