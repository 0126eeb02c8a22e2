/* Guesses cheaply whether salvage would return more than a failed decode did. */
#include "salvage/input.h"
#include "seek/failure.h"
#include "seek/walk.h"

/* How far past the fault a header is sought, before the end of the input is asked instead. */
#define SEARCH_MAX (1U << 20)

/* Whether the last index or trailer tells of a block after the faulty one, whose stream or member
 * starts at `start`. */
static bool ends_with_more(struct cursor *cursor, vlz_format format, const vlz_error *error,
                           uint64_t start)
{
    const uint64_t end = cursor->source.size;
    vlz_stream_info last;
    if (format != VLZ_FORMAT_XZ && vlz_walk_member(cursor, end, &last))
        return last.offset > start;
    uint64_t effort = 0;
    if (format != VLZ_FORMAT_LZIP &&
        vlz_walk_index(cursor, end, &last, NULL, NULL, &effort).status == VLZ_OK)
        return last.offset > start || last.block_count > error->block;
    /* The end is damaged too, and there is much before it. */
    return format != VLZ_FORMAT_AUTO && error->status != VLZ_ERROR_TRUNCATED;
}

/* Faults after which a pipe is likely to hold more blocks. */
static bool is_midway(const vlz_error *error, vlz_format format)
{
    if (format == VLZ_FORMAT_LZIP)
        return true;
    return format == VLZ_FORMAT_XZ &&
           (error->block > 0 || error->status == VLZ_ERROR_STREAM_HEADER_CRC ||
            (error->status == VLZ_ERROR_INDEX_COUNT && error->stored < error->computed));
}

int vlz_salvage_may_help(const vlz_decoder *decoder, const vlz_source *source)
{
    if (decoder == NULL || source == NULL)
        return 0;
    const vlz_error *error = vlz_decoder_error(decoder);
    vlz_format format = vlz_decoder_stream(decoder)->format;
    /* The zeroed start of any file looks like .lzma. */
    if (error->status == VLZ_ERROR_FORMAT || (format == VLZ_FORMAT_LZMA && error->written == 0))
        format = VLZ_FORMAT_AUTO;
    if (!is_damage(error->status) || format == VLZ_FORMAT_LZMA || format >= VLZ_FORMAT_RAW_LZMA1 ||
        (format == VLZ_FORMAT_AUTO && vlz_decoder_options(decoder)->format != VLZ_FORMAT_AUTO))
        return 0;
    if (!vlz_source_seeks(source))
        return error->status != VLZ_ERROR_TRUNCATED && is_midway(error, format);

    struct cursor cursor;
    vlz_cursor_init(&cursor, source);
    const uint32_t wanted = (format != VLZ_FORMAT_LZIP ? SCAN_XZ_BLOCK : 0U) |
                            (format != VLZ_FORMAT_XZ ? SCAN_LZIP_HEADER : 0U);
    const uint64_t from = smaller(error->offset, source->size);
    const uint64_t to = smaller(from + SEARCH_MAX, source->size);
    const uint64_t start = vlz_decoder_stream(decoder)->start;
    /* A missing tail is taken at its word, but for an .xz block header, whose size may be wrong. */
    if (error->status == VLZ_ERROR_TRUNCATED)
        return format == VLZ_FORMAT_XZ && ends_with_more(&cursor, format, error, start);
    /* The decoder may have run on into a stream that was appended to a killed writer's. */
    const uint64_t overrun = larger(start + 1, excess(from, INPUT_REACH));
    const uint32_t header = format == VLZ_FORMAT_XZ ? SCAN_XZ_HEADER : SCAN_LZIP_HEADER;
    return vlz_cursor_find_first(&cursor, overrun, from, header) != VLZ_UNKNOWN ||
           vlz_cursor_find_first(&cursor, from, to, wanted) != VLZ_UNKNOWN ||
           (to < source->size && ends_with_more(&cursor, format, error, start));
}
