/* What threads, ranges, salvage and liblzma's calls ask of a decoder between its steps. */
#include "decoder/internal.h"
#include "decoder/state.h"

uint64_t vlz_decoder_info(const vlz_decoder *d, vlz_info info)
{
    const struct stream *s = &d->container.stream;
    switch (info) {
    case VLZ_INFO_TOTAL_IN:
        return d->total_in;
    case VLZ_INFO_TOTAL_OUT:
        return d->total_out;
    case VLZ_INFO_FORMAT:
        return d->phase == PHASE_FRESH ? d->options.format : s->format;
    case VLZ_INFO_MEMORY:
        return d->host.memory.used;
    case VLZ_INFO_UNKNOWN_CHECK:
        return d->options.ignore_check ? 0 : s->unknown_check;
    case VLZ_INFO_TRAILING_IN:
        return s->stage == STREAM_ENDED && s->verdict.status == VLZ_END
                   ? s->offset - s->verdict.offset
                   : 0;
    case VLZ_INFO_TRAILING_ZEROS:
        return d->container.lzip_trailing.zeros;
    }
    return VLZ_UNKNOWN;
}

uint64_t vlz_decoder_memory_needed(struct payload payload)
{
    return DECODER_SIZE + vlz_memory_for_codec(payload);
}

enum decoder_activity vlz_decoder_activity(const vlz_decoder *d)
{
    const struct block *b = &d->block;
    const struct codec *c = &b->codec;
    if (decoder_available(d) > 0)
        return ACTIVITY_OUTPUT;
    if (d->phase != PHASE_BLOCK)
        return d->phase == PHASE_FRAMING    ? ACTIVITY_FRAMING
               : d->phase == PHASE_ADMITTED ? ACTIVITY_START
               : d->phase == PHASE_DONE     ? ACTIVITY_DONE
                                            : ACTIVITY_OTHER;
    if (b->ready.size > 0 || (b->run.size == 0 && b->verdict.status != VLZ_OK))
        return ACTIVITY_OTHER;
    const bool is_supplied =
        c->window.pos < c->window.capacity && c->probs_wanted <= c->lzma.probs_count;
    return b->run.size > 0 || is_supplied ? ACTIVITY_PAYLOAD : ACTIVITY_WINDOW;
}

bool vlz_decoder_reserve(vlz_decoder *d, size_t capacity)
{
    return d->block.codec.window.behind == 0 && capacity <= WINDOW_CAPACITY_MAX &&
           capacity % WINDOW_ALIGN == 0 &&
           vlz_memory_extend_to(&d->host, &d->block.codec, capacity);
}

void vlz_decoder_release_window(vlz_decoder *d)
{
    if (d->phase == PHASE_FRAMING)
        vlz_memory_release_codec(&d->host, &d->block.codec);
}

void vlz_decoder_end_after_block(vlz_decoder *d)
{
    if (d->container.stream.format == VLZ_FORMAT_XZ)
        d->container.extent = EXTENT_BLOCK;
    else if (d->container.stream.format == VLZ_FORMAT_LZIP)
        d->container.extent = EXTENT_STREAM;
}

void vlz_decoder_limit_estimate(vlz_decoder *d, uint64_t limit)
{
    d->options.estimate_limit = limit;
    d->options.ends_at_sync_flush = true;
}

void vlz_decoder_take_whole_windows(vlz_decoder *d)
{
    d->host.takes_whole_window = true;
}

vlz_status vlz_decoder_report(vlz_decoder *d, vlz_error error)
{
    vlz_decoder_stop(d, fault_at(VLZ_END, 0));
    d->error = error;
    d->total_out = error.written;
    return error.status == VLZ_OK ? VLZ_END : error.status;
}
