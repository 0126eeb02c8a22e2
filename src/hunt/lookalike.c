#include "hunt/lookalike.h"

#include "hunt/lookalike_lz.h"
#include "hunt/lookalike_xz.h"

struct lookalike lookalike_make(enum lookalike_kind kind, uint64_t seed, size_t size)
{
    struct lookalike sample = {0};
    struct prng prng = {seed * LOOKALIKE_KINDS + kind};
    if (kind == LOOKALIKE_XZ)
        write_lookalike_xz(&sample, &prng, size);
    else
        write_lookalike_lz(&sample, &prng, size, kind == LOOKALIKE_LZ_TRAILING);
    return sample;
}

const char *lookalike_name(enum lookalike_kind kind)
{
    static const char *const names[LOOKALIKE_KINDS] = {"xz", "lz", "lz-trailing"};
    return names[kind];
}
