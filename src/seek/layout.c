#include "seek/layout.h"

#include <string.h>

#include "decoder/driver.h"
#include "seek/failure.h"
#include "seek/walk.h"

void *vlz_layout_allocate(vlz_decoder *decoder, uint64_t size)
{
    struct memory *memory = vlz_decoder_memory(decoder);
    void *bytes = size <= INPUT_SIZE_MAX ? vlz_decoder_allocate(decoder, (size_t)size) : NULL;
    if (bytes != NULL)
        return bytes;
    const uint64_t needed = memory->used + size;
    if (needed > memory->limit)
        fail_with(decoder, fault_values(VLZ_ERROR_MEMORY_LIMIT, 0, memory->limit, needed));
    else
        fail_with(decoder, fault_at(VLZ_ERROR_NO_MEMORY, 0));
    return NULL;
}

vlz_layout *vlz_layout_new(vlz_decoder *decoder, const vlz_source *source, vlz_format format)
{
    vlz_layout *layout = vlz_layout_allocate(decoder, sizeof *layout);
    if (layout != NULL) {
        *layout =
            (vlz_layout){.decoder = decoder, .info = {.format = format, .size = source->size}};
        vlz_cursor_init(&layout->cursor, source);
    }
    return layout;
}

void vlz_layout_free(vlz_layout *layout)
{
    if (layout == NULL)
        return;
    struct memory *memory = vlz_decoder_memory(layout->decoder);
    vlz_memory_release(memory, layout->streams, layout->stream_room * sizeof *layout->streams);
    vlz_memory_release(memory, layout->blocks, layout->block_room * sizeof *layout->blocks);
    vlz_memory_release(memory, layout, sizeof *layout);
}

vlz_status vlz_layout_fail(vlz_layout *layout, struct fault fault)
{
    if (layout->cursor.failed)
        fault = fault_at(VLZ_ERROR_READ, layout->cursor.start);
    return fail_with(layout->decoder, fault);
}

vlz_status vlz_layout_add(vlz_layout *layout, const vlz_stream_info *stream)
{
    const size_t room = layout->stream_room;
    if (layout->info.stream_count == room) {
        const size_t grown = room + room / 2 + 1;
        vlz_stream_info *streams =
            vlz_layout_allocate(layout->decoder, (uint64_t)grown * sizeof *streams);
        if (streams == NULL)
            return vlz_decoder_error(layout->decoder)->status;
        if (room > 0)
            memcpy(streams, layout->streams, room * sizeof *streams);
        vlz_memory_release(vlz_decoder_memory(layout->decoder), layout->streams,
                           room * sizeof *streams);
        layout->streams = streams;
        layout->stream_room = grown;
    }
    layout->streams[layout->info.stream_count++] = *stream;
    return VLZ_OK;
}

static void put_in_order(vlz_stream_info *streams, size_t count)
{
    if (count < 2 || streams[0].offset < streams[1].offset)
        return;
    for (size_t i = 0; i < count / 2; i++) {
        const vlz_stream_info stream = streams[i];
        streams[i] = streams[count - 1 - i];
        streams[count - 1 - i] = stream;
    }
}

static vlz_status add_up(vlz_layout *layout)
{
    vlz_layout_info *info = &layout->info;
    for (size_t i = 0; i < info->stream_count; i++) {
        vlz_stream_info *stream = &layout->streams[i];
        if (stream->decoded_size > VLI_MAX - info->decoded_size)
            return vlz_layout_fail(layout, fault_at(VLZ_ERROR_INDEX_RECORD, stream->offset));
        stream->decoded_offset = info->decoded_size;
        stream->first_block = info->block_count;
        info->decoded_size += stream->decoded_size;
        info->block_count += stream->block_count;
        info->padding += stream->padding;
        info->checks |= UINT32_C(1) << stream->check;
    }
    return VLZ_OK;
}

struct block_list {
    vlz_block_info *next;
    uint64_t room;
};

static void list_record(void *opaque, struct index_record record)
{
    struct block_list *list = opaque;
    if (list->room == 0)
        return;
    list->room--;
    *list->next++ = (vlz_block_info){.size = XZ_PADDED(record.unpadded_size),
                                     .unpadded_size = record.unpadded_size,
                                     .decoded_size = record.decoded_size};
}

static bool list_blocks(vlz_layout *layout, size_t index)
{
    const vlz_stream_info *stream = &layout->streams[index];
    if (stream->block_count == 0)
        return true;
    vlz_block_info *blocks = layout->blocks + stream->first_block;
    uint64_t offset = stream->offset;
    if (layout->info.format == VLZ_FORMAT_XZ) {
        offset += XZ_HEADER_SIZE;
        if (!vlz_walk_records(&layout->cursor, stream, list_record,
                              &(struct block_list){blocks, stream->block_count}))
            return false;
    } else {
        blocks[0] = (vlz_block_info){.size = stream->size,
                                     .unpadded_size = stream->size,
                                     .decoded_size = stream->decoded_size};
    }
    uint64_t decoded_offset = stream->decoded_offset;
    for (size_t i = 0; i < stream->block_count; i++) {
        blocks[i].stream = index;
        blocks[i].offset = offset;
        blocks[i].decoded_offset = decoded_offset;
        offset += blocks[i].size;
        decoded_offset += blocks[i].decoded_size;
    }
    return true;
}

vlz_status vlz_layout_finish(vlz_layout *layout, bool lists_blocks)
{
    put_in_order(layout->streams, (size_t)layout->info.stream_count);
    const vlz_status status = add_up(layout);
    /* The count is no mere claim: each record has been read, and each block fits in the input. */
    const uint64_t count = layout->info.block_count;
    if (status != VLZ_OK || count == 0 || !lists_blocks)
        return status;
    layout->blocks = vlz_layout_allocate(layout->decoder, count * sizeof *layout->blocks);
    if (layout->blocks == NULL)
        return vlz_decoder_error(layout->decoder)->status;
    layout->block_room = (size_t)count;
    for (size_t i = 0; i < layout->info.stream_count; i++) {
        if (!list_blocks(layout, i))
            return vlz_layout_fail(layout, fault_at(VLZ_ERROR_READ, layout->streams[i].offset));
    }
    return VLZ_OK;
}

const vlz_layout_info *vlz_layout_summary(const vlz_layout *layout)
{
    return &layout->info;
}

const vlz_stream_info *vlz_layout_stream(const vlz_layout *layout, uint64_t index)
{
    return index < layout->info.stream_count ? &layout->streams[index] : NULL;
}

const vlz_block_info *vlz_layout_block(const vlz_layout *layout, uint64_t index)
{
    return index < layout->block_room ? &layout->blocks[index] : NULL;
}

uint64_t vlz_layout_find(const vlz_layout *layout, uint64_t decoded_offset)
{
    uint64_t high = layout->info.block_count;
    uint64_t low = layout->blocks != NULL ? 0 : high;
    while (low < high) {
        const uint64_t middle = low + (high - low) / 2;
        const vlz_block_info *block = &layout->blocks[middle];
        if (block->decoded_offset + block->decoded_size <= decoded_offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void vlz_layout_enter(const vlz_layout *layout, uint64_t index)
{
    const vlz_block_info *block = &layout->blocks[index];
    const vlz_stream_info *stream = &layout->streams[block->stream];
    const vlz_format format = layout->info.format;
    struct container_entry entry = vlz_options_entry(vlz_decoder_options(layout->decoder));
    entry.format = format;
    entry.extent = format == VLZ_FORMAT_LZMA ? EXTENT_ALL : EXTENT_STREAM;
    entry.offset = block->offset;
    entry.streams_before = block->stream;
    if (format == VLZ_FORMAT_XZ) {
        entry.extent = EXTENT_BLOCK;
        entry.place = PLACE_XZ_BLOCK;
        entry.blocks_before = index - stream->first_block;
        entry.check = stream->check;
    }
    vlz_decoder_enter(layout->decoder, entry, 0);
}
