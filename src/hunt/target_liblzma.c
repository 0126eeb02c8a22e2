/* liblzma: whichever shared library the dynamic linker finds. */
#include <lzma.h>
#include <stdlib.h>

#include "hunt/target.h"

struct liblzma {
    lzma_stream stream;
    lzma_allocator allocator;
};

static const struct {
    const char *name;
    lzma_ret code;
    vlz_status status;
} statuses[] = {
    {"LZMA_OK", LZMA_OK, VLZ_OK},
    {"LZMA_STREAM_END", LZMA_STREAM_END, VLZ_END},
    {"LZMA_MEM_ERROR", LZMA_MEM_ERROR, VLZ_ERROR_NO_MEMORY},
    {"LZMA_FORMAT_ERROR", LZMA_FORMAT_ERROR, VLZ_ERROR_FORMAT},
    {"LZMA_OPTIONS_ERROR", LZMA_OPTIONS_ERROR, VLZ_ERROR_OPTION},
    {"LZMA_DATA_ERROR", LZMA_DATA_ERROR, STATUS_CORRUPT},
    {"LZMA_BUF_ERROR", LZMA_BUF_ERROR, VLZ_ERROR_TRUNCATED},
    {"LZMA_PROG_ERROR", LZMA_PROG_ERROR, VLZ_ERROR_ARGUMENT},
};

static struct call_result answer_for(lzma_ret code)
{
    for (size_t i = 0; i < COUNT_OF(statuses); i++)
        if (statuses[i].code == code)
            return (struct call_result){.status = statuses[i].status, .name = statuses[i].name};
    return (struct call_result){.status = VLZ_ERROR_ARGUMENT,
                                .name = "an unexpected status",
                                .broken_rule = "returned a status that was not asked for"};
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

static lzma_ret start_raw(lzma_stream *stream, const struct hunt_case *c)
{
    lzma_filter chain[CASE_FILTERS_MAX + 2];
    lzma_options_delta deltas[CASE_FILTERS_MAX];
    lzma_options_bcj branches[CASE_FILTERS_MAX];
    for (size_t i = 0; i < c->filter_count; i++) {
        deltas[i] = (lzma_options_delta){.dist = c->filters[i].parameter};
        branches[i] = (lzma_options_bcj){.start_offset = c->filters[i].parameter};
        const bool delta = c->filters[i].id == VLZ_FILTER_DELTA;
        chain[i] = (lzma_filter){c->filters[i].id, delta ? (void *)&deltas[i] : &branches[i]};
    }

    const uint64_t size = c->settings[SETTING_DECODED_SIZE];
    lzma_options_lzma options = {.dict_size = (uint32_t)c->settings[SETTING_DICTIONARY_SIZE],
                                 .lc = (uint32_t)c->settings[SETTING_LC],
                                 .lp = (uint32_t)c->settings[SETTING_LP],
                                 .pb = (uint32_t)c->settings[SETTING_PB],
                                 .ext_flags = LZMA_LZMA1EXT_ALLOW_EOPM,
                                 .ext_size_low = (uint32_t)size,
                                 .ext_size_high = (uint32_t)(size >> 32)};
    lzma_vli last = LZMA_FILTER_LZMA2;
    if (c->settings[SETTING_FORMAT] == VLZ_FORMAT_RAW_LZMA1)
        last = size == VLZ_UNKNOWN ? LZMA_FILTER_LZMA1 : LZMA_FILTER_LZMA1EXT;
    chain[c->filter_count] = (lzma_filter){last, &options};
    chain[c->filter_count + 1] = (lzma_filter){LZMA_VLI_UNKNOWN, NULL};
    return lzma_raw_decoder(stream, chain);
}

static lzma_ret start(lzma_stream *stream, const struct hunt_case *c)
{
    const uint32_t flags = (c->settings[SETTING_SINGLE_STREAM] ? 0 : LZMA_CONCATENATED) |
                           (c->settings[SETTING_IGNORE_CHECK] ? LZMA_IGNORE_CHECK : 0);
    if (c->settings[SETTING_THREADS] > 1 && case_format(c) == VLZ_FORMAT_XZ) {
        const lzma_mt options = {.flags = flags,
                                 .threads = (uint32_t)c->settings[SETTING_THREADS],
                                 .memlimit_threading = c->settings[SETTING_THREAD_MEMORY],
                                 .memlimit_stop = UINT64_MAX};
        return lzma_stream_decoder_mt(stream, &options);
    }
    switch (case_liblzma_format(c)) {
    case VLZ_FORMAT_AUTO:
        return lzma_auto_decoder(stream, UINT64_MAX, flags);
    case VLZ_FORMAT_XZ:
        return lzma_stream_decoder(stream, UINT64_MAX, flags);
    case VLZ_FORMAT_LZMA:
        return lzma_alone_decoder(stream, UINT64_MAX);
    case VLZ_FORMAT_LZIP:
        return lzma_lzip_decoder(stream, UINT64_MAX, flags);
    default:
        return start_raw(stream, c);
    }
}

static struct call_result open_liblzma(void **decoder, const struct hunt_case *c,
                                       struct alloc_tracker *tracker)
{
    struct liblzma *state = *decoder;
    if (state == NULL) {
        *decoder = state = allocate_exactly(sizeof *state);
        *state = (struct liblzma){LZMA_STREAM_INIT, {allocate, release, tracker}};
        if (tracker != NULL) {
            /* It asks for the whole of the dictionary that a header declares. */
            tracker->map_from = (size_t)2 << 20;
            state->stream.allocator = &state->allocator;
        }
    }
    return answer_for(start(&state->stream, c));
}

static struct call_result call_liblzma(void *decoder, struct call *call)
{
    lzma_stream *stream = &((struct liblzma *)decoder)->stream;
    stream->next_in = call->in.bytes == NULL ? NULL : call->in.bytes + call->in.pos;
    stream->avail_in = call->in.size - call->in.pos;
    stream->next_out = call->out.bytes == NULL ? NULL : call->out.bytes + call->out.pos;
    stream->avail_out = call->out.size - call->out.pos;
    const lzma_ret code = lzma_code(stream, call->finish ? LZMA_FINISH : LZMA_RUN);
    call->in.pos = call->in.size - stream->avail_in;
    call->out.pos = call->out.size - stream->avail_out;

    /* LZMA_BUF_ERROR only says that two calls made no progress. */
    const bool starved = call->finish && stream->avail_in == 0 && stream->avail_out > 0;
    return answer_for(code == LZMA_BUF_ERROR && !starved ? LZMA_OK : code);
}

static void close_liblzma(void *decoder)
{
    lzma_end(&((struct liblzma *)decoder)->stream);
    free(decoder);
}

const struct target target_liblzma = {.name = "liblzma",
                                      .version = lzma_version_string,
                                      .open = open_liblzma,
                                      .call = call_liblzma,
                                      .close = close_liblzma};
