#include "liblzma/small_input.h"

#include <string.h>

#include "os/minmax.h"

static lzma_ret decode(struct coder *c, vlz_decoder *d, struct buffers b, struct transfer *t)
{
    const struct coder_step step = vlz_coder_decode(*c, d, b);
    *c = step.next;
    *t = step.transfer;
    return step.ret;
}

lzma_ret vlz_small_input_decode(struct small_input *kept, struct coder *c, vlz_decoder *d,
                                const struct buffers *b, struct transfer *t)
{
    if (b->out_size > 0 && vlz_decoder_available(d) > b->out_size) {
        *t = (struct transfer){VLZ_OK, 0, b->out_size};
        if (b->in_size > 0 &&
            b->in_size <= excess(smaller(SMALL_INPUT_MAX, vlz_decoder_chunk_left(d)), kept->size)) {
            memcpy(kept->bytes + kept->size, b->in, b->in_size);
            kept->size += b->in_size;
            t->consumed = b->in_size;
        }
        memcpy(b->out, vlz_decoder_take(d, b->out_size).bytes, b->out_size);
        return LZMA_OK;
    }
    if (kept->size == 0)
        return decode(c, d, *b, t);

    lzma_ret ret =
        decode(c, d, (struct buffers){kept->bytes, kept->size, b->out, b->out_size, false}, t);
    kept->size -= t->consumed;
    memmove(kept->bytes, kept->bytes + t->consumed, kept->size);
    const size_t made = t->produced;
    t->consumed = 0;
    if (ret == LZMA_OK && kept->size == 0 && vlz_decoder_available(d) == 0) {
        ret = decode(c, d, buffers_after(*b, *t), t);
        t->produced += made;
    }
    return ret;
}
