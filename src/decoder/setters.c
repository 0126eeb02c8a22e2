/* Setting a decoder's options. */
#include "decoder/state.h"

struct option_range {
    vlz_option option;
    uint64_t max;
};

static const struct option_range option_ranges[] = {
    {VLZ_OPTION_FORMAT, VLZ_FORMAT_RAW_LZMA2},
    {VLZ_OPTION_MEMORY_LIMIT, UINT64_MAX},
    {VLZ_OPTION_OUTPUT_LIMIT, UINT64_MAX},
    {VLZ_OPTION_SINGLE_STREAM, 1},
    {VLZ_OPTION_IGNORE_CHECK, 1},
    {VLZ_OPTION_IGNORE_TRAILING, 1},
    {VLZ_OPTION_SCAN_TRAILING, 1},
    {VLZ_OPTION_TRUST_TRAILERS, 1},
    {VLZ_OPTION_READ_TO_END, 1},
    {VLZ_OPTION_THREADS, UINT64_MAX},
    {VLZ_OPTION_THREAD_MEMORY, UINT64_MAX},
    {VLZ_OPTION_THREAD_THRESHOLD, UINT64_MAX},
    {VLZ_OPTION_DICTIONARY_SIZE, UINT32_MAX},
    {VLZ_OPTION_LC, 8},
    {VLZ_OPTION_LP, 4},
    {VLZ_OPTION_PB, 4},
    {VLZ_OPTION_DECODED_SIZE, UINT64_MAX},
};

static bool option_allows(vlz_option option, uint64_t value)
{
    for (size_t i = 0; i < sizeof option_ranges / sizeof option_ranges[0]; i++)
        if (option_ranges[i].option == option)
            return value <= option_ranges[i].max;
    return false;
}

static void set_memory_limit(vlz_decoder *d, uint64_t limit)
{
    d->memory.limit = limit;
    if (d->memory.used > limit)
        vlz_memory_release_codec(&d->memory, &d->codec);
}

vlz_status vlz_decoder_set(vlz_decoder *decoder, vlz_option option, uint64_t value)
{
    if (decoder == NULL || decoder->phase != PHASE_FRESH)
        return VLZ_ERROR_ARGUMENT;
    if (!option_allows(option, value))
        return VLZ_ERROR_OPTION;

    /* Work on foreseen sources was begun under the old options. */
    vlz_memory_reclaim(&decoder->memory);
    struct decoder_options *options = &decoder->options;
    switch (option) {
    case VLZ_OPTION_FORMAT:
        options->format = (vlz_format)value;
        break;
    case VLZ_OPTION_MEMORY_LIMIT:
        set_memory_limit(decoder, value);
        break;
    case VLZ_OPTION_OUTPUT_LIMIT:
        options->output_limit = value;
        break;
    case VLZ_OPTION_SINGLE_STREAM:
        options->single_stream = value != 0;
        break;
    case VLZ_OPTION_IGNORE_CHECK:
        options->ignore_check = value != 0;
        break;
    case VLZ_OPTION_IGNORE_TRAILING:
        options->ignore_trailing = value != 0;
        break;
    case VLZ_OPTION_SCAN_TRAILING:
        options->scan_trailing = value != 0;
        break;
    case VLZ_OPTION_TRUST_TRAILERS:
        options->trust_trailers = value != 0;
        break;
    case VLZ_OPTION_READ_TO_END:
        options->read_to_end = value != 0;
        break;
    case VLZ_OPTION_THREADS:
        options->threads = value;
        break;
    case VLZ_OPTION_THREAD_MEMORY:
        options->thread_memory = value;
        break;
    case VLZ_OPTION_THREAD_THRESHOLD:
        options->thread_threshold = value;
        break;
    case VLZ_OPTION_DICTIONARY_SIZE:
        options->raw.dictionary_size = (uint32_t)value;
        break;
    case VLZ_OPTION_LC:
        options->raw.properties.lc = (uint32_t)value;
        break;
    case VLZ_OPTION_LP:
        options->raw.properties.lp = (uint32_t)value;
        break;
    case VLZ_OPTION_PB:
        options->raw.properties.pb = (uint32_t)value;
        break;
    case VLZ_OPTION_DECODED_SIZE:
        options->raw.decoded_size = value;
        break;
    }
    return VLZ_OK;
}

vlz_status vlz_decoder_add_filter(vlz_decoder *decoder, vlz_filter filter, uint32_t parameter)
{
    if (decoder == NULL || decoder->phase != PHASE_FRESH)
        return VLZ_ERROR_ARGUMENT;
    struct filter_chain *chain = &decoder->options.raw.chain;
    const struct filter added = {(uint32_t)filter, parameter};
    if (chain->count == CHAIN_MAX || !vlz_filter_valid(added))
        return VLZ_ERROR_OPTION;
    vlz_memory_reclaim(&decoder->memory);
    chain->filters[chain->count++] = added;
    return VLZ_OK;
}
