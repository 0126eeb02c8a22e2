/* The faults that one run of vlzhunt has met, each once, and those that it was told to expect. */
#ifndef VLZ_HUNT_FINDINGS_H
#define VLZ_HUNT_FINDINGS_H

#include "hunt/paths.h"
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
    bool is_known; /* Then its origin is the path of its case. */
    char *origin;  /* Where it was met. */
    char *saved;   /* The path of its files without their suffixes, or NULL. */
};

/* All zeros but the options has none. */
struct findings {
    const struct hunt_options *options;
    struct fault *faults;
    size_t new_count, known_count;
    struct paths mended; /* The known cases that show no fault. */
    uint64_t cases, calls;
    uint64_t accepted; /* The cases whose data the last target decoded to its end. */
};

/* Counts and prints a fault that the known case at that path shows. */
void findings_expect(struct findings *findings, const struct signature *signature,
                     const char *path);

/* Counts and returns a fault that is new. Otherwise it returns NULL. */
struct fault *findings_meet(struct findings *findings, const struct signature *signature,
                            const char *origin);

/* Shrinks the case of a new fault, prints it and saves it. The log is that of the run that met it. */
void findings_save(struct findings *findings, struct fault *fault, const struct hunt_case *c,
                   const struct buffer *log);

void findings_print_count(const struct findings *findings);
void findings_free(struct findings *findings);

#endif
