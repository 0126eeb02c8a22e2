#include "cli/lzma_settings.h"

static uint64_t little_endian(const uint8_t *bytes, size_t width)
{
    uint64_t value = 0;
    while (width > 0)
        value = value << 8 | bytes[--width];
    return value;
}

struct lzma_settings lzma_settings_read(const uint8_t *properties, const uint8_t *size,
                                        size_t width)
{
    const uint64_t stated = little_endian(size, width);
    return (struct lzma_settings){
        .lc = properties[0] % 9U,
        .lp = properties[0] / 9U % 5,
        .pb = properties[0] / 45U,
        .dictionary = (uint32_t)little_endian(properties + 1, PROPERTIES_SIZE - 1),
        .size = width == 0 || stated == UINT64_MAX >> (64 - 8 * width) ? VLZ_UNKNOWN : stated};
}

struct lzma_settings lzma_settings_of_header(const uint8_t *header)
{
    return lzma_settings_read(header, header + PROPERTIES_SIZE, LZMA_HEADER_SIZE - PROPERTIES_SIZE);
}

vlz_status lzma_settings_apply(const struct lzma_settings *settings, vlz_decoder *decoder)
{
    vlz_status status = vlz_decoder_set(decoder, VLZ_OPTION_DICTIONARY_SIZE, settings->dictionary);
    if (status == VLZ_OK)
        status = vlz_decoder_set(decoder, VLZ_OPTION_LC, settings->lc);
    if (status == VLZ_OK)
        status = vlz_decoder_set(decoder, VLZ_OPTION_LP, settings->lp);
    if (status == VLZ_OK)
        status = vlz_decoder_set(decoder, VLZ_OPTION_PB, settings->pb);
    if (status == VLZ_OK)
        status = vlz_decoder_set(decoder, VLZ_OPTION_DECODED_SIZE, settings->size);
    return status;
}
