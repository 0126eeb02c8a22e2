/* The seekable reader. The first read in a block decodes and verifies all of it. A block of
 * moderate size is kept; a larger one is then decoded again, as the reads advance through it. */
#include <string.h>

#include "seek/failure.h"
#include "seek/layout.h"
#include "seek/limited_sink.h"
#include "seek/lzip_sizes.h"
#include "seek/pinned_source.h"

/* Enough for the blocks of xz's presets up to -7, and of plzip's up to -9. */
#define KEPT_MAX (64U << 20)

#define NO_BLOCK UINT64_MAX

struct vlz_reader {
    vlz_layout *layout;
    struct pinned_source pinned;
    vlz_source block_source;
    struct source_buffer input;
    uint64_t confirmed; /* The sizes of the blocks before this one are beyond doubt. */
    uint64_t block;     /* The one that was verified last, or NO_BLOCK. */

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
    vlz_memory_release(vlz_decoder_memory(reader->layout->decoder), reader->kept,
                       reader->kept_room);
    reader->kept = NULL;
    reader->kept_room = 0;
    reader->is_kept = false;
}

/* The room follows the data that has come, and leaves the decoder all that it may need. */
static bool grow_kept(vlz_reader *reader, size_t used, size_t needed, uint64_t block_size)
{
    vlz_decoder *decoder = reader->layout->decoder;
    const size_t room = (size_t)smaller(block_size, 4 * (uint64_t)needed);
    struct memory *memory = vlz_decoder_memory(decoder);
    const uint64_t total =
        memory->used + room + vlz_decoder_memory_needed(vlz_decoder_stream(decoder)->payload);
    uint8_t *kept = total <= memory->limit ? vlz_decoder_allocate(decoder, room) : NULL;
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
    vlz_buffer_attach(&reader->input, &reader->block_source);
}

static vlz_status advance(vlz_reader *reader)
{
    reader->position += reader->view.size;
    reader->view.size = 0;
    return vlz_buffer_decode(&reader->input, reader->layout->decoder, &reader->offset,
                             &reader->view);
}

static vlz_status disagree(vlz_reader *reader, vlz_status of_xz, vlz_status of_lzip,
                           uint64_t claimed, uint64_t found)
{
    const vlz_status status = reader->layout->info.format == VLZ_FORMAT_LZIP ? of_lzip : of_xz;
    vlz_decoder *decoder = reader->layout->decoder;
    const vlz_error error = {.status = status,
                             .offset = reader->offset,
                             .stream = vlz_decoder_container(decoder)->streams,
                             .stored = claimed,
                             .computed = found};
    return vlz_decoder_report(decoder, error);
}

/* Its offset rests on the sizes of the members before it. */
static vlz_status confirm_offset(vlz_reader *reader, uint64_t index)
{
    vlz_layout *layout = reader->layout;
    const vlz_block_info *block = &layout->blocks[index];
    vlz_status status = VLZ_OK;
    if (reader->confirmed < index) {
        const vlz_block_info *first = &layout->blocks[reader->confirmed];
        const struct member_span span = {first->offset, block->offset, reader->confirmed,
                                         index - reader->confirmed,
                                         block->decoded_offset - first->decoded_offset};
        status = vlz_confirm_sizes(layout->decoder, reader->pinned.source, span);
    }
    if (status == VLZ_OK)
        reader->confirmed = larger(reader->confirmed, index + 1);
    return status;
}

static vlz_status try_verify(vlz_reader *reader, uint64_t index, bool may_keep)
{
    const vlz_block_info *block = &reader->layout->blocks[index];
    reader->block = NO_BLOCK;
    reader->is_decoding = false;
    if (!may_keep || vlz_decoder_memory(reader->layout->decoder)->limit != VLZ_UNLIMITED)
        drop_kept(reader);
    reader->is_kept = may_keep;
    if (!vlz_pin(&reader->pinned, block->offset, block->size, &reader->block_source))
        return fail_with(reader->layout->decoder, fault_at(VLZ_ERROR_NO_MEMORY, block->offset));
    start_pass(reader, index);
    vlz_status status = advance(reader);
    for (; status == VLZ_OK; status = advance(reader)) {
        reader->is_kept &= reader->position + reader->view.size <= block->decoded_size;
        if (reader->is_kept)
            keep(reader, block->decoded_size);
    }
    if (status == VLZ_ERROR_TRUNCATED && reader->offset < reader->layout->info.size)
        return disagree(reader, VLZ_ERROR_INDEX_MISMATCH, VLZ_ERROR_LZIP_MEMBER_SIZE, 0, 0);
    if (status != VLZ_END)
        return status;
    if (reader->offset - block->offset != block->size)
        return disagree(reader, VLZ_ERROR_INDEX_COMPRESSED, VLZ_ERROR_LZIP_MEMBER_SIZE, block->size,
                        reader->offset - block->offset);
    if (reader->position != block->decoded_size)
        return disagree(reader, VLZ_ERROR_INDEX_DECODED, VLZ_ERROR_LZIP_DATA_SIZE,
                        block->decoded_size, reader->position);
    status = confirm_offset(reader, index);
    reader->block = status == VLZ_OK ? index : NO_BLOCK;
    return status;
}

/* Keeping a block must not cost the memory that a dictionary needs. */
static vlz_status verify(vlz_reader *reader, uint64_t index)
{
    const vlz_status status =
        try_verify(reader, index, reader->layout->blocks[index].decoded_size <= KEPT_MAX);
    const bool lacks_memory = status == VLZ_ERROR_NO_MEMORY || status == VLZ_ERROR_MEMORY_LIMIT;
    return lacks_memory && reader->kept != NULL ? try_verify(reader, index, false) : status;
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
        if (status != VLZ_OK)
            return status;
    }
    reader->is_decoding = true;
    const size_t at = (size_t)(position - reader->position);
    *view = (vlz_view){reader->view.bytes + at, reader->view.size - at};
    return VLZ_OK;
}

/* That the data ends rests on all the sizes. */
static vlz_status confirm_end(vlz_reader *reader)
{
    const vlz_layout_info *info = &reader->layout->info;
    vlz_status status = VLZ_OK;
    if (reader->confirmed < info->block_count)
        status = verify(reader, info->block_count - 1);
    return status == VLZ_OK ? VLZ_END : status;
}

static vlz_status fill(vlz_reader *reader, uint64_t offset, vlz_output *output)
{
    while (output->pos < output->size) {
        const uint64_t index = vlz_layout_find(reader->layout, offset);
        const vlz_block_info *block = vlz_layout_block(reader->layout, index);
        if (block == NULL)
            return confirm_end(reader);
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
    const uint64_t limit = vlz_swap_output_limit(decoder, VLZ_UNLIMITED);
    vlz_output allowed = {output->bytes, before + (size_t)smaller(output->size - before, limit),
                          before};
    vlz_status status = fill(reader, offset, &allowed);
    vlz_swap_output_limit(decoder, limit);
    output->pos = allowed.pos;
    if (status == VLZ_OK && output->pos < output->size) {
        const bool has_more = offset + (output->pos - before) < reader->layout->info.decoded_size;
        status =
            has_more
                ? fail_with(decoder, fault_values(VLZ_ERROR_OUTPUT_LIMIT, reader->offset, limit, 0))
                : VLZ_END;
    }
    if (status <= VLZ_END)
        return status;
    vlz_error error = *vlz_decoder_error(decoder);
    error.written = output->pos - before;
    reader->is_decoding = false;
    return vlz_decoder_report(decoder, error);
}

vlz_status vlz_reader_open(vlz_decoder *decoder, const vlz_source *source, vlz_reader **reader)
{
    if (reader == NULL)
        return VLZ_ERROR_ARGUMENT;
    *reader = NULL;
    if (decoder == NULL)
        return VLZ_ERROR_ARGUMENT;
    vlz_layout *layout = NULL;
    const uint64_t limit = vlz_swap_output_limit(decoder, VLZ_UNLIMITED);
    const vlz_status status = vlz_layout_read(decoder, source, &layout);
    vlz_swap_output_limit(decoder, limit);
    if (status != VLZ_OK)
        return status;
    vlz_reader *made = vlz_layout_allocate(decoder, sizeof *made);
    if (made == NULL) {
        vlz_layout_free(layout);
        return vlz_decoder_error(decoder)->status;
    }
    const bool has_doubts = layout->info.format == VLZ_FORMAT_LZIP && !layout->is_measured &&
                            !vlz_decoder_options(decoder)->trust_trailers;
    *made = (vlz_reader){.layout = layout,
                         .pinned = {.decoder = decoder, .source = *source},
                         .confirmed = has_doubts ? 0 : NO_BLOCK,
                         .block = NO_BLOCK};
    if (!vlz_buffer_open(&made->input, decoder, source, SOURCE_READ_MAX)) {
        vlz_reader_free(made);
        return fail_with(decoder, fault_at(VLZ_ERROR_NO_MEMORY, 0));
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
    vlz_unpin(&reader->pinned);
    vlz_buffer_close(&reader->input);
    vlz_memory_release(vlz_decoder_memory(layout->decoder), reader, sizeof *reader);
    vlz_layout_free(layout);
}

const vlz_layout *vlz_reader_layout(const vlz_reader *reader)
{
    return reader->layout;
}
