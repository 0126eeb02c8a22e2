#include "stream/seek/excerpt.h"

#include <string.h>

#include "digest/crc32.h"
#include "stream/seek/borrow.h"

#define CRC_SIZE 4U

/* A stream's own header, a run of its blocks, and an index and a footer that are made for them.
 * Whole streams need only the middle part. */
struct excerpt {
    const vlz_source *source;
    uint64_t head_offset, head_size;
    uint64_t body_offset, body_size;
    uint8_t *tail;
    size_t tail_size;
};

static int64_t read_excerpt(void *opaque, uint64_t offset, uint8_t *bytes, size_t size)
{
    const struct excerpt *excerpt = opaque;
    const vlz_source *source = excerpt->source;
    if (offset < excerpt->head_size)
        return source->read_at(source->opaque, excerpt->head_offset + offset, bytes,
                               (size_t)smaller(size, excerpt->head_size - offset));
    offset -= excerpt->head_size;
    if (offset < excerpt->body_size)
        return source->read_at(source->opaque, excerpt->body_offset + offset, bytes,
                               (size_t)smaller(size, excerpt->body_size - offset));
    offset -= excerpt->body_size;
    size = (size_t)smaller(size, excess(excerpt->tail_size, offset));
    if (size > 0)
        memcpy(bytes, excerpt->tail + offset, size);
    return (int64_t)size;
}

static size_t put_integer(uint8_t *bytes, size_t at, uint64_t value)
{
    for (; value >= 0x80; value >>= 7)
        bytes[at++] = (uint8_t)(value | 0x80);
    bytes[at] = (uint8_t)value;
    return at + 1;
}

static void put_le32(uint8_t *bytes, uint32_t value)
{
    for (size_t i = 0; i < sizeof value; i++)
        bytes[i] = (uint8_t)(value >> 8 * i);
}

static uint64_t tail_size_max(uint64_t count)
{
    return 1 + (2 * count + 1) * VLI_SIZE_MAX + 3 + CRC_SIZE + XZ_FOOTER_SIZE;
}

/* Writes an index and a footer, and returns their size. */
static size_t put_tail(uint8_t *bytes, const vlz_block_info *blocks, uint64_t count, unsigned check)
{
    bytes[0] = 0;
    size_t size = put_integer(bytes, 1, count);
    for (uint64_t i = 0; i < count; i++) {
        size = put_integer(bytes, size, blocks[i].unpadded_size);
        size = put_integer(bytes, size, blocks[i].decoded_size);
    }
    while (size % 4 != 0)
        bytes[size++] = 0;
    put_le32(bytes + size, vlz_crc32(0, bytes, 0, size));

    uint8_t *footer = bytes + size + CRC_SIZE;
    const uint8_t flags_and_magic[] = {0, (uint8_t)check, 'Y', 'Z'};
    put_le32(footer + XZ_FOOTER_BACKWARD_SIZE_AT, (uint32_t)(size / 4));
    memcpy(footer + XZ_FOOTER_FLAGS_AT, flags_and_magic, sizeof flags_and_magic);
    put_le32(footer, vlz_crc32(0, footer, CRC_SIZE, XZ_FOOTER_SIZE - CRC_SIZE - 2));
    return size + CRC_SIZE + XZ_FOOTER_SIZE;
}

static vlz_status decode(const vlz_layout *layout, struct excerpt *excerpt, uint64_t first,
                         const vlz_sink *sink)
{
    const vlz_source source = {.read_at = read_excerpt,
                               .size = excerpt->head_size + excerpt->body_size + excerpt->tail_size,
                               .opaque = excerpt};
    const vlz_status status = vlz_decode_source(layout->decoder, &source, sink);
    if (status == VLZ_END)
        return status;
    vlz_error *error = &layout->decoder->error;
    const uint64_t stream = layout->blocks[first].stream;
    error->offset = excerpt->body_offset +
                    smaller(excess(error->offset, excerpt->head_size), excerpt->body_size);
    if (error->block != 0)
        error->block += first - layout->streams[stream].first_block;
    if (error->stream != 0)
        error->stream += stream;
    return status;
}

static vlz_status decode_part_of_stream(const vlz_layout *layout, uint64_t first, uint64_t end,
                                        const vlz_sink *sink)
{
    const vlz_block_info *block = &layout->blocks[first];
    const vlz_block_info *last = &layout->blocks[end - 1];
    const vlz_stream_info *stream = &layout->streams[block->stream];
    const uint64_t room = tail_size_max(end - first);
    struct excerpt excerpt = {.source = &layout->cursor.source,
                              .head_offset = stream->offset,
                              .head_size = XZ_HEADER_SIZE,
                              .body_offset = block->offset,
                              .body_size = last->offset + last->size - block->offset,
                              .tail = vlz_borrow_memory(layout->decoder, room)};
    if (excerpt.tail == NULL)
        return layout->decoder->error.status;
    excerpt.tail_size = put_tail(excerpt.tail, block, end - first, stream->check);
    const vlz_status status = decode(layout, &excerpt, first, sink);
    vlz_memory_release(&layout->decoder->memory, excerpt.tail, (size_t)room);
    return status;
}

static const vlz_stream_info *stream_of(const vlz_layout *layout, uint64_t block)
{
    return &layout->streams[layout->blocks[block].stream];
}

static vlz_status decode_whole_streams(const vlz_layout *layout, uint64_t first, uint64_t end,
                                       const vlz_sink *sink)
{
    const vlz_stream_info *last = stream_of(layout, end - 1);
    struct excerpt excerpt = {.source = &layout->cursor.source,
                              .body_offset = stream_of(layout, first)->offset};
    excerpt.body_size = last->offset + last->size - excerpt.body_offset;
    const vlz_status status = decode(layout, &excerpt, first, sink);
    /* The decoder takes what is not an .lz member for trailing data, but here a trailer claims it. */
    const uint64_t size = last->decoded_offset + last->decoded_size;
    const uint64_t claimed = size - layout->blocks[first].decoded_offset;
    const uint64_t found = layout->decoder->total_out;
    if (status == VLZ_END && found != claimed)
        return vlz_borrow_fail(
            layout->decoder, fault_values(VLZ_ERROR_LZIP_DATA_SIZE, last->offset, claimed, found));
    return status;
}

vlz_status vlz_excerpt_decode(const vlz_layout *layout, uint64_t first, uint64_t end,
                              const vlz_sink *sink)
{
    struct container *container = &layout->decoder->container;
    uint32_t unknown_check = 0;
    vlz_status status = VLZ_END;
    while (first < end && status == VLZ_END) {
        const vlz_stream_info *stream = stream_of(layout, first);
        const vlz_stream_info *last = stream_of(layout, end - 1);
        uint64_t next = stream->first_block + stream->block_count;
        if (first > stream->first_block || next > end) {
            next = smaller(next, end);
            status = decode_part_of_stream(layout, first, next, sink);
        } else {
            next = last->first_block + last->block_count == end ? end : last->first_block;
            status = decode_whole_streams(layout, first, next, sink);
        }
        first = next;
        if (container->unknown_check != 0)
            unknown_check = container->unknown_check;
    }
    container->unknown_check = unknown_check;
    return status;
}
