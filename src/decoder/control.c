/* What threads, ranges, salvage and liblzma's calls ask of a decoder between its steps. */
#include "decoder/estimate.h"
#include "decoder/internal.h"
#include "decoder/state.h"

uint64_t vlz_decoder_memory_needed(struct payload payload)
{
    return DECODER_SIZE + vlz_memory_for_codec(payload);
}

enum decoder_activity vlz_decoder_activity(const vlz_decoder *d)
{
    const bool is_full = d->codec.window.pos == d->codec.window.capacity;
    enum decoder_activity activity = ACTIVITY_OTHER;
    if (d->ready.size > 0)
        activity = ACTIVITY_OUTPUT;
    else if (d->phase == PHASE_DONE)
        activity = ACTIVITY_DONE;
    else if (d->run.size > 0 || (d->phase == PHASE_PAYLOAD && !is_full))
        activity = ACTIVITY_PAYLOAD;
    else if (d->phase == PHASE_STARTING || d->phase == PHASE_PAYLOAD)
        activity = ACTIVITY_WINDOW;
    else if (d->phase == PHASE_FRAMING)
        activity = ACTIVITY_FRAMING;
    return activity;
}

bool vlz_decoder_reserve(vlz_decoder *d, size_t capacity)
{
    bool reserved = false;
    if (d->codec.window.behind == 0 && capacity <= WINDOW_CAPACITY_MAX &&
        capacity % WINDOW_ALIGN == 0)
        reserved = vlz_memory_extend_to(&d->host, &d->codec, capacity);
    return reserved;
}

void vlz_decoder_end_after_block(vlz_decoder *d)
{
    if (d->container.format == VLZ_FORMAT_XZ)
        d->container.extent = EXTENT_BLOCK;
    else if (d->container.format == VLZ_FORMAT_LZIP)
        d->container.extent = EXTENT_STREAM;
}

struct decoder_headers vlz_decoder_headers(const vlz_decoder *d)
{
    const struct container *c = &d->container;
    const struct decoder_headers headers = {c->offset, c->format, c->check, c->follows};
    return headers;
}

uint64_t vlz_decoder_estimate(const vlz_decoder *d)
{
    /* No header gives a size of 0. */
    if (d->container.payload.compressed_size == 0)
        return ESTIMATE_IDLE;
    return vlz_estimate_memory(vlz_payload_load(&d->container.payload));
}

void vlz_decoder_limit_estimate(vlz_decoder *d, uint64_t limit)
{
    d->options.estimate_limit = limit;
}

void vlz_decoder_take_whole_windows(vlz_decoder *d)
{
    d->host.takes_whole_window = true;
}

vlz_status vlz_decoder_abort(vlz_decoder *d, struct fault fault)
{
    vlz_decoder_fail(d, fault);
    vlz_decoder_conclude(d);
    return fault.status;
}

void vlz_decoder_start_container(const vlz_decoder *d, struct container *c,
                                 struct container_entry entry)
{
    vlz_options_start_container(c, &d->options, entry, d->cpu);
}

void vlz_decoder_release_window(vlz_decoder *d)
{
    if (vlz_decoder_activity(d) == ACTIVITY_FRAMING)
        vlz_memory_release_codec(&d->host, &d->codec);
}

vlz_status vlz_decoder_report(vlz_decoder *d, vlz_error error)
{
    const vlz_status verdict = error.status == VLZ_OK ? VLZ_END : error.status;
    vlz_decoder_abort(d, fault_at(verdict, error.offset));
    d->error = error;
    d->total_out = error.written;
    return verdict;
}

void vlz_decoder_describe(vlz_decoder *d, vlz_format format, uint32_t unknown_check)
{
    d->container.format = format;
    d->container.unknown_check = unknown_check;
}
