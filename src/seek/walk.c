#include "seek/walk.h"

#include "format/field.h"
#include "format/locate.h"
#include "format/payload_scan.h"

/* How far back the last footer is sought, to tell trailing garbage from a missing tail. */
#define GARBAGE_MAX (1U << 20)

/* Each false trailer costs a read elsewhere, so data that is full of them ends a search. */
#define FALSE_TRAILERS_MAX 16U

/* A member up to this size costs little to search, and by chance a damaged size can lead to a header. */
#define SMALL_MEMBER (64U << 10)

static struct fault moved(struct fault fault, uint64_t base)
{
    fault.offset += base;
    return fault;
}

/* Returns how many bytes of records it has read, from that offset on. */
static size_t read_run(struct cursor *cursor, uint64_t at, uint64_t footer,
                       struct index_reader *reader, record_visitor *visit, void *opaque)
{
    struct index_run run;
    const size_t size = (size_t)smaller(footer - 1 - at, INDEX_RUN_MAX * 4);
    const size_t taken = vlz_index_read_run(reader, vlz_cursor_ahead(cursor, at, size), size, &run);
    for (size_t i = 0; i < run.count && visit != NULL; i++)
        visit(opaque, run.records[i]);
    return taken;
}

/* Reads the index, which must fill index .. footer - 1 exactly. */
static struct fault read_index(struct cursor *cursor, uint64_t index, uint64_t footer,
                               struct index_reader *reader, record_visitor *visit, void *opaque)
{
    const struct fault misplaced =
        fault_at(VLZ_ERROR_BACKWARD_SIZE, footer + XZ_FOOTER_BACKWARD_SIZE_AT);
    vlz_index_start(reader);
    if (xz_block_header_size(vlz_cursor_ahead(cursor, index, 1)) != 0)
        return misplaced;
    for (uint64_t at = index + 1; at < footer; at++) {
        at += read_run(cursor, at, footer, reader, visit, opaque);
        const enum index_event event = vlz_index_push(reader, *vlz_cursor_ahead(cursor, at, 1));
        if (event == INDEX_FAULT)
            return moved(reader->fault, index);
        if (event == INDEX_END)
            return at + 1 == footer ? fault_none() : misplaced;
        if (event == INDEX_RECORD && visit != NULL)
            visit(opaque, reader->record);
    }
    return misplaced;
}

struct fault vlz_walk_index(struct cursor *cursor, uint64_t end, vlz_stream_info *stream,
                            record_visitor *visit, void *opaque, uint64_t *effort)
{
    if (end < XZ_HEADER_SIZE + XZ_FOOTER_SIZE)
        return fault_at(VLZ_ERROR_TRUNCATED, end);
    const uint64_t footer = end - XZ_FOOTER_SIZE;
    const struct xz_flags flags =
        vlz_xz_footer_parse(vlz_cursor_behind(cursor, footer, XZ_FOOTER_SIZE));
    if (flags.fault.status != VLZ_OK)
        return moved(flags.fault, footer);
    const uint64_t index = vlz_locate_index(footer, flags.index_size);
    if (index == VLZ_UNKNOWN)
        return fault_at(VLZ_ERROR_BACKWARD_SIZE, footer + XZ_FOOTER_BACKWARD_SIZE_AT);

    struct index_reader reader;
    const struct fault fault = read_index(cursor, index, footer, &reader, visit, opaque);
    *effort += reader.size;
    if (fault.status != VLZ_OK)
        return fault;
    const uint64_t start = vlz_locate_stream(index, reader.blocks_size);
    if (start == VLZ_UNKNOWN)
        return fault_values(VLZ_ERROR_INDEX_COMPRESSED, index, reader.blocks_size,
                            index - XZ_HEADER_SIZE);
    *stream = (vlz_stream_info){.offset = start,
                                .size = end - start,
                                .decoded_size = reader.decoded_size,
                                .block_count = reader.count,
                                .check = flags.check};
    return fault_none();
}

bool vlz_walk_records(struct cursor *cursor, const vlz_stream_info *stream, record_visitor *visit,
                      void *opaque)
{
    vlz_stream_info again = {0};
    uint64_t effort = 0;
    /* The streams may now be taken forwards, which is not the way that the walk buffers. */
    vlz_cursor_ahead(cursor, stream->offset + excess(stream->size, CURSOR_SIZE / 2), 1);
    const struct fault fault =
        vlz_walk_index(cursor, stream->offset + stream->size, &again, visit, opaque, &effort);
    return fault.status == VLZ_OK && again.offset == stream->offset &&
           again.block_count == stream->block_count && again.decoded_size == stream->decoded_size;
}

/* Why no footer lies at the end: a stream is cut short, or something follows a whole one. */
static struct fault explain_missing_footer(struct cursor *cursor, uint64_t end)
{
    const uint64_t footer =
        vlz_cursor_find_last(cursor, excess(end, GARBAGE_MAX), end, SCAN_XZ_FOOTER);
    if (footer == VLZ_UNKNOWN)
        return fault_at(VLZ_ERROR_TRUNCATED, end);
    uint64_t next = footer + XZ_FOOTER_SIZE;
    while (next < end && field_skip_zeros(vlz_cursor_ahead(cursor, next, 1), 0, 1) == 1)
        next++;
    const vlz_view rest =
        vlz_cursor_view(cursor, next, (size_t)smaller(XZ_MAGIC_SIZE, excess(end, next)));
    if (vlz_xz_begins_magic(rest.bytes, rest.size))
        return fault_at(VLZ_ERROR_TRUNCATED, end);
    return fault_at(VLZ_ERROR_TRAILING_GARBAGE, next);
}

static struct fault verify_header(struct cursor *cursor, const vlz_stream_info *stream)
{
    const struct xz_flags flags =
        vlz_xz_header_parse(vlz_cursor_behind(cursor, stream->offset, XZ_HEADER_SIZE));
    const uint64_t footer = stream->offset + stream->size - XZ_FOOTER_SIZE;
    /* The input as a whole is .xz, so it is the index that points to the wrong place. */
    if (flags.fault.status == VLZ_ERROR_FORMAT && stream->offset > 0) {
        const uint8_t *bytes = vlz_cursor_ahead(cursor, footer, XZ_FOOTER_SIZE);
        return fault_at(VLZ_ERROR_INDEX_COMPRESSED, footer - vlz_xz_footer_parse(bytes).index_size);
    }
    if (flags.fault.status != VLZ_OK)
        return moved(flags.fault, stream->offset);
    if (flags.check != stream->check)
        return fault_values(VLZ_ERROR_FOOTER_FLAGS, footer + XZ_FOOTER_FLAGS_AT, stream->check,
                            flags.check);
    return fault_none();
}

static struct fault walk_stream(struct cursor *cursor, uint64_t end, vlz_stream_info *stream)
{
    const uint64_t last = vlz_cursor_before_zeros(cursor, end);
    uint64_t effort = 0;
    const struct fault fault = vlz_walk_index(cursor, last, stream, NULL, NULL, &effort);
    if (fault.status == VLZ_ERROR_FOOTER_MAGIC)
        return explain_missing_footer(cursor, end);
    if (fault.status != VLZ_OK)
        return fault;
    stream->padding = end - last;
    if (stream->padding % 4 != 0)
        return fault_values(VLZ_ERROR_STREAM_PADDING, last, stream->padding, 0);
    return verify_header(cursor, stream);
}

bool vlz_walk_trailer(struct cursor *cursor, uint64_t end, vlz_stream_info *member)
{
    if (end < LZIP_MEMBER_MIN)
        return false;
    const struct lzip_trailer trailer = vlz_lzip_trailer_parse(
        vlz_cursor_behind(cursor, end - LZIP_TRAILER_SIZE, LZIP_TRAILER_SIZE), 1);
    *member = (vlz_stream_info){.offset = vlz_locate_member(end, trailer),
                                .size = trailer.member_size,
                                .decoded_size = trailer.data_size,
                                .block_count = 1,
                                .check = VLZ_CHECK_CRC32};
    return member->offset != VLZ_UNKNOWN;
}

bool vlz_walk_member(struct cursor *cursor, uint64_t end, vlz_stream_info *member)
{
    if (!vlz_walk_trailer(cursor, end, member))
        return false;
    const uint8_t *header = vlz_cursor_behind(cursor, member->offset, LZIP_HEADER_SIZE);
    return vlz_lzip_trailer_size(header) == LZIP_TRAILER_SIZE;
}

bool vlz_walk_last_member(struct cursor *cursor, uint64_t end, vlz_stream_info *member)
{
    unsigned tries = FALSE_TRAILERS_MAX;
    for (uint64_t last = end; last >= LZIP_MEMBER_MIN && tries > 0 && !cursor->failed; last--) {
        if (!vlz_walk_trailer(cursor, last, member))
            continue;
        if (vlz_walk_member(cursor, last, member)) {
            member->padding = end - last;
            return true;
        }
        tries--;
    }
    return false;
}

static bool has_inner_trailer(struct cursor *cursor, const vlz_stream_info *member)
{
    const uint64_t end = member->offset + member->size - LZIP_TRAILER_SIZE;
    unsigned tries = FALSE_TRAILERS_MAX;
    for (uint64_t at = member->offset + LZIP_HEADER_SIZE;
         end - at >= TRAILER_SCAN_SIZE && !cursor->failed;) {
        const size_t size = (size_t)smaller(CURSOR_SIZE, end - at);
        const struct trailer_match match =
            vlz_scan_any_trailer(vlz_cursor_behind(cursor, at, size), size, at);
        at += match.at;
        if (!match.found)
            continue;
        vlz_stream_info inner;
        if (--tries == 0 || vlz_walk_member(cursor, at + LZIP_TRAILER_SIZE, &inner))
            return true;
        at++;
    }
    return false;
}

bool vlz_walk_starts_member(struct cursor *cursor, uint64_t offset)
{
    const vlz_view view = vlz_cursor_view(cursor, offset, LZIP_MAGIC_SIZE);
    return vlz_lzip_has_magic(view.bytes, view.size);
}

struct fault vlz_walk_back(struct cursor *cursor, vlz_format format, uint64_t end,
                           vlz_stream_info *stream)
{
    if (format == VLZ_FORMAT_XZ)
        return walk_stream(cursor, end, stream);
    const bool is_found = end < cursor->source.size
                              ? vlz_walk_member(cursor, end, stream)
                              : vlz_walk_last_member(cursor, end, stream) &&
                                    !vlz_walk_starts_member(cursor, end - stream->padding);
    if (!is_found || (stream->size <= SMALL_MEMBER && has_inner_trailer(cursor, stream)))
        return fault_at(VLZ_ERROR_NOT_SEEKABLE, 0);
    return fault_none();
}
