/* The .lz files of lookalike.h. */
#ifndef VLZ_HUNT_LOOKALIKE_LZ_H
#define VLZ_HUNT_LOOKALIKE_LZ_H

#include "hunt/lookalike_file.h"
#include "hunt/prng.h"

void write_lookalike_lz(struct lookalike *sample, struct prng *prng, size_t size, bool trailing);

/* Appends a valid member of either version, with that many symbols and no look-alikes. */
void append_plain_member(struct buffer *file, struct prng *prng, size_t symbols);

#endif
