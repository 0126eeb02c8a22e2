/* The public call of salvage: finds the format, and runs its steps. */
#include "salvage/state.h"
#include "seek/walk.h"

/* How much of what seems to be .lzma is searched for the headers of the other formats. */
#define HEAD_SIZE 32768U

/* Reads to the end, to say how much input is left over. */
static uint64_t input_size(struct rescue *rescue, uint64_t offset)
{
    while (rescue->input.end == VLZ_UNKNOWN && !rescue->input.failed)
        offset += rescue_view(rescue, offset, 1).size;
    return rescue->input.end;
}

/* .lzma and raw data have no place to resume at. Returns false if the input only looked like .lzma,
 * as the zeroed start of any file does. */
static bool rescue_unframed(struct rescue *rescue, uint64_t decoded_size)
{
    const struct decoder_options *options = vlz_decoder_options(rescue->decoder);
    struct attempt attempt = {
        .entry = {.format = rescue->format,
                  .extent = options->single_stream ? EXTENT_STREAM : EXTENT_ALL}};
    if (!vlz_rescue_attempt(rescue, &attempt))
        return true;
    if (attempt.status == VLZ_END) {
        vlz_rescue_report_data(rescue, &attempt, attempt.end, false);
        return true;
    }
    if (attempt.written == 0 && options->format == VLZ_FORMAT_AUTO && rescue_earliest(rescue) == 0)
        return false;
    vlz_rescue_report_failure(rescue, &attempt, input_size(rescue, attempt.end), decoded_size);
    return true;
}

/* .lzma has no magic, so the damaged header of another format can pass for it. */
static vlz_format detect(struct rescue *rescue, vlz_view head)
{
    const size_t size = (size_t)smaller(head.size, HEAD_SIZE);
    const vlz_format format = vlz_detect(head.bytes, (size_t)smaller(size, VLZ_DETECT_SIZE));
    if (format != VLZ_FORMAT_LZMA)
        return format;
    if (vlz_scan_first(head.bytes, size, size, SCAN_XZ_BLOCK | SCAN_LZIP_HEADER) < size)
        return VLZ_FORMAT_AUTO;
    if (rescue->input.source.read_at == NULL)
        return format;
    struct cursor cursor;
    vlz_stream_info last;
    const uint64_t end = rescue->input.source.size;
    vlz_cursor_init(&cursor, &rescue->input.source);
    const bool has_end = vlz_cursor_is_at(&cursor, excess(end, XZ_FOOTER_SIZE), SCAN_XZ_FOOTER) ||
                         vlz_walk_trailer(&cursor, end, &last);
    rescue->input.failed |= cursor.failed;
    return has_end ? VLZ_FORMAT_AUTO : format;
}

static void rescue_all(struct rescue *rescue)
{
    const vlz_view head = rescue_view(rescue, 0, HEAD_SIZE);
    if (rescue->format == VLZ_FORMAT_AUTO)
        rescue->format = detect(rescue, head);
    if (rescue->format == VLZ_FORMAT_LZMA || rescue->format >= VLZ_FORMAT_RAW_LZMA1) {
        uint64_t decoded_size = VLZ_UNKNOWN;
        if (rescue->format == VLZ_FORMAT_LZMA && head.size >= LZMA_HEADER_SIZE) {
            const struct header header = vlz_lzma_header_parse(head.bytes);
            decoded_size =
                header.fault.status == VLZ_OK ? header.payload.decoded_size : VLZ_UNKNOWN;
        }
        if (rescue_unframed(rescue, decoded_size))
            return;
        rescue->format = VLZ_FORMAT_AUTO;
    }
    vlz_rescue_map(rescue);
    rescue->expected = rescue->format == VLZ_FORMAT_LZIP ? EXPECT_MEMBER : EXPECT_STREAM;
    while (rescue->expected != EXPECT_NOTHING && vlz_rescue_goes_on(rescue)) {
        if (rescue->expected == EXPECT_STREAM)
            vlz_rescue_stream(rescue);
        else if (rescue->expected == EXPECT_BLOCK)
            vlz_rescue_block(rescue);
        else
            vlz_rescue_member(rescue);
    }
}

static vlz_status conclude(struct rescue *rescue)
{
    vlz_decoder *decoder = rescue->decoder;
    if (rescue->input.failed)
        rescue->error = (vlz_error){.status = VLZ_ERROR_READ,
                                    .offset = rescue->input.start + rescue->input.size};
    else if (rescue->map != NULL && rescue->map->cursor.failed)
        rescue->error = (vlz_error){.status = VLZ_ERROR_READ, .offset = rescue->map->cursor.start};
    vlz_layout_free(rescue->map);
    vlz_buffer_close(&rescue->input);
    vlz_decoder_describe(decoder, rescue->format, rescue->unknown_check);
    return vlz_sink_close(&rescue->out, rescue->error);
}

vlz_status vlz_salvage(vlz_decoder *decoder, const vlz_source *source, const vlz_sink *sink,
                       unsigned flags, vlz_extent_function *report, void *opaque)
{
    struct rescue rescue = {.decoder = decoder,
                            .fills = (flags & VLZ_SALVAGE_ZERO) != 0,
                            .report = report,
                            .opaque = opaque};
    if (!vlz_sink_open(&rescue.out, decoder, source, sink))
        return VLZ_ERROR_ARGUMENT;
    rescue.format = vlz_decoder_options(decoder)->format;
    if ((flags & ~VLZ_SALVAGE_ZERO) != 0)
        rescue.error.status = VLZ_ERROR_ARGUMENT;
    else if (!vlz_buffer_open(&rescue.input, decoder, source, RESCUE_HISTORY + SOURCE_READ_MAX))
        rescue.error.status = VLZ_ERROR_NO_MEMORY;
    else
        rescue_all(&rescue);
    return conclude(&rescue);
}
