#include "liblzma/coder.h"

#ifdef __FRAMAC__
#include "decoder/public.h"
#endif

#define ALL_CHECKS 0xFFFFU
/* A bit for each ID but those of None, CRC32, CRC64 and SHA-256. */
#define UNKNOWN_CHECKS 0xFBECU

/*@ terminates \true;
    assigns \nothing;
*/
static bool has(struct coder c, uint32_t flag)
{
    return (c.flags & flag) != 0;
}

/*@ terminates \true;
    assigns \nothing;
*/
static vlz_format format_of(enum coder_kind kind)
{
    return kind == CODER_STREAM || kind == CODER_BLOCK ? VLZ_FORMAT_XZ
           : kind == CODER_AUTO                        ? VLZ_FORMAT_AUTO
           : kind == CODER_ALONE                       ? VLZ_FORMAT_LZMA
           : kind == CODER_LZIP                        ? VLZ_FORMAT_LZIP
                                                       : VLZ_FORMAT_RAW_LZMA1;
}

/*@ terminates \true;
    assigns \nothing;
    ensures with_check: \result.check == check;
*/
static struct container_entry entry_of(struct coder c, uint32_t check)
{
    const uint32_t told = (has(c, LZMA_TELL_NO_CHECK) ? 1U : 0U) +
                          (has(c, LZMA_TELL_UNSUPPORTED_CHECK) ? UNKNOWN_CHECKS : 0U);
    const struct container_entry entry = {
        .format = format_of(c.kind),
        .extent = c.kind == CODER_BLOCK       ? EXTENT_BLOCK
                  : has(c, LZMA_CONCATENATED) ? EXTENT_ALL
                                              : EXTENT_STREAM,
        .check = check,
        .is_past_header = c.kind == CODER_BLOCK,
        .as_liblzma = true,
        .told_checks = has(c, LZMA_TELL_ANY_CHECK) ? ALL_CHECKS : told,
    };
    return entry;
}

lzma_ret vlz_coder_start(struct coder c, vlz_decoder *d, struct described data, uint64_t limit)
{
    vlz_decoder_reset(d);
    vlz_decoder_set(d, VLZ_OPTION_IGNORE_CHECK, has(c, LZMA_IGNORE_CHECK) ? 1 : 0);
    vlz_decoder_set(d, VLZ_OPTION_OUTPUT_LIMIT,
                    c.kind == CODER_BLOCK ? c.output_left : VLZ_UNLIMITED);
    vlz_decoder_limit_estimate(d, limit);
    vlz_decoder_enter_payload(d, entry_of(c, data.payload.check), data.payload);
    /* As in liblzma, what the caller has described gets its memory at once. */
    vlz_status status = VLZ_OK;
    if (c.kind == CODER_RAW || c.kind == CODER_BLOCK)
        status = vlz_decoder_start_preset(d, data.preset, data.preset_size);
    return status == VLZ_OK ? LZMA_OK : LZMA_MEM_ERROR;
}

/*@ terminates \true;
    assigns \nothing;
    ensures told: \result == LZMA_NO_CHECK || \result == LZMA_UNSUPPORTED_CHECK ||
      \result == LZMA_GET_CHECK;
*/
static lzma_ret tell(struct coder c, uint32_t check)
{
    if (check == VLZ_CHECK_NONE && has(c, LZMA_TELL_NO_CHECK))
        return LZMA_NO_CHECK;
    if (!vlz_check_known(check) && has(c, LZMA_TELL_UNSUPPORTED_CHECK))
        return LZMA_UNSUPPORTED_CHECK;
    return LZMA_GET_CHECK;
}

/*@ terminates \true;
    assigns \nothing;
    ensures end_is_true: \result == LZMA_STREAM_END <==> status == VLZ_END;
    ensures fault_is_told: \result == LZMA_OK ==> status == VLZ_OK || status == VLZ_ERROR_TRUNCATED;
*/
static lzma_ret translate(vlz_status status, bool follows)
{
    switch (status) {
    case VLZ_OK:
    case VLZ_ERROR_TRUNCATED:
        return LZMA_OK;
    case VLZ_END:
        return LZMA_STREAM_END;
    case VLZ_ERROR_NO_MEMORY:
        return LZMA_MEM_ERROR;
    case VLZ_ERROR_MEMORY_LIMIT:
        return LZMA_MEMLIMIT_ERROR;
    case VLZ_ERROR_FORMAT:
        return follows ? LZMA_DATA_ERROR : LZMA_FORMAT_ERROR;
    case VLZ_ERROR_STREAM_FLAGS:
    case VLZ_ERROR_BLOCK_FLAGS:
    case VLZ_ERROR_BLOCK_HEADER_PADDING:
    case VLZ_ERROR_FILTER_UNKNOWN:
    case VLZ_ERROR_FILTER_ORDER:
    case VLZ_ERROR_FILTER_PROPERTIES:
    case VLZ_ERROR_LZIP_VERSION:
        return LZMA_OPTIONS_ERROR;
    default:
        return LZMA_DATA_ERROR;
    }
}

lzma_ret vlz_coder_answer(struct coder c, vlz_decoder *d, vlz_status status)
{
    const struct decoder_headers headers = vlz_decoder_headers(d);
    vlz_decoder_continue(d);
    return status == CONTAINER_PAUSED ? tell(c, headers.check) : translate(status, headers.follows);
}

/*@ terminates \true;
    assigns \nothing;
    ensures clipped: \result == \min(size, \min(most, INPUT_SIZE_MAX));
*/
static size_t clip(size_t size, uint64_t most)
{
    const uint64_t bound = most < INPUT_SIZE_MAX ? most : INPUT_SIZE_MAX;
    return size < bound ? size : (size_t)bound;
}

/* Decodes from b.in[at] on, up to that much input and output. */
/*@ requires well_formed: decoder_ok(d);
    requires given: buffers_ok(b) && at <= 1 && at <= b.in_size && at <= input_most;
    terminates \true;
    assigns *d, CODEC_BLOCKS, codec_epoch, b.out[0 .. b.out_size - 1];
    ensures well_formed: decoder_ok(d);
    ensures within_buffers: \result.consumed <= b.in_size && \result.produced <= b.out_size;
*/
static struct transfer run(vlz_decoder *d, struct buffers b, size_t at, uint64_t input_most,
                           uint64_t output_most)
{
    const vlz_input in = {b.in, clip(b.in_size, input_most), at};
    const struct positions end = vlz_decoder_fill(d, in, b.finish && in.size == b.in_size, b.out, 0,
                                                  clip(b.out_size, output_most));
    const struct transfer t = {end.status, end.in, end.out};
    return t;
}

/* MicroLZMA keeps its properties, inverted, in the place of the zero that starts LZMA data. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns *d, CODEC_BLOCKS, codec_epoch;
    ensures well_formed: decoder_ok(d);
*/
static bool begin_microlzma(struct coder c, vlz_decoder *d, uint8_t first)
{
    const struct lzma_properties properties = lzma_properties_of((uint8_t)(255 - first));
    const bool is_valid = lzma_properties_narrow(properties);
    if (is_valid) {
        const struct payload payload = {.properties = properties,
                                        .dictionary_size = c.dictionary_size,
                                        .compressed_size = VLZ_UNKNOWN,
                                        .decoded_size = c.is_exact ? c.output_left : VLZ_UNKNOWN,
                                        .forbids_marker = true};
        vlz_decoder_enter_payload(d, entry_of(c, VLZ_CHECK_NONE), payload);
        vlz_decoder_start_preset(d, NULL, 0);
        vlz_decoder_supply_zero(d);
    }
    return is_valid;
}

/* The verdict on data whose sizes the caller gave. */
/*@ terminates \true;
    assigns \nothing;
*/
static vlz_status hold_to_sizes(struct coder c, vlz_status status)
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

/* Whether liblzma stops before the byte that it objects to. */
/*@ terminates \true;
    assigns \nothing;
*/
static bool leaves_last_byte(vlz_status status, struct decoder_headers headers)
{
    const bool is_header_whole =
        headers.format == VLZ_FORMAT_XZ || headers.offset == LZMA_HEADER_SIZE;
    return status == VLZ_ERROR_TRAILING_GARBAGE || (status == VLZ_ERROR_FORMAT && !is_header_whole);
}

/*@ terminates \true;
    assigns \nothing;
*/
static uint64_t count_off(uint64_t left, size_t count)
{
    return left == VLZ_UNKNOWN ? left : left - count;
}

/*@ requires well_formed: decoder_ok(d);
    requires given: buffers_ok(b) && at <= 1 && at <= b.in_size && at <= c.input_left;
    terminates \true;
    assigns *d, CODEC_BLOCKS, codec_epoch, b.out[0 .. b.out_size - 1];
    ensures well_formed: decoder_ok(d);
    ensures within_buffers: \result.transfer.consumed <= b.in_size &&
      \result.transfer.produced <= b.out_size;
*/
static struct coder_step go_on(struct coder c, vlz_decoder *d, struct buffers b, size_t at)
{
    const bool is_cut = c.kind == CODER_MICROLZMA && !c.is_exact;
    struct transfer t = run(d, b, at, c.input_left, is_cut ? c.output_left : VLZ_UNLIMITED);
    if (t.consumed > 0 && leaves_last_byte(t.status, vlz_decoder_headers(d)))
        t.consumed--;
    struct coder next = c;
    next.has_begun = c.has_begun || b.in_size > 0;
    next.input_left = count_off(c.input_left, t.consumed);
    next.output_left = count_off(c.output_left, t.produced);
    vlz_status status = hold_to_sizes(next, t.status);
    if (c.kind == CODER_AUTO && has(c, LZMA_CONCATENATED) && status == VLZ_END &&
        t.consumed < b.in_size)
        status = VLZ_ERROR_TRAILING_GARBAGE;
    const struct coder_step step = {next, t, vlz_coder_answer(c, d, status)};
    return step;
}

/* To lzma_auto_decoder all else is .lzma, which has no check. */
/*@ terminates \true;
    assigns \nothing;
*/
static bool tells_of_lzma(struct coder c, uint8_t first)
{
    return first != vlz_xz_magic(0) && first != vlz_lzip_magic(0) &&
           has(c, LZMA_TELL_NO_CHECK | LZMA_TELL_ANY_CHECK);
}

struct coder_step vlz_coder_decode(struct coder c, vlz_decoder *d, struct buffers b)
{
    const bool has_first = !c.has_begun && b.in_size > 0 && c.input_left > 0;
    struct coder_step step = {c, {VLZ_OK, 0, 0}, LZMA_OK};
    if (c.kind == CODER_MICROLZMA && !c.has_begun) {
        if (has_first && begin_microlzma(c, d, b.in[0]))
            step = go_on(c, d, b, 1);
        else if (has_first)
            step.ret = LZMA_OPTIONS_ERROR;
    } else if (c.kind == CODER_AUTO && has_first && tells_of_lzma(c, b.in[0])) {
        step.next.has_begun = true;
        step.ret = tell(c, VLZ_CHECK_NONE);
    } else {
        step = go_on(c, d, b, 0);
    }
    return step;
}
