/* Reads the layout of an undamaged input. */
#include "stream/seek/borrow.h"
#include "stream/seek/layout.h"
#include "stream/seek/reel.h"
#include "stream/seek/walk.h"

static vlz_status walk_streams(vlz_layout *layout)
{
    uint64_t end = layout->info.size;
    do {
        vlz_stream_info stream;
        const struct fault fault = vlz_walk_stream(&layout->cursor, end, &stream);
        if (fault.status != VLZ_OK)
            return vlz_layout_fail(layout, fault);
        const vlz_status status = vlz_layout_add(layout, &stream);
        if (status != VLZ_OK)
            return status;
        end = stream.offset;
    } while (end > 0);
    return VLZ_OK;
}

static bool is_member_at(vlz_layout *layout, uint64_t offset)
{
    return vlz_walk_is_lzip(vlz_cursor_view(&layout->cursor, offset, LZIP_MAGIC_SIZE));
}

static vlz_status sizes_unstated(vlz_layout *layout)
{
    layout->info.stream_count = 0;
    return vlz_layout_fail(layout, fault_at(VLZ_ERROR_NOT_SEEKABLE, 0));
}

static vlz_status walk_members(vlz_layout *layout)
{
    vlz_stream_info member;
    if (!vlz_walk_last_member(&layout->cursor, layout->info.size, &member) ||
        is_member_at(layout, member.offset + member.size))
        return sizes_unstated(layout);
    for (;;) {
        const vlz_status status = vlz_layout_add(layout, &member);
        if (status != VLZ_OK || member.offset == 0)
            return status;
        if (!vlz_walk_member(&layout->cursor, member.offset, &member))
            return sizes_unstated(layout);
    }
}

static vlz_status read_lzma_header(vlz_layout *layout)
{
    const vlz_view view = vlz_cursor_view(&layout->cursor, 0, LZMA_HEADER_SIZE);
    if (view.size < LZMA_HEADER_SIZE)
        return sizes_unstated(layout);
    const struct header header = vlz_lzma_header_parse(view.bytes);
    if (header.fault.status != VLZ_OK || header.payload.decoded_size > VLI_MAX)
        return sizes_unstated(layout);
    return vlz_layout_add(layout, &(vlz_stream_info){.size = layout->info.size,
                                                     .decoded_size = header.payload.decoded_size,
                                                     .block_count = 1});
}

static vlz_status measure_streams(vlz_layout *layout, struct reel *reel)
{
    vlz_decoder *decoder = layout->decoder;
    const bool is_lzip = layout->info.format == VLZ_FORMAT_LZIP;
    uint64_t offset = 0;
    uint64_t decoded = 0;
    for (bool more = true; more;) {
        const struct container_entry entry = {.format = layout->info.format,
                                              .extent = is_lzip ? EXTENT_STREAM : EXTENT_ALL,
                                              .offset = offset,
                                              .streams_before = layout->info.stream_count};
        vlz_decoder_enter(decoder, entry, decoded);
        vlz_status status = vlz_reel_decode_all(reel, &offset);
        if (status != VLZ_END)
            return status;
        more = is_lzip && is_member_at(layout, offset);
        const vlz_stream_info stream = {.offset = entry.offset,
                                        .size = offset - entry.offset,
                                        .padding = more ? 0 : layout->info.size - offset,
                                        .decoded_size = decoder->total_out - decoded,
                                        .block_count = 1,
                                        .check = is_lzip ? VLZ_CHECK_CRC32 : VLZ_CHECK_NONE};
        decoded = decoder->total_out;
        status = vlz_layout_add(layout, &stream);
        if (status != VLZ_OK)
            return status;
    }
    return VLZ_OK;
}

static vlz_status measure(vlz_layout *layout)
{
    struct reel reel;
    vlz_status status = vlz_reel_open(&reel, layout->decoder, &layout->cursor.source, 0);
    if (status == VLZ_OK)
        status = measure_streams(layout, &reel);
    vlz_reel_close(&reel);
    if (status != VLZ_OK)
        layout->decoder->error.written = 0;
    layout->is_measured = true;
    return status;
}

static vlz_status find_streams(vlz_layout *layout)
{
    const vlz_view head = vlz_cursor_view(&layout->cursor, 0, VLZ_DETECT_SIZE);
    const vlz_format found = vlz_detect(head.bytes, head.size);
    vlz_format *format = &layout->info.format;
    if (*format == VLZ_FORMAT_AUTO)
        *format = found;
    if (*format == VLZ_FORMAT_LZMA)
        return read_lzma_header(layout);
    if (*format == VLZ_FORMAT_RAW_LZMA1 || *format == VLZ_FORMAT_RAW_LZMA2)
        return vlz_layout_fail(layout, fault_at(VLZ_ERROR_OPTION, 0));
    if (*format != found || found == VLZ_FORMAT_AUTO)
        return vlz_layout_fail(layout, fault_at(VLZ_ERROR_FORMAT, 0));
    return *format == VLZ_FORMAT_XZ ? walk_streams(layout) : walk_members(layout);
}

vlz_status vlz_layout_survey(vlz_decoder *decoder, const vlz_source *source, bool may_decode,
                             vlz_layout **layout)
{
    *layout = NULL;
    if (!vlz_source_seeks(source))
        return vlz_borrow_fail(decoder, fault_at(VLZ_ERROR_NOT_SEEKABLE, 0));
    vlz_layout *made = vlz_layout_new(decoder, source, decoder->options.format);
    if (made == NULL)
        return decoder->error.status;
    vlz_status status = find_streams(made);
    if (status == VLZ_ERROR_NOT_SEEKABLE && may_decode)
        status = measure(made);
    if (status == VLZ_OK)
        status = vlz_layout_finish(made);
    if (status == VLZ_OK && made->cursor.failed)
        status = vlz_layout_fail(made, fault_none());
    if (status != VLZ_OK) {
        vlz_layout_free(made);
        return status;
    }
    vlz_decoder_reset(decoder);
    *layout = made;
    return VLZ_OK;
}

vlz_status vlz_layout_read(vlz_decoder *decoder, const vlz_source *source, vlz_layout **layout)
{
    if (layout != NULL)
        *layout = NULL;
    if (decoder == NULL)
        return VLZ_ERROR_ARGUMENT;
    if (source == NULL || layout == NULL)
        return vlz_borrow_fail(decoder, fault_at(VLZ_ERROR_ARGUMENT, 0));
    return vlz_layout_survey(decoder, source, true, layout);
}
