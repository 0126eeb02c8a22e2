/* A hunt: cases from every family and every sample in turn, until the time is up. */
#ifndef VLZ_HUNT_HUNT_H
#define VLZ_HUNT_HUNT_H

#include "hunt/executor.h"

struct hunt_options {
    struct targets targets;
    uint64_t seed;
    double seconds;
    double shrink_seconds; /* For each finding. */
    double timeout;
    uint64_t cases_max;
    uint64_t findings_max;
    const char *folder;
};

/* Prints the findings, and then what was covered. Returns how many it found. */
size_t hunt(const struct hunt_options *options, const char *const *paths);

#endif
