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
    const uint32_t told = (coder_has(c.flags, LZMA_TELL_NO_CHECK) ? 1U : 0U) +
                          (coder_has(c.flags, LZMA_TELL_UNSUPPORTED_CHECK) ? UNKNOWN_CHECKS : 0U);
    const struct container_entry entry = {
        .format = format_of(c.kind),
        .extent = c.kind == CODER_BLOCK                   ? EXTENT_BLOCK
                  : coder_has(c.flags, LZMA_CONCATENATED) ? EXTENT_ALL
                                                          : EXTENT_STREAM,
        .check = check,
        .is_past_header = c.kind == CODER_BLOCK,
        .as_liblzma = true,
        .told_checks = coder_has(c.flags, LZMA_TELL_ANY_CHECK) ? ALL_CHECKS : told,
    };
    return entry;
}

lzma_ret vlz_coder_start(struct coder c, vlz_decoder *d, struct described data, uint64_t limit)
{
    vlz_decoder_set(d, VLZ_OPTION_IGNORE_CHECK, coder_has(c.flags, LZMA_IGNORE_CHECK) ? 1 : 0);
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

lzma_ret vlz_coder_answer(uint32_t flags, vlz_decoder *d, vlz_status status)
{
    const struct decoder_headers headers = vlz_decoder_headers(d);
    vlz_decoder_continue(d);
    return status == CONTAINER_PAUSED ? coder_tell(flags, headers.check)
                                      : translate(status, headers.follows);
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
        vlz_decoder_enter_payload(d, entry_of(c, VLZ_CHECK_NONE), payload);
        vlz_decoder_start_preset(d, NULL, 0);
        vlz_decoder_supply_zero(d);
    }
    return is_valid;
}
