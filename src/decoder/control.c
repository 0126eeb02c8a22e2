/* What threads, ranges and salvage ask of a decoder between its steps. */
#include "decoder/internal.h"
#include "decoder/state.h"

uint64_t vlz_decoder_memory_needed(struct payload payload)
{
    REQUIRES(usable, vlz_payload_holds(payload), payload.properties.lc, payload.properties.lp);
    return sizeof(vlz_decoder) + vlz_memory_for_codec(payload);
}

enum decoder_activity vlz_decoder_activity(const vlz_decoder *d)
{
    REQUIRES(exists, d != NULL, 0);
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
    ENSURES(has_bytes, (activity == ACTIVITY_OUTPUT) == (d->ready.size > 0), activity);
    ENSURES(has_work,
            activity == ACTIVITY_OUTPUT || activity == ACTIVITY_DONE || d->phase != PHASE_DONE,
            activity, d->phase);
    return activity;
}

bool vlz_decoder_reserve(vlz_decoder *d, size_t capacity)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    bool reserved = false;
    if (d->codec.window.behind == 0 && capacity <= WINDOW_CAPACITY_MAX &&
        capacity % WINDOW_ALIGN == 0)
        reserved = vlz_memory_extend_to(&d->memory, &d->codec, capacity);
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    return reserved;
}

void vlz_decoder_end_after_block(vlz_decoder *d)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    if (d->container.format == VLZ_FORMAT_XZ)
        d->container.extent = EXTENT_BLOCK;
    else if (d->container.format == VLZ_FORMAT_LZIP)
        d->container.extent = EXTENT_STREAM;
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
}

vlz_status vlz_decoder_abort(vlz_decoder *d, struct fault fault)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(is_verdict, fault.status != VLZ_OK, fault.status);
    vlz_decoder_fail(d, fault);
    vlz_decoder_conclude(d);
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    return fault.status;
}
