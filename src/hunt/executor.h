/* Runs one case in a child process, so that nothing a decoder does can harm the hunt. */
#ifndef VLZ_HUNT_EXECUTOR_H
#define VLZ_HUNT_EXECUTOR_H

#include "hunt/targets.h"
#include "hunt/triage.h"

/* What the child leaves in shared memory. Its pointers are to static text. */
struct execution_stats {
    atomic_uint heartbeat;
    size_t length; /* Of the data that the last schedule gave. */
    size_t output; /* These two: the most of any target, in the plain run. */
    uint64_t allocations;
    uint64_t calls; /* Under the case's own schedule. */
    const char *verdicts[TARGETS_MAX];
    const char *known_difference;
    bool is_accepted; /* By the last target, in the plain run. */
    bool is_finished; /* No target has ended the process. */
};

struct execution {
    struct signatures signatures;
    struct execution_stats stats;
    struct buffer log; /* All that the child printed. */
};

/* A call hangs when it takes more than timeout seconds of CPU, or sleeps several times as long. */
void execution_run(struct execution *execution, const struct hunt_case *c,
                   const struct targets *targets, double timeout);
void execution_free(struct execution *execution);

#endif
