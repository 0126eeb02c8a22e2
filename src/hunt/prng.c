#include "hunt/prng.h"

/* SplitMix64: any seed is good, and neighbouring seeds give unrelated sequences. */
uint64_t prng_next(struct prng *prng)
{
    prng->state += UINT64_C(0x9E3779B97F4A7C15);
    uint64_t mixed = prng->state;
    mixed = (mixed ^ (mixed >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ (mixed >> 27)) * UINT64_C(0x94D049BB133111EB);
    return mixed ^ (mixed >> 31);
}

size_t prng_below(struct prng *prng, size_t limit)
{
    return limit == 0 ? 0 : (size_t)(prng_next(prng) % limit);
}

bool prng_one_in(struct prng *prng, size_t odds)
{
    return prng_below(prng, odds) == 0;
}
