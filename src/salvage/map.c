#include "salvage/map.h"

#include "salvage/input.h"
#include "seek/walk.h"

void vlz_map_drop(struct block_map *map)
{
    vlz_memory_release(&vlz_decoder_driver(map->decoder)->memory, map->entries,
                       map->capacity * sizeof *map->entries);
    *map = (struct block_map){.decoder = map->decoder};
}

static void add_entry(struct block_map *map, struct map_entry entry)
{
    const size_t size = map->capacity * sizeof entry;
    const size_t new_size = size > 0 ? 2 * size : 64 * sizeof entry;
    if (map->count == map->capacity) {
        void *entries = NULL;
        if (new_size > size && new_size <= vlz_decoder_memory(map->decoder)->limit)
            entries = vlz_memory_extend(&vlz_decoder_driver(map->decoder)->memory,
                                        (uint8_t *)map->entries, size, new_size, size);
        if (entries == NULL)
            return;
        map->entries = entries;
        map->capacity = new_size / sizeof entry;
    }
    map->entries[map->count++] = entry;
}

struct listing {
    struct block_map *map;
    vlz_stream_info stream;
    uint64_t next;      /* The offset of its next block. */
    uint64_t outer_end; /* A block that ends by here is too far from a break to be an inner one. */
    uint64_t listed;
};

static void add_record(void *opaque, struct index_record record)
{
    struct listing *list = opaque;
    const bool is_xz = list->map->format == VLZ_FORMAT_XZ;
    const uint64_t end =
        list->next + (is_xz ? XZ_PADDED(record.unpadded_size) : record.unpadded_size);
    const bool is_outer = end <= list->outer_end;
    const bool is_last = ++list->listed == list->stream.block_count;
    add_entry(list->map,
              (struct map_entry){list->next, end, record.decoded_size, (uint8_t)list->stream.check,
                                 is_outer, is_outer || !is_last});
    list->next = end;
}

/* Returns false if the map is left as it was. */
static bool add_stream(struct listing *list, struct cursor *cursor)
{
    struct block_map *map = list->map;
    const vlz_stream_info *stream = &list->stream;
    const size_t first = map->count;
    list->listed = 0;
    list->next = stream->offset + (map->format == VLZ_FORMAT_XZ ? XZ_HEADER_SIZE : 0);
    if (map->format == VLZ_FORMAT_LZIP)
        add_record(list, (struct index_record){stream->size, stream->decoded_size});
    if ((map->format == VLZ_FORMAT_XZ && !vlz_walk_records(cursor, stream, add_record, list)) ||
        map->count - first != stream->block_count) {
        map->count = first;
        return false;
    }
    for (size_t low = first, high = map->count; low + 1 < high; low++, high--) {
        const struct map_entry entry = map->entries[low];
        map->entries[low] = map->entries[high - 1];
        map->entries[high - 1] = entry;
    }
    return true;
}

/* Bytes that were cut out or put in make an index point elsewhere than to a stream's start. */
static bool is_stream_start(struct cursor *cursor, uint64_t offset, uint64_t *effort)
{
    if (offset == 0 || vlz_cursor_is_at(cursor, offset, SCAN_XZ_HEADER))
        return true;
    const uint64_t end = vlz_cursor_before_zeros(cursor, offset);
    *effort += offset - end;
    return (offset - end) % 4 == 0 &&
           vlz_cursor_is_at(cursor, excess(end, XZ_FOOTER_SIZE), SCAN_XZ_FOOTER);
}

/* Many footers could each send it through the same long index, so the effort is bounded. */
static bool find_stream(struct cursor *cursor, uint64_t end, vlz_stream_info *stream,
                        uint64_t *effort)
{
    for (end = excess(end, XZ_FOOTER_SIZE - 1); *effort / 2 < cursor->source.size + (1U << 20);
         *effort += CURSOR_SIZE) {
        end = vlz_cursor_find_last(cursor, 0, end, SCAN_XZ_FOOTER);
        if (end == VLZ_UNKNOWN)
            break;
        if (vlz_walk_index(cursor, end + XZ_FOOTER_SIZE, stream, NULL, NULL, effort).status ==
                VLZ_OK &&
            is_stream_start(cursor, stream->offset, effort))
            return true;
    }
    return false;
}

/* A trailer is believed if it points to a header, to the start, or to the end of a member. */
static bool find_member(struct cursor *cursor, uint64_t end, vlz_stream_info *member)
{
    vlz_stream_info other;
    return vlz_walk_member(cursor, end, member) ||
           (vlz_walk_trailer(cursor, end, member) &&
            (member->offset == 0 || vlz_walk_member(cursor, member->offset, &other))) ||
           vlz_walk_last_member(cursor, end, member);
}

/* Returns whether the list reaches, with no gap, back to the start of the input. */
static bool list_all(struct block_map *map, struct cursor *cursor, vlz_format format,
                     bool is_end_padding)
{
    const bool is_xz = format == VLZ_FORMAT_XZ;
    struct listing list = {.map = map, .outer_end = VLZ_UNLIMITED};
    uint64_t effort = 0;
    map->format = format;
    map->count = 0;
    for (uint64_t end = cursor->source.size; is_xz ? find_stream(cursor, end, &list.stream, &effort)
                                                   : find_member(cursor, end, &list.stream);
         end = list.stream.offset) {
        const uint64_t stream_end = list.stream.offset + list.stream.size;
        const bool may_be_padded = is_xz && (is_end_padding || end < cursor->source.size);
        if (stream_end != (may_be_padded ? vlz_cursor_before_zeros(cursor, end) : end))
            list.outer_end = excess(stream_end, CHUNK_SPAN);
        if (!add_stream(&list, cursor))
            break;
    }
    return map->count > 0 && map->entries[map->count - 1].offset <= XZ_HEADER_SIZE &&
           list.outer_end == VLZ_UNLIMITED;
}

bool vlz_map_build(struct block_map *map, struct cursor *cursor, vlz_format format)
{
    const bool is_xz = format == VLZ_FORMAT_XZ;
    const uint64_t size = cursor->source.size;
    /* Zeros at the end are padding if whole streams lead up to them, and else may follow an inner file. */
    if (!list_all(map, cursor, format, true) && is_xz &&
        vlz_cursor_before_zeros(cursor, size) < size)
        list_all(map, cursor, format, false);
    /* Trailing data may end in anything, even in a trailer that spans other members. */
    if (!is_xz && map->count > 0)
        map->entries[0].is_sure = false;
    return map->count > 0;
}

struct map_entry vlz_map_next(struct block_map *map, uint64_t offset)
{
    while (map->count > 0 && map->entries[map->count - 1].offset < offset)
        map->count--;
    return map->count > 0 ? map->entries[map->count - 1]
                          : (struct map_entry){.offset = VLZ_UNKNOWN};
}
