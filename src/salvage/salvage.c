/* The public call of salvage: finds the format, and runs its steps. */
#include "salvage/lzip.h"
#include "salvage/verdict.h"
#include "salvage/xz_block.h"
#include "salvage/xz_stream.h"
#include "seek/walk.h"

/* How much of what seems to be .lzma is searched for the headers of the other formats. */
#define HEAD_SIZE 32768U

/* Whether these first bytes decode as .lzma with no fault, but perhaps for a missing tail. */
static bool starts_as_lzma(struct salvage *s, const uint8_t *bytes, size_t size)
{
    vlz_input input = {bytes, size, 0};
    vlz_view data;
    vlz_status status;
    vlz_decoder_enter(s->decoder, vlz_salvaged_at_next(s, VLZ_FORMAT_LZMA).entry, 0);
    do
        status = vlz_decode_view(s->decoder, &input, &data, VLZ_RUN);
    while (data.size > 0);
    return status == VLZ_OK;
}

/* .lzma has no magic, so the damaged header of another format can pass for an unusual one. */
static vlz_format detect(struct salvage *s, vlz_view head)
{
    const size_t size = (size_t)smaller(head.size, HEAD_SIZE);
    const vlz_format format = vlz_detect(head.bytes, (size_t)smaller(size, VLZ_DETECT_SIZE));
    if (format != VLZ_FORMAT_LZMA ||
        (size >= LZMA_HEADER_SIZE && vlz_lzma_header_usual(head.bytes)))
        return format;
    struct cursor *cursor = &s->in.cursor;
    const uint64_t end = cursor->source.size;
    vlz_stream_info last;
    const bool has_framing =
        vlz_scan_first(head.bytes, size, size, SCAN_XZ_BLOCK | SCAN_LZIP_HEADER) < size ||
        (cursor->source.read_at != NULL &&
         (vlz_cursor_is_at(cursor, excess(end, XZ_FOOTER_SIZE), SCAN_XZ_FOOTER) ||
          vlz_walk_trailer(cursor, end, &last)));
    return has_framing && !starts_as_lzma(s, head.bytes, size) ? VLZ_FORMAT_AUTO : format;
}

/* Reports what ordinary decoding has left of the input, unless that is to stay unread. */
static void pass_trailing(struct salvage *s, uint64_t read)
{
    if (vlz_decoder_options(s->decoder)->single_stream)
        return;
    const uint64_t from = read - vlz_decoder_get(s->decoder, VLZ_INFO_TRAILING_IN);
    const uint64_t data = vlz_input_skip_zeros(&s->in, from);
    const uint64_t end = vlz_input_scan(&s->in, data, VLZ_UNLIMITED, SCAN_NONE).offset;
    salvage_report_trailing(s, data < end ? from : end, end);
}

/* .lzma and raw data have no place to resume at. Returns false if the input only looked like .lzma. */
static bool salvage_unframed(struct salvage *s)
{
    struct salvaged_block block = vlz_salvaged_at_next(s, s->format);
    if (!vlz_salvaged_decode(s, &block))
        return true;
    if (block.status == VLZ_END) {
        vlz_verdict_sound(s, &block, false);
        pass_trailing(s, block.end);
        return true;
    }
    if (block.decoded == 0 && is_damage(block.status) && !block.is_cut &&
        vlz_decoder_options(s->decoder)->format == VLZ_FORMAT_AUTO &&
        vlz_input_go_back(&s->in, 0, block.end) == 0)
        return false;
    const struct container *container = vlz_decoder_container(s->decoder);
    const bool is_sized = s->format == VLZ_FORMAT_LZMA && container->streams == 0 &&
                          container->stream.offset >= LZMA_HEADER_SIZE &&
                          block.status != VLZ_ERROR_FORMAT;
    const struct boundary end = vlz_input_scan(&s->in, block.end, VLZ_UNLIMITED, SCAN_NONE);
    vlz_verdict_damaged(s, &block, end.offset,
                        is_sized ? container->stream.payload.decoded_size : VLZ_UNKNOWN, end);
    return true;
}

static void salvage_all(struct salvage *s)
{
    if (s->format == VLZ_FORMAT_AUTO)
        s->format = detect(s, vlz_input_view(&s->in, 0, HEAD_SIZE));
    if (s->format == VLZ_FORMAT_LZMA || s->format >= VLZ_FORMAT_RAW_LZMA1) {
        if (salvage_unframed(s))
            return;
        s->format = VLZ_FORMAT_AUTO;
    }
    const bool may_be_xz = s->format != VLZ_FORMAT_LZIP;
    const bool may_be_lzip = s->format != VLZ_FORMAT_XZ;
    s->wanted = (may_be_xz ? SCAN_XZ_ANY : 0U) | (may_be_lzip ? SCAN_LZIP_HEADER : 0U);
    if (s->in.buffer.source.read_at != NULL &&
        ((may_be_xz && vlz_map_build(&s->map, &s->in.cursor, VLZ_FORMAT_XZ)) ||
         (may_be_lzip && vlz_map_build(&s->map, &s->in.cursor, VLZ_FORMAT_LZIP))) &&
        vlz_map_next(&s->map, 0).offset <= XZ_HEADER_SIZE)
        s->format = s->map.format;

    s->next.kind = s->format == VLZ_FORMAT_LZIP ? SCAN_LZIP_HEADER : SCAN_XZ_HEADER;
    while (s->next.kind != SCAN_NONE && salvage_goes_on(s)) {
        if (s->next.kind == SCAN_XZ_HEADER)
            vlz_salvage_stream_header(s);
        else if (s->next.kind == SCAN_XZ_BLOCK)
            vlz_salvage_block(s);
        else
            vlz_salvage_member(s);
    }
}

/* The decoder gets all the memory that it would have had alone. */
static void make_room(void *opaque, uint64_t wanted)
{
    struct salvage *s = opaque;
    vlz_ahead_make_room(&s->ahead, wanted);
    if (wanted == VLZ_UNLIMITED) {
        vlz_map_drop(&s->map);
        vlz_output_free(&s->out);
    }
}

vlz_status vlz_salvage(vlz_decoder *decoder, const vlz_source *source, const vlz_sink *sink,
                       unsigned flags, vlz_extent_function *report, void *opaque)
{
    struct salvage s = {
        .decoder = decoder,
        .out = {.fills = (flags & VLZ_SALVAGE_ZERO) != 0, .report = report, .opaque = opaque},
        .map = {.decoder = decoder},
        .stream = {.check = VLZ_CHECK_CRC64},
        .is_outer = true};
    if (!vlz_sink_open(&s.out.sink, decoder, source, sink))
        return VLZ_ERROR_ARGUMENT;
    if ((flags & ~VLZ_SALVAGE_ZERO) != 0)
        return vlz_sink_close(&s.out.sink, (vlz_error){.status = VLZ_ERROR_ARGUMENT});
    struct decoder_driver *driver = vlz_decoder_driver(decoder);
    vlz_decoder_reclaim(decoder);
    s.format = vlz_decoder_options(decoder)->format;
    if (vlz_input_open(&s.in, decoder, source)) {
        driver->make_room = make_room;
        driver->holder = &s;
        salvage_all(&s);
        vlz_output_finish(&s.out);
        vlz_decoder_reclaim(decoder);
        driver->make_room = NULL;
        driver->holder = NULL;
    } else {
        s.error.status = VLZ_ERROR_NO_MEMORY;
    }
    if (s.in.unreadable != VLZ_UNKNOWN || s.in.cursor.failed)
        s.error = (vlz_error){.status = VLZ_ERROR_READ,
                              .offset = s.in.cursor.failed ? s.in.cursor.start : s.in.unreadable};
    vlz_buffer_close(&s.in.buffer);
    vlz_decoder_describe(decoder, s.format, s.unknown_check);
    return vlz_sink_close(&s.out.sink, s.error);
}
