/* One call of lzma_code, on any of liblzma's decoders. It is inline because a caller with small buffers
 * would spend more on copying these structs from call to call than on decoding. */
#ifndef VLZ_LIBLZMA_CODER_STEP_H
#define VLZ_LIBLZMA_CODER_STEP_H

#include "liblzma/coder.h"

struct coder_step {
    struct coder next;
    struct transfer transfer;
    lzma_ret ret;
};

/*@ terminates \true;
    assigns \nothing;
    ensures clipped: \result == \min(size, \min(most, INPUT_SIZE_MAX));
*/
static ALWAYS_INLINE size_t coder_clip(size_t size, uint64_t most)
{
    const uint64_t bound = most < INPUT_SIZE_MAX ? most : INPUT_SIZE_MAX;
    return size < bound ? size : (size_t)bound;
}

/* Decodes from b.in[at] on, up to that much input and output. */
/*@ requires well_formed: decoder_ok(d);
    requires given: buffers_ok(b) && at <= 1 && at <= b.in_size && at <= input_most;
    terminates \true;
    assigns *d, CODEC_MEMORY, codec_epoch, b.out[0 .. b.out_size - 1];
    ensures well_formed: decoder_ok(d);
    ensures within_buffers: \result.consumed <= b.in_size && \result.produced <= b.out_size;
*/
static ALWAYS_INLINE struct transfer coder_run(vlz_decoder *d, struct buffers b, size_t at,
                                               uint64_t input_most, uint64_t output_most)
{
    const vlz_input in = {b.in, coder_clip(b.in_size, input_most), at};
    const struct positions end = vlz_decoder_fill(d, in, b.finish && in.size == b.in_size, b.out, 0,
                                                  coder_clip(b.out_size, output_most));
    //@ assert end.in <= b.in_size && end.out <= b.out_size;
    const struct transfer t = {end.status, end.in, end.out};
    return t;
}

/* The verdict on data whose sizes the caller gave. */
/*@ terminates \true;
    assigns \nothing;
*/
static ALWAYS_INLINE vlz_status hold_to_sizes(struct coder c, vlz_status status)
{
    if (c.kind == CODER_BLOCK && status == VLZ_END && c.output_left != VLZ_UNKNOWN)
        return c.output_left == 0 ? VLZ_END : VLZ_ERROR_DECODED_UNDERRUN;
    if (c.kind != CODER_MICROLZMA)
        return status;
    if (c.is_exact)
        return status == VLZ_END && c.input_left > 0 ? VLZ_ERROR_COMPRESSED_UNDERRUN : status;
    if (c.output_left == 0 && status != VLZ_ERROR_NO_MEMORY)
        return VLZ_END;
    return status == VLZ_END ? VLZ_ERROR_EARLY_END_MARKER : status;
}

/*@ terminates \true;
    assigns \nothing;
*/
static ALWAYS_INLINE uint64_t count_off(uint64_t left, size_t count)
{
    return left == VLZ_UNKNOWN ? left : left - count;
}

/* Counts what the decoder has taken and given, and gives liblzma's result for it. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
    ensures no_more: \result.transfer.consumed <= made.consumed &&
      \result.transfer.produced == made.produced;
*/
static ALWAYS_INLINE struct coder_step vlz_coder_conclude(struct coder c, vlz_decoder *d,
                                                          struct transfer made)
{
    struct coder next = c;
    next.has_begun = true;
    next.input_left = count_off(c.input_left, made.consumed);
    next.output_left = count_off(c.output_left, made.produced);
    const vlz_status status = hold_to_sizes(next, made.status);
    const struct coder_step step = {next, made,
                                    status == VLZ_OK ? LZMA_OK : vlz_coder_answer(d, status)};
    return step;
}

/* One call of lzma_code, within a stream. Input that ends early is LZMA_OK, as it is there. */
/*@ requires well_formed: decoder_ok(d);
    requires given: buffers_ok(b);
    terminates \true;
    assigns *d, CODEC_MEMORY, codec_epoch, b.out[0 .. b.out_size - 1];
    ensures well_formed: decoder_ok(d);
    ensures within_buffers: \result.transfer.consumed <= b.in_size &&
      \result.transfer.produced <= b.out_size;
*/
static ALWAYS_INLINE struct coder_step vlz_coder_decode(struct coder c, vlz_decoder *d,
                                                        struct buffers b)
{
    const bool has_first = !c.has_begun && b.in_size > 0 && c.input_left > 0;
    const bool opens_microlzma = c.kind == CODER_MICROLZMA && !c.has_begun;
    struct coder_step step = {c, {VLZ_OK, 0, 0}, LZMA_OK};
    if (opens_microlzma && !(has_first && vlz_coder_begin_microlzma(c, d, b.in[0]))) {
        step.ret = has_first ? LZMA_OPTIONS_ERROR : LZMA_OK;
    } else {
        const bool is_cut = c.kind == CODER_MICROLZMA && !c.is_exact;
        const struct transfer t = coder_run(d, b, opens_microlzma ? 1 : 0, c.input_left,
                                            is_cut ? c.output_left : VLZ_UNLIMITED);
        step = vlz_coder_conclude(c, d, t);
    }
    return step;
}

#endif
