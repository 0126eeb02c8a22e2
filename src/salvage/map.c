/* The map of a damaged input: a layout with gaps, of the streams whose ends survive. */
#include "salvage/state.h"
#include "seek/walk.h"

static vlz_status map_streams(vlz_layout *map)
{
    struct cursor *cursor = &map->cursor;
    /* Many footers could each send it through the same long index. */
    const uint64_t effort_max = map->info.size + (1U << 20);
    uint64_t effort = 0;
    vlz_status status = VLZ_OK;
    for (uint64_t end = map->info.size; status == VLZ_OK && effort / 2 < effort_max;) {
        const uint64_t footer =
            vlz_cursor_find_last(cursor, 0, excess(end, XZ_FOOTER_SIZE - 1), SCAN_XZ_FOOTER);
        if (footer == VLZ_UNKNOWN)
            break;
        vlz_stream_info stream;
        if (vlz_walk_index(cursor, footer + XZ_FOOTER_SIZE, &stream, NULL, NULL, &effort).status ==
            VLZ_OK) {
            status = vlz_layout_add(map, &stream);
            end = stream.offset;
        } else {
            effort += CURSOR_SIZE;
            end = footer;
        }
    }
    return status;
}

/* A trailer is believed if it points to a header, to the start, or to the end of a member. */
static bool find_member(struct cursor *cursor, uint64_t end, vlz_stream_info *member)
{
    vlz_stream_info other;
    if (vlz_walk_member(cursor, end, member))
        return true;
    if (vlz_walk_trailer(cursor, end, member) &&
        (member->offset == 0 || vlz_walk_member(cursor, member->offset, &other)))
        return true;
    return vlz_walk_last_member(cursor, end, member);
}

static vlz_status map_members(vlz_layout *map)
{
    vlz_status status = VLZ_OK;
    vlz_stream_info member = {.offset = map->info.size};
    while (status == VLZ_OK && find_member(&map->cursor, member.offset, &member))
        status = vlz_layout_add(map, &member);
    return status;
}

static void map_as(vlz_layout *map, vlz_format format)
{
    map->info = (vlz_layout_info){.format = format, .size = map->info.size};
    vlz_status status = format == VLZ_FORMAT_XZ ? map_streams(map) : map_members(map);
    if (status == VLZ_OK)
        status = vlz_layout_finish(map);
    /* Salvage can do without a map that is absurd, or too large for the memory limit. */
    if (status != VLZ_OK)
        map->info.stream_count = map->info.block_count = 0;
}

void vlz_rescue_map(struct rescue *rescue)
{
    if (rescue->input.source.read_at == NULL)
        return;
    vlz_layout *map = vlz_layout_new(rescue->decoder, &rescue->input.source, rescue->format);
    rescue->map = map;
    if (map == NULL) {
        vlz_rescue_stop(rescue);
        return;
    }
    if (rescue->format != VLZ_FORMAT_LZIP)
        map_as(map, VLZ_FORMAT_XZ);
    if (rescue->format != VLZ_FORMAT_XZ && map->info.stream_count == 0)
        map_as(map, VLZ_FORMAT_LZIP);
    if (map->info.stream_count > 0)
        rescue->format = map->info.format;
}

static const vlz_block_info *next_block(const struct rescue *rescue, uint64_t offset)
{
    const vlz_layout *map = rescue->map;
    return map != NULL ? vlz_layout_block(map, vlz_layout_find_offset(map, offset)) : NULL;
}

const vlz_block_info *vlz_rescue_mapped(const struct rescue *rescue, uint64_t offset)
{
    const vlz_block_info *block = next_block(rescue, offset);
    return block != NULL && block->offset == offset ? block : NULL;
}

uint64_t vlz_rescue_next_mapped(const struct rescue *rescue, uint64_t offset)
{
    const vlz_block_info *block = next_block(rescue, offset);
    return block != NULL ? block->offset : VLZ_UNKNOWN;
}
