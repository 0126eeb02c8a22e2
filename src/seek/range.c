/* Decodes a range: through the index where there is one, and otherwise by dropping what precedes. */
#include "parallel/source.h"
#include "seek/failure.h"
#include "seek/limited_sink.h"
#include "seek/lzip_sizes.h"
#include "seek/range_plan.h"
#include "source/sink.h"

struct range {
    vlz_decoder *decoder;
    vlz_source source;
    struct limited_sink out;
    int64_t asked_start;
    uint64_t length;

    uint64_t start;    /* Counted from the data's start. */
    uint64_t position; /* Of the next decoded byte. */
    bool is_clipped;
    bool has_stopped; /* At its end, since no check is wanted of the rest of the block. */
};

static uint64_t end_of(const struct range *range)
{
    return range->start + smaller(range->length, VLZ_UNLIMITED - range->start);
}

static int write_within(void *opaque, const uint8_t *bytes, size_t size)
{
    struct range *range = opaque;
    const size_t from = (size_t)smaller(size, excess(range->start, range->position));
    const size_t to = (size_t)smaller(size, excess(end_of(range), range->position));
    range->position += size;
    if (!vlz_sink_write(&range->out, bytes != NULL ? bytes + from : NULL, to - from))
        return -1;
    range->has_stopped =
        vlz_decoder_options(range->decoder)->ignore_check && range->position >= end_of(range);
    return range->has_stopped ? -1 : 0;
}

static int count_within(void *opaque, size_t size)
{
    return write_within(opaque, NULL, size);
}

/* If the caller wants no bytes, no job need keep them. */
static vlz_status decode_within(struct range *range, const vlz_source *source,
                                struct reading_bounds bounds)
{
    vlz_counter counter = {count_within, range};
    const vlz_sink sink = vlz_sink_is_null(&range->out.sink) ? vlz_null_sink(&counter)
                                                             : (vlz_sink){write_within, range};
    const vlz_status status = vlz_decode_bounded(range->decoder, source, bounds, &sink);
    return range->has_stopped ? VLZ_END : status;
}

/* size is that of the data, which only a negative start needs. */
static void place(struct range *range, uint64_t size)
{
    const uint64_t back = 0 - (uint64_t)range->asked_start;
    range->start = range->asked_start < 0 ? excess(size, back) : (uint64_t)range->asked_start;
    range->is_clipped = range->asked_start < 0 && back > size;
}

static void note_size(struct range *range, uint64_t size)
{
    range->is_clipped |= (range->length == VLZ_UNLIMITED ? range->start : end_of(range)) > size;
}

static vlz_status decode_by_skipping(struct range *range)
{
    uint64_t size = 0;
    if (range->asked_start < 0) {
        if (range->source.read_at == NULL)
            return fail_with(range->decoder, fault_at(VLZ_ERROR_NOT_SEEKABLE, 0));
        const vlz_sink sink = vlz_null_sink(NULL);
        const vlz_status status = vlz_decode_source(range->decoder, &range->source, &sink);
        if (status != VLZ_END)
            return status;
        size = vlz_decoder_get(range->decoder, VLZ_INFO_TOTAL_OUT);
    }
    place(range, size);
    vlz_decoder_reset(range->decoder);
    const vlz_status status =
        decode_within(range, &range->source, (struct reading_bounds){end_of(range), false});
    if (status == VLZ_END)
        note_size(range, range->position);
    return status;
}

/* Why the decoder has not ended where the indexes or the trailers say. */
static struct fault misplacement(const struct range *range, const struct range_edge *last,
                                 bool is_part)
{
    const struct container *found = vlz_decoder_container(range->decoder);
    const struct container *stated = &last->container;
    const bool is_xz = stated->stream.format == VLZ_FORMAT_XZ;
    const uint64_t offset = vlz_decoder_get(range->decoder, VLZ_INFO_TOTAL_IN);
    const bool is_between = vlz_container_is_between(found);
    if (is_part && (!is_between || offset != stated->stream.offset))
        return fault_at(is_xz ? VLZ_ERROR_INDEX_MISMATCH : VLZ_ERROR_LZIP_MEMBER_SIZE, offset);
    if (range->position != last->decoded_offset)
        return fault_values(is_xz ? VLZ_ERROR_INDEX_DECODED : VLZ_ERROR_LZIP_DATA_SIZE, offset,
                            last->decoded_offset, range->position);
    if (is_xz && !vlz_container_same_place(found, stated))
        return fault_at(VLZ_ERROR_INDEX_MISMATCH, offset);
    return fault_none();
}

static vlz_status decode_between(struct range *range, const struct range_edge *first,
                                 struct range_edge *last)
{
    /* Only the decoder can tell trailing data from a damaged member. */
    const bool is_part =
        last->container.stream.format == VLZ_FORMAT_XZ || last->stream.padding == 0;
    vlz_source source = range->source;
    source.size = is_part ? last->container.stream.offset : source.size;
    range->position = first->decoded_offset;
    vlz_decoder_resume(range->decoder, &first->container, 0);
    const vlz_status status =
        decode_within(range, &source, (struct reading_bounds){VLZ_UNLIMITED, is_part});
    if (status != VLZ_END || range->has_stopped)
        return status;
    last->container.stream.unknown_check = vlz_decoder_stream(range->decoder)->unknown_check;
    const struct fault fault = misplacement(range, last, is_part);
    return fault.status != VLZ_OK ? vlz_decoder_stop(range->decoder, fault) : VLZ_END;
}

/* A range that is counted from the end rests on the members from its first on. */
static vlz_status confirm_members(const struct range *range, const struct range_planner *p,
                                  const struct range_edge *first)
{
    return vlz_confirm_sizes(
        range->decoder, range->source,
        (struct member_span){.offset = first->stream.offset,
                             .end = range->source.size,
                             .members_before = first->streams_before,
                             .count = p->stream_count - first->streams_before,
                             .decoded_size = p->decoded_size - first->decoded_offset});
}

/* Whenever the stated sizes are in doubt, decoding from the start finds the bytes or the fault. */
static vlz_status decode_range(struct range *range)
{
    struct range_planner planner;
    struct range_edge first;
    struct range_edge last;
    if (!vlz_planner_open(&planner, range->decoder, &range->source))
        return planner.cursor.failed
                   ? fail_with(range->decoder, fault_at(VLZ_ERROR_READ, planner.cursor.start))
                   : decode_by_skipping(range);
    place(range, planner.decoded_size);
    const uint64_t end = smaller(end_of(range), planner.decoded_size);
    const bool is_empty = range->start >= end;
    const bool has_doubts =
        planner.format == VLZ_FORMAT_LZIP && !vlz_decoder_options(range->decoder)->trust_trailers;
    /* To confirm all the members before a range is to decode from the start. */
    if (has_doubts && range->length > 0 && (range->asked_start >= 0 || is_empty))
        return decode_by_skipping(range);
    if (!is_empty && !vlz_planner_find(&planner, range->start, end, &first, &last))
        return fail_with(range->decoder, fault_at(VLZ_ERROR_READ, planner.cursor.start));
    if (has_doubts && !is_empty) {
        const vlz_status status = confirm_members(range, &planner, &first);
        if (status != VLZ_OK)
            return is_damage(status) ? decode_by_skipping(range) : status;
    }
    note_size(range, planner.decoded_size);
    return is_empty ? VLZ_END : decode_between(range, &first, &last);
}

vlz_status vlz_decode_range(vlz_decoder *decoder, const vlz_source *source, int64_t start,
                            uint64_t length, const vlz_sink *sink, int *clipped)
{
    struct range range = {.decoder = decoder, .asked_start = start, .length = length};
    vlz_status status = VLZ_ERROR_ARGUMENT;
    if (vlz_sink_open(&range.out, decoder, source, sink)) {
        range.source = *source;
        range.source.identity = 0;
        const bool is_done = decode_range(&range) == VLZ_END;
        status = vlz_sink_close(&range.out, is_done ? (vlz_error){.status = VLZ_OK}
                                                    : *vlz_decoder_error(decoder));
    }
    if (clipped != NULL)
        *clipped = range.is_clipped;
    return status;
}
