#include "salvage/resync.h"

#include "core/cpu.h"
#include "format/field.h"

static enum scan_match block_kind(vlz_format format)
{
    return format == VLZ_FORMAT_LZIP ? SCAN_LZIP_HEADER : SCAN_XZ_BLOCK;
}

/* An inner file lies within one chunk, or else the next chunk's header breaks its framing. Bytes
 * pass for a chunk's header about once in a hundred, so one more chunk is asked for. */
static bool is_too_long_for_inner(uint64_t sound)
{
    return sound > 2 * CHUNK_SPAN;
}

bool vlz_resync_fits(struct salvage *s, uint64_t offset)
{
    const vlz_view view = vlz_input_peek(&s->in, offset);
    const uint64_t count = vlz_scan_index_count(view.bytes, view.size);
    const uint32_t headers = block_kind(s->format) | (s->wanted & SCAN_XZ_HEADER);
    return offset == s->in.buffer.end ||
           vlz_scan_at(view.bytes, 0, view.size, headers) != SCAN_NONE ||
           (s->format == VLZ_FORMAT_XZ && count >= larger(s->stream.blocks.count, 1) &&
            vlz_scan_index_run(view.bytes, (size_t)smaller(view.size, SCAN_SIZE_MAX)).sound > 0);
}

/* Of .lz headers with no room for a trailer between them, only the last can start a member. */
static struct boundary skip_bare_headers(struct salvage *s, struct boundary next, uint64_t limit)
{
    while (next.kind == SCAN_LZIP_HEADER) {
        const uint64_t near = smaller(next.offset + LZIP_HEADER_SIZE + LZIP_TRAILER_SIZE_V0, limit);
        const struct boundary other = vlz_input_scan(&s->in, next.offset + 1, near, next.kind);
        if (other.kind == SCAN_NONE)
            break;
        next = other;
    }
    return next;
}

struct boundary vlz_resync_scan(struct salvage *s, uint64_t from, uint64_t limit)
{
    const struct map_entry mapped = vlz_map_next(&s->map, from);
    const uint64_t listed = mapped.is_outer ? mapped.offset : VLZ_UNKNOWN;
    const struct boundary next = vlz_input_scan(&s->in, from, smaller(listed, limit), s->wanted);
    return next.offset == listed ? (struct boundary){listed, block_kind(s->map.format)} : next;
}

struct boundary vlz_resync_after(struct salvage *s, const struct salvaged_block *block,
                                 uint64_t end)
{
    const enum scan_match kind = block_kind(s->format);
    if (block->is_cut)
        return (struct boundary){s->in.buffer.end, SCAN_NONE};
    if (block->mapped.is_sure)
        return (struct boundary){vlz_input_go_back(&s->in, block->mapped.end, block->end), kind};
    for (uint64_t from = vlz_input_go_back(&s->in, block->start + 1, block->end);;) {
        const struct boundary next = vlz_resync_scan(s, from, end);
        /* A pipe cannot look far ahead, so until then the claim stands. */
        const bool is_far =
            s->in.buffer.source.read_at == NULL && end - next.offset >= INPUT_REACH - SCAN_SIZE_MAX;
        if (end != VLZ_UNKNOWN && block->status != VLZ_END && !is_far && !vlz_resync_fits(s, end))
            end = VLZ_UNKNOWN;
        if (next.offset == end)
            return (struct boundary){end, kind};
        from = next.offset;
        if (next.kind == SCAN_NONE && from < s->in.buffer.end && salvage_goes_on(s))
            continue;
        if (next.kind == SCAN_NONE || end == VLZ_UNKNOWN ||
            (!s->is_outer && block->status != VLZ_END))
            return skip_bare_headers(s, next, end);
        /* It seems to lie inside the block, so its framing must show otherwise. */
        const struct framing_run run = vlz_input_follow(&s->in, next, VLZ_UNKNOWN);
        const bool is_stream = next.kind == SCAN_XZ_HEADER || next.kind == SCAN_LZIP_HEADER;
        if (run.is_whole || from + run.sound > end ||
            (kind == SCAN_XZ_BLOCK && is_too_long_for_inner(run.sound)) ||
            (!is_stream && from + run.end == s->in.buffer.end && block->status != VLZ_END))
            return next;
        from += next.kind == SCAN_XZ_HEADER ? larger(run.sound, 1) : 1;
    }
}

void vlz_resync_doubt(struct salvage *s, uint64_t offset)
{
    s->is_outer = false;
    s->resumed = offset;
    s->followed_to = 0;
}

void vlz_resync_to(struct salvage *s, struct boundary next, bool is_in_place)
{
    const bool leaves_stream = next.kind != SCAN_XZ_BLOCK && s->streams > 0;
    s->next = next;
    vlz_resync_doubt(s, next.offset);
    s->stream.is_whole = false;
    s->stream.is_counted &= is_in_place;
    s->stream.knows_check &= is_in_place;
    if (!is_in_place)
        vlz_index_hash_start(&s->stream.blocks, vlz_cpu_features());
    if (next.kind != SCAN_NONE)
        s->format = next.kind == SCAN_LZIP_HEADER ? VLZ_FORMAT_LZIP : VLZ_FORMAT_XZ;
    if (next.kind == SCAN_XZ_BLOCK)
        s->streams = larger(s->streams, 1);
    if (next.kind == SCAN_XZ_FOOTER)
        s->next = (struct boundary){next.offset + XZ_FOOTER_SIZE, SCAN_XZ_HEADER};
    if (leaves_stream && vlz_decoder_options(s->decoder)->single_stream)
        s->next.kind = SCAN_NONE;
}

/* Zeros after a footer are as likely to be those that follow an inner file in a tar file. */
static bool ends_in_padding(struct salvage *s)
{
    const vlz_view end = vlz_input_peek(&s->in, excess(s->in.buffer.end, 1));
    return s->format == VLZ_FORMAT_XZ && field_trim_zeros(end.bytes, end.size) == 0;
}

bool vlz_resync_confirms(struct salvage *s, const struct salvaged_block *block)
{
    if (block->end <= s->overrun_end)
        return false;
    const uint64_t length = block->end - s->resumed;
    s->is_outer |=
        length > CHUNK_SPAN || (block->mapped.is_outer && block->mapped.end == block->end);
    if (!s->is_outer && block->end > s->followed_to) {
        const struct boundary after = {block->end, block_kind(s->format)};
        const struct framing_run run = vlz_input_follow(&s->in, after, s->stream.check);
        s->is_outer =
            (run.is_whole && !ends_in_padding(s)) || is_too_long_for_inner(length + run.sound);
        s->followed_to = block->end + run.sound;
    }
    if (s->is_outer)
        s->wanted = s->format == VLZ_FORMAT_XZ ? SCAN_XZ_ANY : SCAN_LZIP_HEADER;
    return s->is_outer;
}
