/* Guesses cheaply whether salvage would return more than a failed decode did. */
#include "seek/failure.h"
#include "seek/walk.h"

/* How far past the fault a header is sought, before the end of the input is asked instead. */
#define SEARCH_MAX (1U << 20)

/* Whether the last index or trailer tells of a block after the faulty one. */
static bool ends_with_more(struct cursor *cursor, vlz_format format, const vlz_error *error)
{
    const uint64_t end = cursor->source.size;
    vlz_stream_info last;
    if (format != VLZ_FORMAT_XZ && vlz_walk_member(cursor, end, &last))
        return last.offset > error->offset;
    uint64_t effort = 0;
    if (format != VLZ_FORMAT_LZIP &&
        vlz_walk_index(cursor, end, &last, NULL, NULL, &effort).status == VLZ_OK)
        return last.offset > error->offset || last.block_count > error->block;
    /* The end is damaged too, and there is much before it. */
    return format != VLZ_FORMAT_AUTO;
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
    vlz_format format = vlz_decoder_container(decoder)->format;
    /* The zeroed start of any file looks like .lzma. */
    if (error->status == VLZ_ERROR_FORMAT || (format == VLZ_FORMAT_LZMA && error->written == 0))
        format = VLZ_FORMAT_AUTO;
    if (!is_damage(error->status) || error->status == VLZ_ERROR_TRUNCATED ||
        format == VLZ_FORMAT_LZMA || format >= VLZ_FORMAT_RAW_LZMA1 ||
        (format == VLZ_FORMAT_AUTO && vlz_decoder_options(decoder)->format != VLZ_FORMAT_AUTO))
        return 0;
    if (!vlz_source_seeks(source))
        return is_midway(error, format);

    struct cursor cursor;
    vlz_cursor_init(&cursor, source);
    const uint32_t wanted = (format != VLZ_FORMAT_LZIP ? SCAN_XZ_BLOCK : 0U) |
                            (format != VLZ_FORMAT_XZ ? SCAN_LZIP_HEADER : 0U);
    const uint64_t from = smaller(error->offset, source->size);
    const uint64_t to = smaller(from + SEARCH_MAX, source->size);
    if (vlz_cursor_find_first(&cursor, from, to, wanted) != VLZ_UNKNOWN)
        return 1;
    return to < source->size && ends_with_more(&cursor, format, error);
}
