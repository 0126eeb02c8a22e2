/* Picks one of liblzma's decoders for a sample, with its flags, limit and sizes. */
#ifndef VLZ_HUNT_LZMA_CHOICES_H
#define VLZ_HUNT_LZMA_CHOICES_H

#include "hunt/case.h"

/* The sample has no schedule, and decodes to that size. Its data may become a block or MicroLZMA. */
void choose_decoder(struct hunt_case *c, size_t output_size, struct prng *random);

#endif
