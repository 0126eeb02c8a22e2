#include "liblzma/coder.h"

#ifdef __FRAMAC__
#include "decoder/public.h"
#endif

/* Where raw data or a block starts. Written in its caller, it leaves entry_ok open. */
/*@ requires usable: data.ret == LZMA_OK && described_ok(data);
    terminates \true;
    assigns \nothing;
    ensures usable: entry_ok(\result);
*/
static struct container_entry entry_of(enum coder_kind kind, struct described data)
{
    struct payload payload = data.payload;
    payload.preset_size = data.preset_size < UINT32_MAX ? (uint32_t)data.preset_size : UINT32_MAX;
    const struct container_entry entry = {
        .format = kind == CODER_BLOCK ? VLZ_FORMAT_XZ : VLZ_FORMAT_RAW_LZMA1,
        .extent = kind == CODER_BLOCK ? EXTENT_BLOCK : EXTENT_STREAM,
        .place = PLACE_PAYLOAD,
        .check = data.payload.check,
        .payload = payload,
    };
    return entry;
}

lzma_ret vlz_coder_start(struct coder c, vlz_decoder *d, struct described data, uint64_t limit)
{
    vlz_decoder_set(d, VLZ_OPTION_IGNORE_CHECK, coder_has(c.flags, LZMA_IGNORE_CHECK) ? 1 : 0);
    vlz_decoder_set(d, VLZ_OPTION_OUTPUT_LIMIT,
                    c.kind == CODER_BLOCK ? c.output_left : VLZ_UNLIMITED);
    vlz_decoder_limit_estimate(d, limit);
    if (c.kind != CODER_RAW && c.kind != CODER_BLOCK)
        return LZMA_OK;

    /* As in liblzma, what the caller has described gets its memory at once. */
    vlz_decoder_enter(d, entry_of(c.kind, data), 0);
    return vlz_decoder_start_preset(d, data.preset, data.preset_size) == VLZ_OK ? LZMA_OK
                                                                                : LZMA_MEM_ERROR;
}

/*@ terminates \true;
    assigns \nothing;
    ensures end_is_true: \result == LZMA_STREAM_END <==> status == VLZ_END;
    ensures fault_is_told: \result == LZMA_OK ==> status == VLZ_OK || status == VLZ_ERROR_TRUNCATED;
*/
static lzma_ret translate(vlz_status status)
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
        return LZMA_FORMAT_ERROR;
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

lzma_ret vlz_coder_answer(vlz_decoder *d, vlz_status status)
{
    vlz_decoder_continue(d);
    return translate(status);
}

bool vlz_coder_begin_microlzma(struct coder c, vlz_decoder *d, uint8_t first)
{
    const struct lzma_properties properties = lzma_properties_of((uint8_t)(255 - first));
    const bool is_valid = lzma_properties_narrow(properties);
    if (is_valid) {
        const struct payload payload = {.properties = properties,
                                        .dictionary_size = c.dictionary_size,
                                        .compressed_size = VLZ_UNKNOWN,
                                        .decoded_size = c.is_exact ? c.output_left : VLZ_UNKNOWN,
                                        .forbids_marker = true};
        const struct container_entry entry = {VLZ_FORMAT_RAW_LZMA1, EXTENT_STREAM,
                                              .payload = payload, .is_past_zero = true};
        vlz_decoder_enter(d, entry, 0);
    }
    return is_valid;
}
