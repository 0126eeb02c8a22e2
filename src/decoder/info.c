/* Asking a decoder how far it is. */
#include "decoder/internal.h"
#include "decoder/state.h"

uint64_t vlz_decoder_info(const vlz_decoder *decoder, vlz_info info)
{
    switch (info) {
    case VLZ_INFO_TOTAL_IN:
        return vlz_decoder_offset(decoder);
    case VLZ_INFO_TOTAL_OUT:
        return decoder->total_out;
    case VLZ_INFO_FORMAT:
        return decoder->phase == PHASE_FRESH ? decoder->options.format : decoder->container.format;
    case VLZ_INFO_MEMORY:
        return decoder->host.memory.used;
    case VLZ_INFO_UNKNOWN_CHECK:
        return decoder->options.ignore_check ? 0 : decoder->container.unknown_check;
    case VLZ_INFO_TRAILING_IN:
        return decoder->container.trailing_read;
    case VLZ_INFO_TRAILING_ZEROS:
        return decoder->container.lzip_trailing.zeros;
    }
    return VLZ_UNKNOWN;
}
