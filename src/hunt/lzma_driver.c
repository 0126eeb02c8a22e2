#include "hunt/lzma_driver.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#define REAL_CALL(name, ...)                                                                       \
    real_calls.name = (__typeof__(lzma_##name) *)library_symbol(                                   \
        library, "lzma_" #name, "liblzma 5.4 or later is needed, with all its decoders");
#define OUR_CALL(name, ...) .name = vlz_compat_##name,
#define ALL_CALLS(X) COMPAT_DECODERS(X) COMPAT_BUFFER_DECODERS(X) LZMA_STREAM_CALLS(X)

struct lzma_calls real_calls;
const struct lzma_calls our_calls = {ALL_CALLS(OUR_CALL)};

void driver_take_calls(const struct library *library)
{
    ALL_CALLS(REAL_CALL)
    LZMA_VERSION_CALLS(REAL_CALL)
}

static void *allocate(void *tracker, size_t count, size_t size)
{
    return tracker_allocate(tracker, count * size);
}

static void release(void *tracker, void *memory)
{
    if (memory != NULL)
        tracker_release(tracker, memory, TRACKER_ANY_SIZE);
}

void driver_init(struct lzma_driver *d, const struct lzma_calls *calls,
                 struct alloc_tracker *tracker)
{
    *d = (struct lzma_driver){
        .calls = calls, .stream = LZMA_STREAM_INIT, .allocator = {allocate, release, tracker}};
    if (tracker != NULL) {
        tracker->map_from = DECLARED_DICTIONARY_MIN;
        d->stream.allocator = &d->allocator;
    }
}

static void describe(struct lzma_driver *d, const struct hunt_case *c)
{
    for (size_t i = 0; i < c->filter_count; i++) {
        d->deltas[i] = (lzma_options_delta){.dist = c->filters[i].parameter};
        d->branches[i] = (lzma_options_bcj){.start_offset = c->filters[i].parameter};
        const bool delta = c->filters[i].id == VLZ_FILTER_DELTA;
        d->chain[i] =
            (lzma_filter){c->filters[i].id, delta ? (void *)&d->deltas[i] : &d->branches[i]};
    }

    const uint64_t *settings = c->settings;
    const uint64_t size = settings[SETTING_DECODED_SIZE];
    d->options = (lzma_options_lzma){
        .dict_size = (uint32_t)settings[SETTING_DICTIONARY_SIZE],
        .preset_dict = c->preset.bytes,
        .preset_dict_size = (uint32_t)c->preset.size,
        .lc = (uint32_t)settings[SETTING_LC],
        .lp = (uint32_t)settings[SETTING_LP],
        .pb = (uint32_t)settings[SETTING_PB],
        .ext_flags = settings[SETTING_NO_END_MARKER] ? 0 : LZMA_LZMA1EXT_ALLOW_EOPM,
        .ext_size_low = (uint32_t)size,
        .ext_size_high = (uint32_t)(size >> 32)};
    lzma_vli last = LZMA_FILTER_LZMA2;
    if (settings[SETTING_FORMAT] == VLZ_FORMAT_RAW_LZMA1)
        last = size == VLZ_UNKNOWN && !settings[SETTING_NO_END_MARKER] ? LZMA_FILTER_LZMA1
                                                                       : LZMA_FILTER_LZMA1EXT;
    d->chain[c->filter_count] = (lzma_filter){last, &d->options};
    d->chain[c->filter_count + 1] = (lzma_filter){LZMA_VLI_UNKNOWN, NULL};

    d->block = (lzma_block){.version = 1,
                            .header_size = LZMA_BLOCK_HEADER_SIZE_MIN,
                            .check = (lzma_check)settings[SETTING_CHECK],
                            .compressed_size = settings[SETTING_INPUT_SIZE],
                            .uncompressed_size = settings[SETTING_OUTPUT_SIZE],
                            .filters = d->chain,
                            .ignore_check = settings[SETTING_IGNORE_CHECK] != 0};
}

static uint32_t flags_of(const struct hunt_case *c)
{
    return (uint32_t)c->settings[SETTING_FLAGS] |
           (c->settings[SETTING_SINGLE_STREAM] ? 0 : LZMA_CONCATENATED) |
           (c->settings[SETTING_IGNORE_CHECK] ? LZMA_IGNORE_CHECK : 0);
}

static lzma_ret start_threads(struct lzma_driver *d, const uint64_t *settings)
{
    const lzma_mt options = {.flags = flags_of(d->c),
                             .threads = (uint32_t)settings[SETTING_THREADS],
                             .timeout = (uint32_t)settings[SETTING_TIMEOUT],
                             .memlimit_threading = settings[SETTING_THREAD_MEMORY],
                             .memlimit_stop = d->limit};
    return d->calls->stream_decoder_mt(&d->stream, &options);
}

/* It stays set, for a call that decodes a whole buffer. */
static void choose_threads(const uint64_t *settings)
{
    char number[24];
    (void)snprintf(number, sizeof number, "%" PRIu64, settings[SETTING_THREADS]);
    (void)setenv("VLZ_THREADS", number, 1);
    vlz_compat_set_threshold(settings[SETTING_THREAD_THRESHOLD]);
}

lzma_ret driver_start(struct lzma_driver *d, const struct hunt_case *c)
{
    const struct lzma_calls *calls = d->calls;
    const uint64_t *settings = c->settings;
    d->c = c;
    d->limit = settings[SETTING_MEMLIMIT];
    describe(d, c);
    choose_threads(settings);
    switch (case_decoder(c)) {
    case DECODER_STREAM:
        return calls->stream_decoder(&d->stream, d->limit, flags_of(c));
    case DECODER_STREAM_MT:
        return start_threads(d, settings);
    case DECODER_AUTO:
        return calls->auto_decoder(&d->stream, d->limit, flags_of(c));
    case DECODER_ALONE:
        return calls->alone_decoder(&d->stream, d->limit);
    case DECODER_LZIP:
        return calls->lzip_decoder(&d->stream, d->limit, flags_of(c));
    case DECODER_RAW:
        return calls->raw_decoder(&d->stream, d->chain);
    case DECODER_BLOCK:
        return calls->block_decoder(&d->stream, &d->block);
    case DECODER_MICROLZMA:
        return calls->microlzma_decoder(&d->stream, settings[SETTING_INPUT_SIZE],
                                        settings[SETTING_OUTPUT_SIZE], !settings[SETTING_INEXACT],
                                        d->options.dict_size);
    default:
        return LZMA_OK;
    }
}

static lzma_ret decode_buffer(struct lzma_driver *d, vlz_input *in, vlz_output *out)
{
    const lzma_allocator *allocator = d->stream.allocator;
    /* liblzma takes no NULL output for a raw stream. */
    uint8_t none;
    uint8_t *bytes = out->bytes != NULL ? out->bytes : &none;
    if (case_decoder(d->c) == DECODER_STREAM_BUFFER)
        return d->calls->stream_buffer_decode(&d->limit, flags_of(d->c), allocator, in->bytes,
                                              &in->pos, in->size, out->bytes, &out->pos, out->size);
    if (case_decoder(d->c) == DECODER_BLOCK_BUFFER)
        return d->calls->block_buffer_decode(&d->block, allocator, in->bytes, &in->pos, in->size,
                                             out->bytes, &out->pos, out->size);
    return d->calls->raw_buffer_decode(d->chain, allocator, in->bytes != NULL ? in->bytes : &none,
                                       &in->pos, in->size, bytes, &out->pos, out->size);
}

lzma_ret driver_call(struct lzma_driver *d, struct call *call)
{
    if (case_is_one_call(d->c)) {
        const lzma_ret ret = decode_buffer(d, &call->in, &call->out);
        return ret == LZMA_OK ? LZMA_STREAM_END : ret;
    }
    lzma_stream *stream = &d->stream;
    stream->next_in = call->in.bytes == NULL ? NULL : call->in.bytes + call->in.pos;
    stream->avail_in = call->in.size - call->in.pos;
    stream->next_out = call->out.bytes == NULL ? NULL : call->out.bytes + call->out.pos;
    stream->avail_out = call->out.size - call->out.pos;
    const lzma_ret ret = d->calls->code(stream, call->finish ? LZMA_FINISH : LZMA_RUN);
    call->in.pos = call->in.size - stream->avail_in;
    call->out.pos = call->out.size - stream->avail_out;
    return ret;
}

/* LZMA_BUF_ERROR only says that two calls made no progress. */
bool driver_is_starved(const struct lzma_driver *d, lzma_ret ret, bool finish)
{
    const bool is_used_up = case_decoder(d->c) == DECODER_MICROLZMA &&
                            d->stream.total_in == d->c->settings[SETTING_INPUT_SIZE];
    return ret == LZMA_BUF_ERROR && d->stream.avail_out > 0 &&
           ((finish && d->stream.avail_in == 0) || is_used_up);
}

uint64_t driver_limit_needed(const struct lzma_driver *d)
{
    return case_decoder(d->c) == DECODER_STREAM_MT ? UINT64_MAX : d->calls->memusage(&d->stream);
}

const char *lzma_ret_name(lzma_ret ret)
{
    static const char *const names[] = {"LZMA_OK",
                                        "LZMA_STREAM_END",
                                        "LZMA_NO_CHECK",
                                        "LZMA_UNSUPPORTED_CHECK",
                                        "LZMA_GET_CHECK",
                                        "LZMA_MEM_ERROR",
                                        "LZMA_MEMLIMIT_ERROR",
                                        "LZMA_FORMAT_ERROR",
                                        "LZMA_OPTIONS_ERROR",
                                        "LZMA_DATA_ERROR",
                                        "LZMA_BUF_ERROR",
                                        "LZMA_PROG_ERROR"};
    return (size_t)ret < COUNT_OF(names) ? names[ret] : "an unexpected status";
}
