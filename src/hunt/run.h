/* Drives one decoder through the schedule of one case. */
#ifndef VLZ_HUNT_RUN_H
#define VLZ_HUNT_RUN_H

#include "hunt/run_limits.h"
#include "hunt/target.h"

enum fault_kind {
    KIND_NONE,
    KIND_SANITIZER,
    KIND_CONTRACT,
    KIND_CRASH,
    KIND_HANG,
    KIND_LEAK,
    KIND_INTERFACE, /* A call broke a rule of its own interface. */
    KIND_SCHEDULES, /* One decoder disagrees with itself. */
    KIND_TARGETS,   /* Two decoders disagree. */
    KIND_COUNT
};

extern const char *const kind_names[KIND_COUNT];

struct violation {
    enum fault_kind kind;
    const char *what; /* The same words for each occurrence of one fault. */
    char detail[200];
};

/* What came of the data since the decoder was last reset. */
struct outcome {
    struct call_result verdict; /* Its status is VLZ_OK if the schedule stopped short of one. */
    struct buffer output;
    size_t length;   /* Of the data: less than all of it, if the schedule finished early. */
    size_t consumed; /* SIZE_MAX when it was read from a source. */
    bool capped;     /* Stopped at the output cap. */
    bool refused;    /* An allocation failed. */
    bool io_failed;  /* A read or a write failed. */
    uint64_t steps;  /* These two count from before any reset. */
    uint64_t allocations;
    struct violation violation;
};

size_t run_output_cap(const struct hunt_case *c, struct run_limits limits);

void run_case(const struct target *target, const struct hunt_case *c, struct run_limits limits,
              struct outcome *outcome);

/* Runs the plain schedule over the first length bytes of a case's data. */
void run_plainly(const struct target *target, const struct hunt_case *c, size_t length,
                 struct run_limits limits, struct outcome *outcome);

void outcome_free(struct outcome *outcome);

#endif
