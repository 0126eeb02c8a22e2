#include "salvage/lzip.h"

#include "core/cpu.h"
#include "format/field.h"
#include "salvage/resync.h"
#include "salvage/verdict.h"

#define DICTIONARY_BITS_MIN 12
#define DICTIONARY_BITS_MAX 29

/* All that a header tells is the dictionary's size. One as large as the data is enough, and so is
 * the largest that the memory limit allows, if any is. */
static uint8_t guess_dictionary(struct salvage *s, uint64_t decoded_size)
{
    uint8_t bits = DICTIONARY_BITS_MIN;
    while (bits < DICTIONARY_BITS_MAX && decoded_size >> bits != 0 &&
           vlz_decoder_memory_needed(vlz_payload_plain(2U << bits)) <=
               vlz_decoder_memory(s->decoder)->limit)
        bits++;
    return bits;
}

/* The end marker was where the trailer starts, so the data's size is right whatever that says. */
static void pass_bad_trailer(struct salvage *s, struct salvaged_block *block)
{
    const bool is_old = vlz_decoder_stream(s->decoder)->lzip_version == 0;
    const uint64_t trailer = is_old ? LZIP_TRAILER_SIZE_V0 : LZIP_TRAILER_SIZE;
    const bool crc_holds = block->status != VLZ_ERROR_CHECK;
    const uint64_t end = block->end;
    block->mapped.is_sure = false;
    if (crc_holds) {
        vlz_verdict_sound(s, block, true);
        const struct boundary next = vlz_resync_fits(s, end)
                                         ? (struct boundary){end, SCAN_LZIP_HEADER}
                                         : vlz_resync_scan(s, end - trailer, VLZ_UNLIMITED);
        salvage_report_gap(s, next.offset == end || next.kind == SCAN_NONE, end - trailer,
                           next.offset, block->status);
        vlz_resync_to(s, next, false);
    } else {
        vlz_verdict_damaged(s, block, end, block->decoded, vlz_resync_after(s, block, end));
    }
}

static bool shows_member(const struct container *trailing)
{
    return trailing->stage == AT_VERDICT && trailing->stream.verdict.status != VLZ_END;
}

/* Reads data with no magic up to the next member, and asks ordinary decoding whether it was one too.
 * If neither shows, it is trailing data: reports that unless it is all zeros, and returns true. */
static bool passes_trailing(struct salvage *s, struct salvaged_block *block)
{
    struct container trailing;
    struct container_entry entry = block->entry;
    entry.extent = EXTENT_ALL;
    if (!vlz_decoder_options(s->decoder)->ignore_trailing)
        entry.trailing = TRAILING_SCANNED;
    entry.place = PLACE_AFTER_STREAM;
    entry.offset = block->start;
    vlz_container_start(&trailing, entry, vlz_cpu_features());
    bool is_zeros = true;
    /* The scan leads by one step, since a pipe cannot go far back for a header. */
    for (vlz_view view = {NULL, 1}; view.size > 0 && !shows_member(&trailing);) {
        const struct boundary next = vlz_resync_scan(s, block->end, block->end + CURSOR_SIZE);
        if (next.kind != SCAN_NONE)
            return false;
        view = vlz_input_view(&s->in, block->end, 1);
        view.size = (size_t)smaller(view.size, next.offset - block->end);
        is_zeros &= field_skip_zeros(view.bytes, 0, view.size) == view.size;
        (void)vlz_container_read(&trailing, view.bytes, 0, view.size, view.size == 0);
        block->end += view.size;
    }
    if (shows_member(&trailing))
        return false;
    salvage_report_trailing(s, is_zeros ? block->end : entry.offset, block->end);
    return true;
}

static void pass_damage(struct salvage *s, struct salvaged_block *block)
{
    const uint64_t start = block->start;
    if (block->status == VLZ_ERROR_LZIP_MAGIC && passes_trailing(s, block))
        return;
    const struct boundary next = vlz_resync_after(s, block, VLZ_UNKNOWN);
    const vlz_view trailer = vlz_input_peek(&s->in, excess(next.offset, LZIP_TRAILER_SIZE));
    const uint64_t size =
        block->is_cut ? VLZ_UNKNOWN
                      : vlz_scan_data_size(trailer.bytes, trailer.size, next.offset - start);
    /* None of it was decoded, so none of it has passed for the block's data. */
    if (block->status == VLZ_ERROR_LZIP_MAGIC)
        block->end = start;
    vlz_verdict_damaged(s, block, size != VLZ_UNKNOWN ? next.offset : VLZ_UNKNOWN, size, next);
}

void vlz_salvage_member(struct salvage *s)
{
    const uint64_t start = s->next.offset;
    const vlz_view view = vlz_input_view(&s->in, start, LZIP_HEADER_SIZE);
    vlz_status of_header = vlz_scan_member_header(view.bytes, view.size);
    if (of_header == VLZ_ERROR_FORMAT && start > 0)
        of_header = VLZ_ERROR_LZIP_MAGIC;
    struct salvaged_block block = vlz_salvaged_at_next(s, VLZ_FORMAT_LZIP);
    block.entry.extent = EXTENT_STREAM;
    block.entry.streams_before = s->streams++;
    block.status = of_header;
    if (of_header != VLZ_OK && block.mapped.offset == start) {
        salvage_note(s, fault_at(of_header, 0), start);
        block.is_guessed = true;
        block.entry.place = PLACE_PAYLOAD;
        block.entry.offset = start + LZIP_HEADER_SIZE;
        block.entry.check = VLZ_CHECK_CRC32;
        block.entry.lzip_version = 1;
        block.entry.payload =
            vlz_payload_plain(1U << guess_dictionary(s, block.mapped.decoded_size));
    }
    if ((of_header == VLZ_OK || block.is_guessed) && !vlz_salvaged_decode(s, &block))
        return;
    if (block.status == VLZ_END) {
        vlz_verdict_sound(s, &block, true);
        if (of_header != VLZ_OK)
            salvage_report_gap(s, true, start, start + LZIP_HEADER_SIZE, of_header);
        if (vlz_decoder_options(s->decoder)->single_stream)
            s->next.kind = SCAN_NONE;
    } else if (block.status == VLZ_ERROR_CHECK || block.status == VLZ_ERROR_LZIP_DATA_SIZE ||
               block.status == VLZ_ERROR_LZIP_MEMBER_SIZE) {
        pass_bad_trailer(s, &block);
    } else {
        pass_damage(s, &block);
    }
}
