/* The faults that one run of vlzhunt has met, each once, and those that it was told to expect. */
#ifndef VLZ_HUNT_FINDINGS_H
#define VLZ_HUNT_FINDINGS_H

#include "hunt/shrink.h"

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

struct fault {
    struct fault *next;
    struct signature signature;
    struct recurrence recurrence;
    bool is_met;  /* A known one need not be. */
    char *known;  /* The path of the case that makes it known, or NULL. */
    char *origin; /* Where it was met, or NULL. */
    char *saved;  /* The path of its files without their suffixes, or NULL. */
};

/* All zeros but the options has none. */
struct findings {
    const struct hunt_options *options;
    struct fault *faults;
    size_t new_count, known_count; /* Of those that were met. */
    uint64_t cases, calls;
};

void findings_expect(struct findings *findings, const struct signature *signature,
                     const char *path);

/* Counts a fault the first time that it is met, and prints it then if it is a known one. Returns it if
 * it is new, and otherwise NULL. */
struct fault *findings_meet(struct findings *findings, const struct signature *signature,
                            const char *origin);

/* Shrinks the case of a new fault, prints it and saves it. The log is that of the run that met it. */
void findings_save(struct findings *findings, struct fault *fault, const struct hunt_case *c,
                   const struct buffer *log);

void findings_print_count(const struct findings *findings);
void findings_free(struct findings *findings);

#endif
