/* What the libFuzzer harnesses share. An input is a prefix of fixed size, which holds a harness's
 * choices, and then the compressed data. */
#ifndef VLZ_FUZZ_HARNESS_H
#define VLZ_FUZZ_HARNESS_H

#include "hunt/run.h"

/* Each harness defines these two. seeds.py knows the sizes too. */
extern const size_t fuzz_prefix_size;
void fuzz_one(const uint8_t *prefix, struct hunt_case *c);

extern const struct run_limits fuzz_limits;

/* Unless the condition holds, prints the case in vlzhunt's format, and aborts. */
void expect(bool condition, const char *what, const struct hunt_case *c);

/* The same for a violation, unless it is of KIND_NONE, in those targets of vlzhunt. */
void abort_in(const char *targets, struct violation violation, const struct hunt_case *c);

/* Compares the plain runs of libvlz and liblzma, and returns libvlz's status. */
vlz_status compare_targets(const struct hunt_case *c);

/* Compares the case's schedule with the plain one, on libvlz; and one that has threads with the same
 * schedule on one thread. */
void compare_schedules(const struct hunt_case *c);

/* The whole of the harness for a file format. */
void fuzz_format(struct hunt_case *c, vlz_format format);

enum {
    RAW_CHOICES_SIZE = 8
};

void choose_raw_settings(const uint8_t choices[RAW_CHOICES_SIZE], struct hunt_case *c);

#endif
