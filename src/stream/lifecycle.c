/* Making, setting up, asking and freeing a decoder. */
#include "digest/cpu.h"
#include "stream/decoder.h"

#define DEFAULT_DICTIONARY_SIZE (UINT32_C(8) << 20)
#define DEFAULT_THREAD_THRESHOLD (UINT64_C(512) << 10)

vlz_decoder *vlz_decoder_new(const vlz_allocator *allocator)
{
    struct memory memory = {.limit = VLZ_UNLIMITED};
    if (allocator != NULL) {
        if (allocator->allocate == NULL || allocator->release == NULL)
            return NULL;
        memory.allocator = *allocator;
    }

    /* Not cleared: most of it is the finisher's buffer, whose pages few inputs touch. */
    vlz_decoder *d = vlz_memory_allocate(&memory, sizeof *d);
    if (d == NULL)
        return NULL;
    d->memory = memory;
    d->cpu = vlz_cpu_features();
    d->options = (struct decoder_options){
        .output_limit = VLZ_UNLIMITED,
        .threads = 1,
        .thread_memory = VLZ_UNKNOWN,
        .thread_threshold = DEFAULT_THREAD_THRESHOLD,
        .raw = vlz_payload_plain(DEFAULT_DICTIONARY_SIZE),
    };
    d->source = NULL;
    d->free_source = NULL;
    d->source_memory = NULL;
    vlz_decoder_init(d);
    return d;
}

void vlz_decoder_free(vlz_decoder *decoder)
{
    if (decoder == NULL)
        return;
    if (decoder->free_source != NULL)
        decoder->free_source(decoder);
    vlz_memory_release_codec(&decoder->memory, &decoder->codec);
    struct memory memory = decoder->memory;
    vlz_memory_release(&memory, decoder, sizeof *decoder);
}

void vlz_decoder_reset(vlz_decoder *decoder)
{
    if (decoder != NULL)
        vlz_decoder_rewind(decoder);
}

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
    chain->filters[chain->count++] = added;
    return VLZ_OK;
}

uint64_t vlz_decoder_get(const vlz_decoder *decoder, vlz_info info)
{
    if (decoder == NULL)
        return VLZ_UNKNOWN;
    switch (info) {
    case VLZ_INFO_TOTAL_IN:
        return vlz_decoder_offset(decoder);
    case VLZ_INFO_TOTAL_OUT:
        return decoder->total_out;
    case VLZ_INFO_FORMAT:
        return decoder->phase == PHASE_FRESH ? decoder->options.format : decoder->container.format;
    case VLZ_INFO_MEMORY:
        return decoder->memory.used +
               (decoder->source_memory != NULL ? decoder->source_memory->used : 0);
    case VLZ_INFO_UNKNOWN_CHECK:
        return decoder->options.ignore_check ? 0 : decoder->container.unknown_check;
    }
    return VLZ_UNKNOWN;
}

const vlz_error *vlz_decoder_error(const vlz_decoder *decoder)
{
    static const vlz_error no_decoder = {.status = VLZ_ERROR_ARGUMENT};
    return decoder != NULL ? &decoder->error : &no_decoder;
}
