/* The families of cases that a hunt makes from a sample. None knows of any particular fault. */
#ifndef VLZ_HUNT_SCHEDULES_H
#define VLZ_HUNT_SCHEDULES_H

#include "hunt/case.h"

/* What the plain run showed. */
struct sample_facts {
    size_t input;
    size_t output;
    size_t allocations;
};

/* A family has fixed + per_input * (input + 1) + ... cases, or no end of them. */
struct family {
    const char *name;
    /* Gives the index-th schedule to a copy of the sample, which has none, and may alter its data. */
    void (*make)(struct hunt_case *c, const struct sample_facts *facts, size_t index,
                 struct prng *random);
    size_t fixed, per_input, per_output, per_allocation;
    bool endless;
};

enum {
    FAMILY_COUNT = 19
};

extern const struct family families[FAMILY_COUNT];

/* SIZE_MAX for an endless family. */
size_t family_size(const struct family *family, const struct sample_facts *facts);

void add_random_calls(struct hunt_case *c, struct prng *random);
void add_random_threads(struct hunt_case *c, struct prng *random);

/* One of liblzma's decoders, for data that decodes to that size, and calls for it. */
void add_random_decoder(struct hunt_case *c, size_t output_size, bool is_damaged,
                        struct prng *random);

#endif
