#include "parallel/scanner.h"

#include "decoder/internal.h"
#include "format/locate.h"
#include "os/minmax.h"

/* For a payload whose decoded size nothing tells. */
#define GUESSED_RATIO 16U

void vlz_scanner_start(struct scanner *s, const struct container *from, uint64_t target,
                       uint64_t input_size)
{
    s->container = *from;
    s->target = target;
    s->input_size = input_size;
    s->offset = from->stream.offset;
    s->decoded = 0;
    s->memory =
        from->stream.stage == STREAM_PAYLOAD ? vlz_decoder_memory_needed(from->stream.payload) : 0;
    s->verdict = SCANNER_BUSY;
    vlz_scanner_next_batch(s);
}

void vlz_scanner_next_batch(struct scanner *s)
{
    s->batch = (struct batch){.start = s->container};
}

/* The batch so far comes first. */
static enum scanner_event conclude(struct scanner *s, enum scanner_event verdict)
{
    s->verdict = verdict;
    return s->batch.size > 0 ? SCANNER_BATCH : verdict;
}

/* Between a payload and the end of its block or member. */
static bool is_closing(const struct container *c)
{
    return vlz_container_tail_lacks(c) > 0;
}

size_t vlz_scanner_clip(const struct container *c, size_t size)
{
    return is_closing(c) ? (size_t)smaller(size, vlz_container_tail_lacks(c)) : size;
}

void vlz_batch_add(struct batch *batch, const struct payload *payload, uint64_t decoded)
{
    const uint64_t ring = window_full_capacity(vlz_payload_history(*payload));
    batch->decoded_size += decoded;
    batch->payloads++;
    batch->window = larger(batch->window, smaller(ring, decoded + WINDOW_SLACK));
    batch->overhead = larger(batch->overhead, vlz_decoder_memory_needed(*payload) - ring);
    batch->is_filtered |= payload->chain.count > 0;
}

static enum scanner_event end_block(struct scanner *s)
{
    struct batch *batch = &s->batch;
    vlz_batch_add(batch, &s->container.stream.payload, s->container.stream.record.decoded_size);
    batch->size = s->offset - batch->start.stream.offset;
    batch->format = s->container.stream.format;
    return larger(batch->size, batch->decoded_size) >= s->target ? SCANNER_BATCH : SCANNER_BUSY;
}

static enum scanner_event end_payload(struct scanner *s, uint64_t size, uint64_t decoded)
{
    struct container *c = &s->container;
    if (size > excess(smaller(s->input_size, VLI_MAX), c->stream.offset) ||
        !vlz_locate_could_yield(size, decoded))
        return conclude(s, SCANNER_LOST);
    vlz_container_end_payload(c, (struct payload_end){size, decoded, false}, NULL);
    s->batch.compressed_size += size;
    s->offset = c->stream.offset;
    s->decoded = 0;
    return is_closing(c) ? SCANNER_BUSY : end_block(s);
}

static enum scanner_event starve(struct scanner *s, bool last)
{
    return last ? conclude(s, SCANNER_LOST) : SCANNER_NEEDS_INPUT;
}

static enum scanner_event pass_chunk(struct scanner *s, vlz_view view, bool last)
{
    const struct chunk_sizes chunk = vlz_scan_chunk(view.bytes, view.size);
    if (chunk.kind == CHUNK_KIND_SHORT)
        return starve(s, last);
    if (chunk.kind == CHUNK_KIND_INVALID)
        return conclude(s, SCANNER_LOST);
    s->offset += chunk.size;
    s->decoded += chunk.decoded_size;
    if (chunk.kind == CHUNK_KIND_END)
        return end_payload(s, s->offset - s->container.stream.offset, s->decoded);
    return SCANNER_BUSY;
}

static enum scanner_event seek_trailer(struct scanner *s, vlz_view view, bool last)
{
    const struct container *c = &s->container;
    const struct trailer_match match = vlz_scan_trailer(
        view.bytes, view.size, s->offset - c->stream.start, c->stream.lzip_version);
    s->offset += match.at;
    if (match.found)
        return end_payload(s, s->offset - c->stream.offset, match.data_size);
    return match.at > 0 ? SCANNER_BUSY : starve(s, last);
}

/* Nothing marks the end of .lzma data, so it is taken to be the rest of the input. */
static enum scanner_event take_rest(struct scanner *s)
{
    const struct container *c = &s->container;
    if (s->input_size == VLZ_UNKNOWN || s->batch.start.stream.offset > 0)
        return conclude(s, SCANNER_END);
    const uint64_t size = smaller(excess(s->input_size, c->stream.offset), VLI_MAX / GUESSED_RATIO);
    const uint64_t stated = c->stream.payload.decoded_size;
    end_payload(s, size, stated != VLZ_UNKNOWN ? stated : size * GUESSED_RATIO);
    return conclude(s, SCANNER_END);
}

static enum scanner_event pass_payload(struct scanner *s, vlz_view view, bool last)
{
    const struct payload *payload = &s->container.stream.payload;
    if (payload->compressed_size != VLZ_UNKNOWN && payload->decoded_size != VLZ_UNKNOWN)
        return end_payload(s, payload->compressed_size, payload->decoded_size);
    if (payload->is_lzma2)
        return pass_chunk(s, view, last);
    return s->container.stream.format == VLZ_FORMAT_LZIP ? seek_trailer(s, view, last)
                                                         : take_rest(s);
}

static enum scanner_event pass_framing(struct scanner *s, vlz_view view, bool last)
{
    struct container *c = &s->container;
    const bool was_closing = is_closing(c);
    const size_t size = vlz_scanner_clip(c, view.size);
    const size_t consumed = vlz_container_read(c, view.bytes, 0, size, last && view.size == 0);
    s->offset += consumed;
    if (c->stage == AT_VERDICT && c->stream.verdict.status != VLZ_END)
        return conclude(s, SCANNER_LOST);
    if (was_closing && !is_closing(c))
        return end_block(s);
    if (c->stage == AT_VERDICT)
        return conclude(s, SCANNER_END);
    if (c->stream.stage == STREAM_PAYLOAD)
        s->memory = larger(s->memory, vlz_decoder_memory_needed(c->stream.payload));
    return consumed > 0 ? SCANNER_BUSY : SCANNER_NEEDS_INPUT;
}

enum scanner_event vlz_scanner_step(struct scanner *s, vlz_view view, bool last)
{
    if (s->verdict != SCANNER_BUSY)
        return s->verdict;
    return s->container.stream.stage == STREAM_PAYLOAD ? pass_payload(s, view, last)
                                                       : pass_framing(s, view, last);
}
