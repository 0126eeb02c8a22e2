#include "seek/range_plan.h"

#include "core/cpu.h"
#include "seek/walk.h"

bool vlz_planner_open(struct range_planner *p, vlz_decoder *decoder, const vlz_source *source)
{
    const struct decoder_options *options = vlz_decoder_options(decoder);
    p->decoder = decoder;
    p->stream_count = p->decoded_size = 0;
    vlz_cursor_init(&p->cursor, source);
    if (source->read_at == NULL || options->single_stream)
        return false;
    const vlz_view head = vlz_cursor_view(&p->cursor, 0, VLZ_DETECT_SIZE);
    p->format = vlz_detect(head.bytes, head.size);
    if ((p->format != VLZ_FORMAT_XZ && p->format != VLZ_FORMAT_LZIP) ||
        (options->format != VLZ_FORMAT_AUTO && options->format != p->format))
        return false;

    for (vlz_stream_info stream = {.offset = source->size}; stream.offset > 0; p->stream_count++) {
        if (vlz_walk_back(&p->cursor, p->format, stream.offset, &stream).status != VLZ_OK ||
            stream.decoded_size > VLI_MAX - p->decoded_size)
            return false;
        p->decoded_size += stream.decoded_size;
    }
    return !p->cursor.failed;
}

/* Walks back from the edge's stream to the one that holds that decoded byte. */
static bool find_stream(struct range_planner *p, struct range_edge *edge, uint64_t decoded_offset)
{
    while (edge->stream.decoded_offset > decoded_offset) {
        const uint64_t end = edge->stream.decoded_offset;
        if (edge->streams_before-- == 0 ||
            vlz_walk_back(&p->cursor, p->format, edge->stream.offset, &edge->stream).status !=
                VLZ_OK ||
            edge->stream.decoded_size > end)
            return false;
        edge->stream.decoded_offset = end - edge->stream.decoded_size;
    }
    return true;
}

struct block_search {
    struct range_edge *edge;
    uint64_t decoded_offset;
    bool is_past; /* Whether the edge lies after the block that holds that byte, or before it. */
    bool is_found;
};

static void skip_record(void *opaque, struct index_record record)
{
    struct block_search *search = opaque;
    struct range_edge *edge = search->edge;
    if (search->is_found)
        return;
    search->is_found = edge->decoded_offset + record.decoded_size > search->decoded_offset;
    if (search->is_found && !search->is_past)
        return;
    vlz_container_skip_block(&edge->container, record);
    edge->decoded_offset += record.decoded_size;
}

static bool place_edge(struct range_planner *p, struct range_edge *edge, uint64_t decoded_offset,
                       bool is_past)
{
    const vlz_stream_info *stream = &edge->stream;
    const bool skips_member = p->format == VLZ_FORMAT_LZIP && is_past;
    struct container_entry entry = vlz_options_entry(vlz_decoder_options(p->decoder));
    entry.format = p->format;
    entry.offset = stream->offset + (skips_member ? stream->size : 0);
    entry.streams_before = edge->streams_before + (skips_member ? 1 : 0);
    edge->decoded_offset = stream->decoded_offset + (skips_member ? stream->decoded_size : 0);
    vlz_container_start(&edge->container, entry, vlz_cpu_features());
    if (p->format == VLZ_FORMAT_LZIP)
        return true;

    const uint8_t *header = vlz_cursor_ahead(&p->cursor, stream->offset, XZ_HEADER_SIZE);
    vlz_container_read(&edge->container, header, 0, XZ_HEADER_SIZE, false);
    struct block_search search = {edge, decoded_offset, is_past, false};
    return vlz_container_is_between(&edge->container) &&
           vlz_walk_records(&p->cursor, stream, skip_record, &search);
}

bool vlz_planner_find(struct range_planner *p, uint64_t start, uint64_t end,
                      struct range_edge *first, struct range_edge *last)
{
    last->stream =
        (vlz_stream_info){.offset = p->cursor.source.size, .decoded_offset = p->decoded_size};
    last->streams_before = p->stream_count;
    if (!find_stream(p, last, end - 1))
        return false;
    first->stream = last->stream;
    first->streams_before = last->streams_before;
    return find_stream(p, first, start) && place_edge(p, first, start, false) &&
           place_edge(p, last, end - 1, true) && !p->cursor.failed;
}
