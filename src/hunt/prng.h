/* Seeded pseudo-random numbers. */
#ifndef VLZ_HUNT_PRNG_H
#define VLZ_HUNT_PRNG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct prng {
    uint64_t state;
};

uint64_t prng_next(struct prng *prng);

/* From 0 to limit - 1; 0 when the limit is. */
size_t prng_below(struct prng *prng, size_t limit);
bool prng_one_in(struct prng *prng, size_t odds);

#endif
