#include "salvage/xz_block.h"

#include <string.h>

#include "core/cpu.h"
#include "format/payload_scan.h"
#include "salvage/resync.h"
#include "salvage/verdict.h"
#include "salvage/xz_stream.h"

/* The checks that can be recognised by their values, the longest first: the zero CRC32 of no data
 * is also the start of its CRC64. */
static const uint32_t computed_checks[] = {VLZ_CHECK_SHA256, VLZ_CHECK_CRC64, VLZ_CHECK_CRC32};
#define COMPUTED_CHECKS (sizeof computed_checks / sizeof computed_checks[0])

/* Finds which check follows a block that was decoded without one, and completes the block. */
static void infer_check(struct salvage *s, struct salvaged_block *block)
{
    const vlz_view view = vlz_input_view(&s->in, block->end, DIGEST_SIZE_MAX);
    for (size_t i = 0; i < COMPUTED_CHECKS; i++) {
        const size_t size = vlz_check_size(computed_checks[i]);
        vlz_digest_finish(&block->digests[i]);
        if (size <= view.size && memcmp(view.bytes, block->digests[i].value, size) == 0) {
            s->stream.check = computed_checks[i];
            s->stream.knows_check = true;
            block->end += size;
            return;
        }
    }
    /* Every third ID has another size. */
    for (uint32_t id = 0; id <= CHECK_ID_MAX; id += 3) {
        if (vlz_resync_fits(s, block->end + vlz_check_size(id))) {
            s->stream.check = id;
            block->status = id == VLZ_CHECK_NONE ? VLZ_END : VLZ_ERROR_CHECK;
            block->end += vlz_check_size(id);
            return;
        }
    }
}

static bool decode(struct salvage *s, struct salvaged_block *block)
{
    if (s->stream.knows_check) {
        block->entry.check = s->stream.check;
        return vlz_salvaged_decode(s, block);
    }
    struct digest digests[COMPUTED_CHECKS];
    for (size_t i = 0; i < COMPUTED_CHECKS; i++)
        vlz_digest_start(&digests[i], computed_checks[i], vlz_cpu_features());
    block->digests = digests;
    block->digest_count = COMPUTED_CHECKS;
    const bool goes_on = vlz_salvaged_decode(s, block);
    if (goes_on && block->status == VLZ_END)
        infer_check(s, block);
    block->digests = NULL;
    return goes_on;
}

/* A block that was refused its memory may well be sound, and then its chunks' headers tell both its
 * sizes. Otherwise they are left as they were. */
static void measure_chunks(struct salvage *s, struct salvaged_block *block, struct payload *sizes)
{
    const uint64_t start = block->end;
    for (uint64_t decoded_size = 0;;) {
        const vlz_view view = vlz_input_view(&s->in, block->end, CHUNK_SIZES_END);
        const struct chunk_sizes chunk = vlz_scan_chunk(view.bytes, view.size);
        if (chunk.kind == CHUNK_KIND_END) {
            sizes->compressed_size = block->end + chunk.size - start;
            sizes->decoded_size = decoded_size;
        }
        if (chunk.kind != CHUNK_KIND_DATA)
            break;
        block->end += chunk.size;
        decoded_size += chunk.decoded_size;
    }
    block->end = smaller(block->end, s->in.buffer.end);
}

/* Its end and its size are taken from the index, from where its check lies, or from its header. */
static void pass_damage(struct salvage *s, struct salvaged_block *block, size_t header_size,
                        struct payload stated)
{
    const bool has_ended = block->status == VLZ_END || block->status == VLZ_ERROR_CHECK;
    if (block->status == VLZ_ERROR_MEMORY_LIMIT && stated.compressed_size == VLZ_UNKNOWN &&
        !block->mapped.is_sure)
        measure_chunks(s, block, &stated);
    uint64_t end = has_ended ? block->end : VLZ_UNKNOWN;
    if (!has_ended && stated.compressed_size != VLZ_UNKNOWN)
        end = block->start + header_size + vlz_check_size(s->stream.check) +
              XZ_PADDED(smaller(stated.compressed_size, VLI_MAX / 2));
    end = block->mapped.is_sure ? block->mapped.end : end;
    const struct boundary next = vlz_resync_after(s, block, end);
    if (block->status == VLZ_END && next.offset == block->end)
        return;
    const uint64_t size = block->mapped.is_sure             ? block->mapped.decoded_size
                          : has_ended && next.offset == end ? block->decoded
                                                            : stated.decoded_size;
    if (block->status == VLZ_END)
        block->status = VLZ_ERROR_COMPRESSED_OVERRUN;
    vlz_salvage_count_block(s, (struct index_record){end - block->start, size});
    vlz_verdict_damaged(s, block, end, size, next);
}

/* Whether this stream's index starts there, as far as the bytes in view can tell. */
static bool starts_index(const struct salvage *s, vlz_view view)
{
    const uint64_t count = vlz_scan_index_count(view.bytes, view.size);
    return (count == s->stream.blocks.count || count == VLZ_UNKNOWN) &&
           vlz_scan_index_run(view.bytes, (size_t)smaller(view.size, SCAN_SIZE_MAX)).sound > 0;
}

/* With no check, a block that has run on into others ends well on any zero byte. So what follows must
 * fit, or be cut too short to tell. */
static bool ends_in_place(struct salvage *s, const struct salvaged_block *block)
{
    if (vlz_resync_fits(s, block->end))
        return true;
    const vlz_view view = vlz_input_peek(&s->in, block->end);
    const vlz_status status = vlz_scan_block_header(view.bytes, view.size, 0).fault.status;
    return status == VLZ_ERROR_TRUNCATED || starts_index(s, view);
}

void vlz_salvage_block(struct salvage *s)
{
    struct salvaged_stream *stream = &s->stream;
    struct salvaged_block block = vlz_salvaged_at_next(s, VLZ_FORMAT_XZ);
    const bool is_mapped = block.mapped.offset != VLZ_UNKNOWN;
    if (is_mapped && !stream->knows_check) {
        stream->check = block.mapped.check;
        stream->knows_check = true;
    }
    const vlz_view view = vlz_input_view(&s->in, s->next.offset, SCAN_SIZE_MAX);
    const struct header header = vlz_scan_block_header(view.bytes, view.size, stream->check);
    const size_t header_size = view.size > 0 ? xz_block_header_size(view.bytes) : 0;
    if (header.fault.status != VLZ_OK && (!is_mapped || starts_index(s, view))) {
        if (view.size > 0 && header_size == 0)
            vlz_salvage_index(s);
        else
            vlz_salvage_skip_gap(s, s->next.offset, header.fault);
        return;
    }
    block.entry.extent = EXTENT_BLOCK;
    block.entry.place = PLACE_XZ_BLOCK;
    block.entry.streams_before = s->streams - 1;
    block.entry.blocks_before = stream->blocks.count;
    block.status = header.fault.status;
    if (block.status != VLZ_OK)
        salvage_note(s, header.fault, s->next.offset);
    else if (!decode(s, &block))
        return;
    const bool has_check =
        stream->knows_check && stream->check != VLZ_CHECK_NONE && vlz_check_known(stream->check);
    if (block.status != VLZ_END || !(has_check || ends_in_place(s, &block)))
        pass_damage(s, &block, header_size,
                    header.fault.status == VLZ_OK ? header.payload : vlz_payload_plain(0));
    if (block.status == VLZ_END) {
        vlz_salvage_count_block(s, vlz_decoder_stream(s->decoder)->record);
        vlz_verdict_sound(s, &block, has_check);
    }
}
