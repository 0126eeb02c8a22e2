#include "salvage/verdict.h"

#include "format/locate.h"
#include "salvage/resync.h"

void vlz_verdict_sound(struct salvage *s, const struct salvaged_block *block, bool has_check)
{
    const uint64_t size = vlz_salvaged_keep(s, block, block->decoded);
    const bool is_verified = vlz_resync_confirms(s, block) && has_check &&
                             !vlz_decoder_options(s->decoder)->ignore_check;
    if (size > 0 && salvage_goes_on(s))
        vlz_output_report(&s->out, is_verified ? VLZ_EXTENT_VERIFIED : VLZ_EXTENT_UNVERIFIED, size,
                          block->start, block->end, VLZ_OK);
    s->next.offset = block->end;
}

void vlz_verdict_damaged(struct salvage *s, const struct salvaged_block *block, uint64_t end,
                         uint64_t decoded_size, struct boundary next)
{
    const uint64_t start = block->start;
    const bool is_in_place = next.offset == end;
    salvage_note(s, fault_at(block->status, 0), start);
    end = smaller(end, next.offset);
    /* A size that the input could not have held would only fill the disk. */
    if (!vlz_locate_could_yield(excess(end, start), decoded_size))
        decoded_size = VLZ_UNKNOWN;

    uint64_t size = block->is_guessed ? 0 : smaller(block->decoded, decoded_size);
    if (next.offset <= block->intruder && block->intruder_end >= block->end)
        size = smaller(size, block->before_intruder);
    size = vlz_salvaged_keep(s, block, size);
    /* If more was written than was there, the report must show that the offsets are off. */
    const bool is_known = decoded_size != VLZ_UNKNOWN && size <= decoded_size;
    const uint64_t lost = is_known ? decoded_size - size : VLZ_UNKNOWN;
    const uint64_t fault = size == 0 ? start : lost == 0 ? end : smaller(block->end, end);
    if (size > 0 && salvage_goes_on(s))
        vlz_output_report(&s->out, VLZ_EXTENT_UNVERIFIED, size, start, fault, block->status);
    if (is_known && (lost > 0 || size == 0) && salvage_goes_on(s))
        vlz_output_report(&s->out, lost > 0 ? VLZ_EXTENT_LOST : VLZ_EXTENT_FRAMING, lost, fault,
                          end, block->status);
    if (!is_known || !is_in_place)
        salvage_report_gap(s, false, is_known ? end : fault, next.offset, block->status);
    s->overrun_end = larger(s->overrun_end, block->end);
    vlz_resync_to(s, next, is_in_place);
}
