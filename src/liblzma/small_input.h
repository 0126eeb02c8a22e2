/* Joins a caller's small pieces of .xz input. The last bytes of each piece are slow to decode, since
 * each symbol must first be tried.
 *
 * A piece is kept back only in a call that fills its output with bytes that are decoded already, and
 * only if it lies within the LZMA2 chunk. So no output comes later, and no byte past the stream is taken. */
#ifndef VLZ_LIBLZMA_SMALL_INPUT_H
#define VLZ_LIBLZMA_SMALL_INPUT_H

#include "liblzma/coder_step.h"

#define SMALL_INPUT_MAX 512

struct small_input {
    size_t size;
    uint8_t bytes[SMALL_INPUT_MAX];
};

/* What is left of the buffers. A pointer that has not moved may be NULL, and is not added to. */
static inline struct buffers buffers_after(struct buffers b, struct transfer t)
{
    return (struct buffers){t.consumed > 0 ? b.in + t.consumed : b.in, b.in_size - t.consumed,
                            t.produced > 0 ? b.out + t.produced : b.out, b.out_size - t.produced,
                            b.finish};
}

static inline bool small_input_applies(const struct small_input *kept, const struct coder *c,
                                       size_t in_size)
{
    return kept->size > 0 || (c->kind <= CODER_AUTO && in_size <= SMALL_INPUT_MAX / 2);
}

/* vlz_coder_decode, with the kept bytes before the caller's. */
lzma_ret vlz_small_input_decode(struct small_input *kept, struct coder *c, vlz_decoder *d,
                                const struct buffers *b, struct transfer *t);

#endif
