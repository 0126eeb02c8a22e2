#include "salvage/lzip.h"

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
static void pass_bad_trailer(struct salvage *s, struct block *block)
{
    const bool is_old = vlz_decoder_container(s->decoder)->lzip_version == 0;
    const uint64_t trailer = is_old ? LZIP_TRAILER_SIZE_V0 : LZIP_TRAILER_SIZE;
    const bool crc_holds = block->status != VLZ_ERROR_CHECK;
    const uint64_t end = block->end + (crc_holds ? 0 : trailer - LZIP_CRC_SIZE);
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

/* Whether ordinary decoding takes data with no magic for a member. If so, the block has read up to
 * the sign of that, and no header lies before. */
static bool shows_member(struct salvage *s, struct block *block)
{
    struct container trailing;
    struct container_entry entry = block->entry;
    entry.extent = EXTENT_ALL;
    vlz_decoder_start_container(s->decoder, &trailing, entry);
    trailing.follows = true;
    stage_enter(&trailing, AT_LZIP_MAGIC);
    for (enum container_event event = CONTAINER_NEEDS_INPUT; event == CONTAINER_NEEDS_INPUT;) {
        const vlz_view view = vlz_input_view(&s->in, trailing.offset, 1);
        event = vlz_container_read(&trailing, view.bytes, 0, view.size, view.size == 0).event;
    }
    block->end = trailing.offset;
    return trailing.stage == AT_FAULT;
}

static void pass_damage(struct salvage *s, struct block *block)
{
    const uint64_t start = block->entry.offset;
    if (block->status == VLZ_ERROR_TRAILING_GARBAGE && block->entry.trailing == TRAILING_SCANNED &&
        shows_member(s, block))
        block->status = VLZ_ERROR_LZIP_MAGIC;
    const struct boundary next = vlz_resync_after(s, block, VLZ_UNKNOWN);
    const vlz_view trailer = vlz_input_peek(&s->in, excess(next.offset, LZIP_TRAILER_SIZE));
    const uint64_t size = vlz_scan_data_size(trailer.bytes, trailer.size, next.offset - start);
    /* The format allows trailing data, as long as nothing shows it to have been a member. */
    const struct decoder_options *options = vlz_decoder_options(s->decoder);
    const bool lacks_magic = block->status == VLZ_ERROR_TRAILING_GARBAGE;
    if (lacks_magic && next.kind == SCAN_NONE &&
        (size == VLZ_UNKNOWN || options->ignore_trailing)) {
        s->next = next;
        return;
    }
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
        of_header = VLZ_ERROR_TRAILING_GARBAGE;
    struct block block = vlz_block_at_next(s, VLZ_FORMAT_LZIP);
    const uint8_t header[LZIP_HEADER_SIZE] = {
        'L', 'Z', 'I', 'P', 1, guess_dictionary(s, block.mapped.decoded_size)};
    block.entry.extent = EXTENT_STREAM;
    block.entry.streams_before = s->streams++;
    block.status = of_header;
    if (of_header != VLZ_OK && block.mapped.offset == start) {
        salvage_note(s, fault_at(of_header, 0), start);
        block.header = (vlz_view){header, sizeof header};
    }
    if ((of_header == VLZ_OK || block.header.size > 0) && !vlz_block_decode(s, &block))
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
