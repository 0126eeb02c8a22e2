/* Finds the streams of an input: from its end where it states its sizes, and otherwise by decoding. */
#include "seek/failure.h"
#include "seek/layout.h"
#include "seek/walk.h"
#include "source/buffer.h"

/* Starts over, with the streams that end at `end`. What follows counts as the last one's padding. */
static vlz_status walk_streams(vlz_layout *layout, uint64_t end)
{
    vlz_stream_info stream = {.offset = end};
    vlz_status status = VLZ_OK;
    layout->info.stream_count = 0;
    do {
        const struct fault fault =
            vlz_walk_back(&layout->cursor, layout->info.format, stream.offset, &stream);
        status = fault.status != VLZ_OK ? vlz_layout_fail(layout, fault)
                                        : vlz_layout_add(layout, &stream);
    } while (status == VLZ_OK && stream.offset > 0);
    if (status == VLZ_OK)
        layout->streams[0].padding += layout->info.size - end;
    return status;
}

/* Decodes the next member, or all the streams of another format, and describes it. */
static vlz_status measure_stream(vlz_layout *layout, struct source_buffer *input,
                                 vlz_stream_info *stream)
{
    vlz_decoder *decoder = layout->decoder;
    const bool is_lzip = layout->info.format == VLZ_FORMAT_LZIP;
    struct container_entry entry = vlz_options_entry(vlz_decoder_options(decoder));
    entry.format = layout->info.format;
    entry.extent = is_lzip ? EXTENT_STREAM : EXTENT_ALL;
    entry.offset = stream->offset + stream->size;
    entry.streams_before = layout->info.stream_count;
    const uint64_t before = stream->decoded_offset + stream->decoded_size;
    vlz_decoder_enter(decoder, entry, before);

    uint64_t end = entry.offset;
    vlz_status status = VLZ_OK;
    for (vlz_view view; status == VLZ_OK;)
        status = vlz_buffer_decode(input, decoder, &end, &view);
    if (status == VLZ_END)
        end -= vlz_decoder_get(decoder, VLZ_INFO_TRAILING_IN);
    const bool is_last = !is_lzip || !vlz_walk_starts_member(&layout->cursor, end);
    *stream =
        (vlz_stream_info){.offset = entry.offset,
                          .size = end - entry.offset,
                          .padding = is_last ? layout->info.size - end : 0,
                          .decoded_offset = before,
                          .decoded_size = vlz_decoder_get(decoder, VLZ_INFO_TOTAL_OUT) - before,
                          .block_count = 1,
                          .check = is_lzip ? VLZ_CHECK_CRC32 : VLZ_CHECK_NONE};
    return status == VLZ_END ? vlz_layout_add(layout, stream) : status;
}

static vlz_status measure(vlz_layout *layout)
{
    vlz_decoder *decoder = layout->decoder;
    struct source_buffer input;
    vlz_stream_info stream = {0};
    layout->info.stream_count = 0;
    layout->is_measured = true;
    if (!vlz_buffer_open(&input, decoder, &layout->cursor.source, SOURCE_READ_MAX))
        return fail_with(decoder, fault_at(VLZ_ERROR_NO_MEMORY, 0));
    vlz_status status = VLZ_OK;
    do
        status = measure_stream(layout, &input, &stream);
    while (status == VLZ_OK && stream.offset + stream.size + stream.padding < layout->info.size);
    vlz_buffer_close(&input);
    if (status == VLZ_OK)
        return status;
    vlz_error error = *vlz_decoder_error(decoder);
    error.written = 0;
    return vlz_decoder_report(decoder, error);
}

static vlz_status walk_before(vlz_layout *layout, uint64_t trailing)
{
    return walk_streams(layout, vlz_cursor_before_zeros(&layout->cursor, trailing));
}

/* A footer near the end shows where trailing data may start. Failing that, only decoding does. */
static vlz_status find_xz_streams(vlz_layout *layout)
{
    const vlz_decoder *decoder = layout->decoder;
    vlz_status status = walk_streams(layout, layout->info.size);
    if (!vlz_decoder_options(decoder)->ignore_trailing)
        return status;
    if (status == VLZ_ERROR_TRAILING_GARBAGE)
        status = walk_before(layout, vlz_decoder_error(decoder)->offset);
    if (is_damage(status) && (status = measure(layout)) == VLZ_OK)
        status = walk_before(layout, layout->streams[0].size);
    return status;
}

/* Refuses data after the last member where ordinary decoding does. */
static vlz_status scan_trailing(vlz_layout *layout)
{
    const vlz_layout_info *info = &layout->info;
    const uint64_t start = info->size - info->padding;
    struct lzip_trailing trailing = {0};
    for (uint64_t at = start; at < info->size && !trailing.shows_member;) {
        const vlz_view view = vlz_cursor_view(&layout->cursor, at, CURSOR_SIZE);
        at += vlz_lzip_trailing_read(&trailing, view.bytes, 0, view.size);
    }
    return trailing.shows_member ? vlz_layout_fail(layout, fault_at(VLZ_ERROR_LZIP_MAGIC, start))
                                 : VLZ_OK;
}

static vlz_status find_streams(vlz_layout *layout)
{
    const vlz_view head = vlz_cursor_view(&layout->cursor, 0, VLZ_DETECT_SIZE);
    const vlz_format found = vlz_detect(head.bytes, head.size);
    vlz_format *format = &layout->info.format;
    if (*format == VLZ_FORMAT_AUTO)
        *format = found;
    /* A .lzma header tells neither where its stream ends nor whether another follows. */
    if (*format == VLZ_FORMAT_LZMA)
        return measure(layout);
    if (*format == VLZ_FORMAT_RAW_LZMA1 || *format == VLZ_FORMAT_RAW_LZMA2)
        return vlz_layout_fail(layout, fault_at(VLZ_ERROR_OPTION, 0));
    if (*format != found || found == VLZ_FORMAT_AUTO)
        return vlz_layout_fail(layout, fault_at(VLZ_ERROR_FORMAT, 0));
    if (*format == VLZ_FORMAT_XZ)
        return find_xz_streams(layout);
    const vlz_status status = walk_streams(layout, layout->info.size);
    return status == VLZ_ERROR_NOT_SEEKABLE ? measure(layout) : status;
}

static vlz_status read_layout(vlz_decoder *decoder, const vlz_source *source, bool lists_blocks,
                              vlz_layout **layout)
{
    if (layout != NULL)
        *layout = NULL;
    if (decoder == NULL)
        return VLZ_ERROR_ARGUMENT;
    if (source == NULL || layout == NULL)
        return fail_with(decoder, fault_at(VLZ_ERROR_ARGUMENT, 0));
    if (!vlz_source_seeks(source))
        return fail_with(decoder, fault_at(VLZ_ERROR_NOT_SEEKABLE, 0));
    const struct decoder_options *options = vlz_decoder_options(decoder);
    vlz_layout *made = vlz_layout_new(decoder, source, options->format);
    if (made == NULL)
        return vlz_decoder_error(decoder)->status;
    vlz_status status = find_streams(made);
    if (status == VLZ_OK)
        status = vlz_layout_finish(made, lists_blocks);
    if (status == VLZ_OK && made->info.format == VLZ_FORMAT_LZIP &&
        vlz_options_entry(options).trailing == TRAILING_SCANNED)
        status = scan_trailing(made);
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
    return read_layout(decoder, source, true, layout);
}

vlz_status vlz_layout_read_streams(vlz_decoder *decoder, const vlz_source *source,
                                   vlz_layout **layout)
{
    return read_layout(decoder, source, false, layout);
}
