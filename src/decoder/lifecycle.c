/* Making and freeing a decoder. */
#include "decoder/public.h"

#include "core/cpu.h"

#define DEFAULT_DICTIONARY_SIZE (UINT32_C(8) << 20)
#define DEFAULT_THREAD_THRESHOLD (UINT64_C(512) << 10)

/*@ requires exists: \valid(options);
    terminates \true;
    assigns *options;
    ensures usable: payload_stored_ok(&options->raw);
    ensures written: \initialized(options);
    ensures model: are_defaults(options);
*/
static void default_options(struct decoder_options *options)
{
    const struct decoder_options defaults = {
        .output_limit = VLZ_UNLIMITED,
        .estimate_limit = VLZ_UNLIMITED,
        .threads = 1,
        .thread_memory = VLZ_UNKNOWN,
        .thread_threshold = DEFAULT_THREAD_THRESHOLD,
    };
    *options = defaults;
    vlz_payload_store(&options->raw, vlz_payload_plain(DEFAULT_DICTIONARY_SIZE));
}

/*@ requires exists: \valid(h) && outside_codec(\base_addr(h));
    requires usable: is_allocator(from.allocate, from.release, from.opaque);
    terminates \true;
    assigns *h;
    ensures usable: host_ok(h);
    ensures written: \initialized(h);
    ensures model: is_new_host(h) && h->memory.used == DECODER_SIZE &&
      h->memory.allocator.allocate == from.allocate;
*/
static void start_host(struct decoder_host *h, vlz_allocator from)
{
    h->memory.allocator = from;
    h->memory.used = DECODER_SIZE;
    h->memory.limit = VLZ_UNLIMITED;
    h->memory.prefers_heap = true;
    h->takes_whole_window = false;
}

vlz_decoder *vlz_decoder_new(const vlz_allocator *allocator)
{
    vlz_allocator from = {NULL, NULL, NULL};
    if (allocator != NULL)
        from = *allocator;

    /* Not cleared: most of it is the filters' buffer, whose pages few inputs touch. */
    vlz_decoder *const d = vlz_allocate_decoder(from, allocator != NULL);
    if (d == NULL)
        return NULL;
    d->cpu = vlz_cpu_features();
    default_options(&d->options);
    start_host(&d->host, from);
    vlz_block_init(&d->block);
    vlz_container_start(&d->container, vlz_options_entry(&d->options), d->cpu);
    d->error = (vlz_error){.status = VLZ_OK};
    d->total_in = 0;
    d->total_out = 0;
    d->phase = PHASE_FRESH;
    return d;
}

void vlz_decoder_free(vlz_decoder *decoder)
{
    if (decoder == NULL)
        return;
    vlz_reclaim_from_owner(&decoder->host);
    vlz_memory_release_codec(&decoder->host, &decoder->block.codec);
    vlz_release_decoder(decoder->host.memory.allocator, decoder);
}
