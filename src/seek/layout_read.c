#include "seek/layout_read.h"

#include "parallel/source_buffer.h"
#include "seek/failure.h"
#include "seek/walk.h"

static vlz_status sizes_unstated(vlz_layout *layout)
{
    return vlz_layout_fail(layout, fault_at(VLZ_ERROR_NOT_SEEKABLE, 0));
}

static vlz_status walk_streams(vlz_layout *layout)
{
    vlz_stream_info stream = {.offset = layout->info.size};
    vlz_status status = VLZ_OK;
    do {
        const struct fault fault =
            vlz_walk_back(&layout->cursor, layout->info.format, stream.offset, &stream);
        status = fault.status != VLZ_OK ? vlz_layout_fail(layout, fault)
                                        : vlz_layout_add(layout, &stream);
    } while (status == VLZ_OK && stream.offset > 0);
    return status;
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

/* Decodes the next member, or all of .lzma, and describes it. */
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
    return walk_streams(layout);
}

vlz_status vlz_layout_load(vlz_decoder *decoder, const vlz_source *source, bool doubts_trailers,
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
    vlz_layout *made = vlz_layout_new(decoder, source, vlz_decoder_options(decoder)->format);
    if (made == NULL)
        return vlz_decoder_error(decoder)->status;
    vlz_status status = find_streams(made);
    if (status == VLZ_ERROR_NOT_SEEKABLE ||
        (status == VLZ_OK && doubts_trailers && made->info.format == VLZ_FORMAT_LZIP &&
         vlz_walk_is_in_doubt(&made->cursor, source->size)))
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
    return vlz_layout_load(decoder, source, false, layout);
}
