/* Making, resetting and freeing a decoder. */
#include "decoder/internal.h"
#include "decoder/state.h"
#include "digest/cpu.h"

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
    d->driver =
        (struct decoder_driver){.memory = {.allocator = memory.allocator, .limit = VLZ_UNLIMITED}};
    vlz_decoder_init(d);
    return d;
}

void vlz_decoder_free(vlz_decoder *decoder)
{
    if (decoder == NULL)
        return;
    vlz_memory_reclaim(&decoder->memory);
    vlz_memory_release_codec(&decoder->memory, &decoder->codec);
    struct memory memory = decoder->memory;
    vlz_memory_release(&memory, decoder, sizeof *decoder);
}

void vlz_decoder_reset(vlz_decoder *decoder)
{
    if (decoder != NULL)
        vlz_decoder_rewind(decoder);
}
