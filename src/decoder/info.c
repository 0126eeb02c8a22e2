/* Asking a decoder how far it is. */
#include "decoder/public.h"

uint64_t vlz_decoder_get(const vlz_decoder *decoder, vlz_info info)
{
    if (decoder == NULL)
        return VLZ_UNKNOWN;
    const struct decoder_driver *driver = &decoder->host.driver;
    switch (info) {
    case VLZ_INFO_TOTAL_IN:
        return driver->is_ahead ? driver->total_in : vlz_decoder_offset(decoder);
    case VLZ_INFO_TOTAL_OUT:
        return driver->is_ahead ? driver->total_out : decoder->total_out;
    case VLZ_INFO_FORMAT:
        if (driver->is_ahead)
            return driver->format;
        return decoder->phase == PHASE_FRESH ? decoder->options.format : decoder->container.format;
    case VLZ_INFO_MEMORY:
        return decoder->host.memory.used + driver->memory.used;
    case VLZ_INFO_UNKNOWN_CHECK:
        return decoder->options.ignore_check ? 0 : decoder->container.unknown_check;
    case VLZ_INFO_TRAILING_IN:
        return decoder->container.trailing_read;
    case VLZ_INFO_TRAILING_ZEROS:
        return decoder->container.lzip_trailing.zeros;
    }
    return VLZ_UNKNOWN;
}
