#include "seek/cursor.h"

#include <string.h>

#include "format/field.h"
#include "format/vli.h"

/* The places that one search step tries. Small steps mostly find their bytes in the buffer, so a
 * search that ends soon is cheap. */
#define SEARCH_STEP 1024U

bool vlz_source_seeks(const vlz_source *source)
{
    return source->read_at != NULL && source->size <= VLI_MAX;
}

void vlz_cursor_init(struct cursor *cursor, const vlz_source *source)
{
    cursor->source = *source;
    cursor->start = 0;
    cursor->size = 0;
    cursor->failed = false;
}

static bool holds(const struct cursor *cursor, uint64_t offset, size_t size)
{
    return offset >= cursor->start && offset + size <= cursor->start + cursor->size;
}

/* Only a failure to read up to `needed` counts. */
static void load(struct cursor *cursor, uint64_t start, uint64_t needed)
{
    const vlz_source *source = &cursor->source;
    const size_t most = (size_t)smaller(CURSOR_SIZE, source->size - start);
    cursor->start = start;
    cursor->size = 0;
    while (!cursor->failed && start + cursor->size < needed) {
        const size_t room = most - cursor->size;
        const int64_t count = source->read_at(source->opaque, start + cursor->size,
                                              cursor->bytes + cursor->size, room);
        cursor->failed = count <= 0 || (uint64_t)count > room;
        cursor->size += cursor->failed ? 0 : (size_t)count;
    }
    if (cursor->failed) {
        memset(cursor->bytes, 0, CURSOR_SIZE);
        cursor->size = most;
    }
}

const uint8_t *vlz_cursor_ahead(struct cursor *cursor, uint64_t offset, size_t size)
{
    if (!holds(cursor, offset, size))
        load(cursor, offset, offset + size);
    return cursor->bytes + (offset - cursor->start);
}

const uint8_t *vlz_cursor_behind(struct cursor *cursor, uint64_t offset, size_t size)
{
    if (!holds(cursor, offset, size))
        load(cursor, excess(offset + size, CURSOR_SIZE), offset + size);
    return cursor->bytes + (offset - cursor->start);
}

vlz_view vlz_cursor_view(struct cursor *cursor, uint64_t offset, size_t size)
{
    if (offset >= cursor->source.size)
        return (vlz_view){cursor->bytes, 0};
    size = (size_t)smaller(size, cursor->source.size - offset);
    return (vlz_view){vlz_cursor_ahead(cursor, offset, size), size};
}

uint64_t vlz_cursor_before_zeros(struct cursor *cursor, uint64_t end)
{
    for (size_t kept = 0; end > 0 && kept == 0 && !cursor->failed;) {
        const size_t size = (size_t)smaller(end, sizeof end);
        kept = field_trim_zeros(vlz_cursor_behind(cursor, end - size, size), size);
        end -= size - kept;
    }
    return end;
}

bool vlz_cursor_is_at(struct cursor *cursor, uint64_t offset, enum scan_match match)
{
    const vlz_view view = vlz_cursor_view(cursor, offset, SCAN_SIZE_MAX);
    return vlz_scan_at(view.bytes, 0, view.size, match) == match;
}

uint64_t vlz_cursor_find_first(struct cursor *cursor, uint64_t from, uint64_t to, uint32_t wanted)
{
    for (; from < to && !cursor->failed; from += SEARCH_STEP) {
        const vlz_view view = vlz_cursor_view(cursor, from, SEARCH_STEP + SCAN_SIZE_MAX);
        const size_t stop = (size_t)smaller(smaller(SEARCH_STEP, to - from), view.size);
        const size_t at = vlz_scan_first(view.bytes, stop, view.size, wanted);
        if (at < stop)
            return from + at;
    }
    return VLZ_UNKNOWN;
}

uint64_t vlz_cursor_find_last(struct cursor *cursor, uint64_t from, uint64_t to, uint32_t wanted)
{
    while (from < to && !cursor->failed) {
        const size_t stop = (size_t)smaller(SEARCH_STEP, to - from);
        to -= stop;
        const size_t size = (size_t)smaller(stop + SCAN_SIZE_MAX, cursor->source.size - to);
        const size_t at = vlz_scan_last(vlz_cursor_behind(cursor, to, size), stop, size, wanted);
        if (at < stop)
            return to + at;
    }
    return VLZ_UNKNOWN;
}
