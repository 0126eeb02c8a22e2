/* The seekable reader. The first read in a block decodes and verifies all of it. A block of
 * moderate size is kept; a larger one is then decoded again, as the reads advance through it. */
#include <string.h>

#include "stream/seek/borrow.h"
#include "stream/seek/layout.h"
#include "stream/seek/reel.h"

/* Enough for the blocks of xz's presets up to -7, and of plzip's up to -9. */
#define KEPT_MAX (64U << 20)

#define NO_BLOCK UINT64_MAX

struct vlz_reader {
    vlz_layout *layout;
    struct reel reel;
    uint64_t block; /* The one that was verified last, or NO_BLOCK. */

    uint8_t *kept;
    size_t kept_room;
    bool is_kept; /* kept holds all of the block. */

    /* For a block that is not kept: how far the second pass is. */
    bool is_decoding;
    uint64_t offset;
    uint64_t position; /* In the block's data, of view.bytes[0]. */
    vlz_view view;
};

static void drop_kept(vlz_reader *reader)
{
    vlz_memory_release(&reader->layout->decoder->memory, reader->kept, reader->kept_room);
    reader->kept = NULL;
    reader->kept_room = 0;
    reader->is_kept = false;
}

/* The room follows the data that has come, and leaves the decoder all that it may need. */
static bool grow_kept(vlz_reader *reader, size_t used, size_t needed, uint64_t block_size)
{
    vlz_decoder *decoder = reader->layout->decoder;
    const size_t room = (size_t)smaller(block_size, 4 * (uint64_t)needed);
    const uint64_t total =
        decoder->memory.used + room + vlz_memory_for_codec(decoder->container.payload);
    uint8_t *kept =
        total <= decoder->memory.limit ? vlz_memory_allocate(&decoder->memory, room) : NULL;
    if (kept != NULL && used > 0)
        memcpy(kept, reader->kept, used);
    drop_kept(reader);
    if (kept != NULL) {
        reader->kept = kept;
        reader->kept_room = room;
    }
    reader->is_kept = kept != NULL;
    return reader->is_kept;
}

static void keep(vlz_reader *reader, uint64_t block_size)
{
    const size_t used = (size_t)reader->position;
    const size_t needed = used + reader->view.size;
    if (needed <= reader->kept_room || grow_kept(reader, used, needed, block_size))
        memcpy(reader->kept + used, reader->view.bytes, reader->view.size);
}

static void start_pass(vlz_reader *reader, uint64_t index)
{
    vlz_layout_enter(reader->layout, index);
    reader->offset = reader->layout->blocks[index].offset;
    reader->position = 0;
    reader->view = (vlz_view){NULL, 0};
    /* A read that has failed once may succeed now. */
    reader->reel.failed = false;
    reader->reel.end = reader->layout->info.size;
}

static vlz_status advance(vlz_reader *reader)
{
    reader->position += reader->view.size;
    reader->view.size = 0;
    return vlz_reel_decode(&reader->reel, &reader->offset, &reader->view);
}

static vlz_status disagree(vlz_reader *reader, vlz_status of_xz, vlz_status of_lzip,
                           uint64_t claimed, uint64_t found)
{
    const vlz_status status = reader->layout->info.format == VLZ_FORMAT_LZIP ? of_lzip : of_xz;
    vlz_decoder *decoder = reader->layout->decoder;
    const vlz_error error = {.status = status,
                             .offset = reader->offset,
                             .stream = decoder->container.stream,
                             .stored = claimed,
                             .computed = found};
    vlz_borrow_fail(decoder, fault_at(status, 0));
    decoder->error = error;
    return status;
}

static vlz_status verify(vlz_reader *reader, uint64_t index)
{
    const vlz_block_info *block = &reader->layout->blocks[index];
    reader->block = NO_BLOCK;
    reader->is_decoding = false;
    reader->is_kept = true;
    if (block->decoded_size > KEPT_MAX || reader->layout->decoder->memory.limit != VLZ_UNLIMITED) {
        /* This block may need the room for its dictionary. */
        drop_kept(reader);
        reader->is_kept = block->decoded_size <= KEPT_MAX;
    }
    start_pass(reader, index);
    vlz_status status = advance(reader);
    for (; status == VLZ_OK; status = advance(reader)) {
        reader->is_kept &= reader->position + reader->view.size <= block->decoded_size;
        if (reader->is_kept)
            keep(reader, block->decoded_size);
    }
    if (status != VLZ_END)
        return status;
    if (reader->offset - block->offset != block->size)
        return disagree(reader, VLZ_ERROR_INDEX_COMPRESSED, VLZ_ERROR_LZIP_MEMBER_SIZE, block->size,
                        reader->offset - block->offset);
    if (reader->position != block->decoded_size)
        return disagree(reader, VLZ_ERROR_INDEX_DECODED, VLZ_ERROR_LZIP_DATA_SIZE,
                        block->decoded_size, reader->position);
    reader->block = index;
    return VLZ_OK;
}

/* Sets the view to some of the verified block's data, from that position on. */
static vlz_status look_at(vlz_reader *reader, uint64_t position, vlz_view *view)
{
    const uint64_t size = reader->layout->blocks[reader->block].decoded_size;
    if (reader->is_kept) {
        *view = (vlz_view){reader->kept + position, (size_t)(size - position)};
        return VLZ_OK;
    }
    if (!reader->is_decoding || position < reader->position)
        start_pass(reader, reader->block);
    reader->is_decoding = false;
    while (position >= reader->position + reader->view.size) {
        const vlz_status status = advance(reader);
        if (status == VLZ_END) /* The source has changed since the first pass. */
            return vlz_borrow_fail(reader->layout->decoder,
                                   fault_at(VLZ_ERROR_READ, reader->offset));
        if (status != VLZ_OK)
            return status;
    }
    reader->is_decoding = true;
    const size_t at = (size_t)(position - reader->position);
    *view = (vlz_view){reader->view.bytes + at, reader->view.size - at};
    return VLZ_OK;
}

static vlz_status fill(vlz_reader *reader, uint64_t offset, vlz_output *output)
{
    while (output->pos < output->size) {
        const uint64_t index = vlz_layout_find(reader->layout, offset);
        const vlz_block_info *block = vlz_layout_block(reader->layout, index);
        if (block == NULL)
            return VLZ_END;
        vlz_view view = {NULL, 0};
        vlz_status status = index == reader->block ? VLZ_OK : verify(reader, index);
        if (status == VLZ_OK)
            status = look_at(reader, offset - block->decoded_offset, &view);
        if (status != VLZ_OK || view.bytes == NULL)
            return status;
        const size_t count = (size_t)smaller(view.size, output->size - output->pos);
        memcpy(output->bytes + output->pos, view.bytes, count);
        output->pos += count;
        offset += count;
    }
    return VLZ_OK;
}

vlz_status vlz_reader_read(vlz_reader *reader, uint64_t offset, vlz_output *output)
{
    if (reader == NULL || output == NULL || output->pos > output->size ||
        (output->bytes == NULL && output->size > 0))
        return VLZ_ERROR_ARGUMENT;
    vlz_decoder *decoder = reader->layout->decoder;
    const size_t before = output->pos;
    const vlz_status status = fill(reader, offset, output);
    if (status > VLZ_END)
        decoder->error.written = output->pos - before;
    return status;
}

vlz_status vlz_reader_open(vlz_decoder *decoder, const vlz_source *source, vlz_reader **reader)
{
    if (reader == NULL)
        return VLZ_ERROR_ARGUMENT;
    *reader = NULL;
    vlz_layout *layout = NULL;
    vlz_status status = vlz_layout_read(decoder, source, &layout);
    if (status != VLZ_OK)
        return status;
    vlz_reader *made = vlz_borrow_memory(decoder, sizeof *made);
    if (made == NULL) {
        vlz_layout_free(layout);
        return decoder->error.status;
    }
    *made = (vlz_reader){.layout = layout, .block = NO_BLOCK};
    /* No offset depends on the size of the last member. */
    status = vlz_layout_confirm(layout, 0, excess(layout->info.block_count, 1));
    if (status == VLZ_OK)
        status = vlz_reel_open(&made->reel, decoder, source, 0);
    if (status != VLZ_OK) {
        vlz_reader_free(made);
        return status;
    }
    vlz_decoder_reset(decoder);
    *reader = made;
    return VLZ_OK;
}

void vlz_reader_free(vlz_reader *reader)
{
    if (reader == NULL)
        return;
    vlz_layout *layout = reader->layout;
    drop_kept(reader);
    vlz_reel_close(&reader->reel);
    vlz_memory_release(&layout->decoder->memory, reader, sizeof *reader);
    vlz_layout_free(layout);
}

const vlz_layout *vlz_reader_layout(const vlz_reader *reader)
{
    return reader->layout;
}
