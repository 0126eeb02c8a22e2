/* Decodes the byte of a literal. */
#ifndef VLZ_CORE_LITERAL_H
#define VLZ_CORE_LITERAL_H

#include "core/probs.h"
#include "core/range.h"

#define LITERAL_INPUT 8

/* Where the probabilities for the next literal start. */
/*@ requires masks_ok(masks, probs_count);
    terminates \true;
    assigns \nothing;
    ensures in_bounds: PROBS_LITERAL <= \result <= probs_count - LITERAL_PROBS;
*/
static ALWAYS_INLINE size_t literal_table(struct lzma_masks masks, size_t probs_count,
                                          uint32_t position, uint32_t last_byte)
{
    const uint32_t context = (position * 256 + last_byte) & masks.literal;
    const size_t table = PROBS_LITERAL + (size_t)(context * masks.literal_scale);
    ENSURES(in_bounds, table + LITERAL_PROBS <= probs_count, table, probs_count);
    return table;
}

/* A literal after a match. While its bits agree with those of the byte that would have continued
 * the match, that byte's next bit selects the tree at 0x100 or at 0x200. After the first that
 * differs, the plain tree at 0 takes over. Returns the byte after a leading 1. */
/*@ requires source_ok(s) && match_byte < 256;
    requires input_margin: rc.pos + LITERAL_INPUT <= s.in_size;
    requires table_in_bounds: table + LITERAL_PROBS <= s.probs_count;
    terminates \true;
    assigns SOURCE_FOOTPRINT(s);
    ensures rc.pos <= \result.pos <= rc.pos + LITERAL_INPUT;
*/
static ALWAYS_INLINE struct range_decoder
literal_matched(struct range_decoder rc, struct bit_source s, size_t table, uint32_t match_byte)
{
    REQUIRES(input_margin, rc.pos + LITERAL_INPUT <= s.in_size, rc.pos, s.in_size);
    REQUIRES(table_in_bounds, table + LITERAL_PROBS <= s.probs_count, table, s.probs_count);

    struct range_step step = {{rc.range, rc.code, rc.pos, 1}, 0x100};
    UNROLLED
    for (uint32_t depth = 0; depth < 8; depth++) {
        const uint32_t agreed = step.chosen;
        match_byte *= 2;
        const uint32_t expected = match_byte & agreed;
        const size_t at = table + (agreed + expected + step.rc.value);
        step = range_step(step.rc, s, at, s.probs[at], agreed - expected, expected);
    }
    return step.rc;
}

#endif
