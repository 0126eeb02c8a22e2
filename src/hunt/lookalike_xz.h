/* The .xz files of lookalike.h. */
#ifndef VLZ_HUNT_LOOKALIKE_XZ_H
#define VLZ_HUNT_LOOKALIKE_XZ_H

#include "hunt/lookalike_file.h"
#include "hunt/prng.h"

void write_lookalike_xz(struct lookalike *sample, struct prng *prng, size_t size);

#endif
