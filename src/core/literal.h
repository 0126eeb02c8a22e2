/* Decodes the byte of a literal. */
#ifndef VLZ_CORE_LITERAL_H
#define VLZ_CORE_LITERAL_H

#include "core/probs.h"
#include "core/range.h"

#ifdef __FRAMAC__
#include "core/model/context.h"
#include "core/model/literal.h"
#endif

#define LITERAL_INPUT 8

/* Where the probabilities for the next literal start. */
/*@ requires masks_fit: masks_ok(masks, probs_count) && probs_count <= PROBS_MAX;
    terminates \true;
    assigns \nothing;
    ensures in_bounds: \result + LITERAL_PROBS <= probs_count;
    ensures model: Masks: RowMasks: LiteralRow: low_bits_congruent:
      row_selected(\result, masks, position, last_byte);
*/
static ALWAYS_INLINE size_t literal_table(struct lzma_masks masks, size_t probs_count,
                                          uint32_t position, uint8_t last_byte)
{
    (void)probs_count;
    const uint32_t context = (position * 256 + last_byte) & masks.literal;
    /*@ assert model: Masks: row_masked: \forall Payload q, integer c;
          masks_for(q, masks.pos_state, masks.literal, masks.literal_scale, c) ==>
          masks_row(position, last_byte, Lc(q, c), Lp(q, c)); */
    return PROBS_LITERAL + (size_t)context * masks.literal_scale;
}

/* The node at which the walk to a leaf stands, so many steps before it. */
/*@ requires on_path: leaf < 0x200 && steps <= 8;
    terminates \true;
    assigns \nothing;
    ensures node: \result < 0x200;
    ensures model: \result == leaf >> steps;
*/
static ALWAYS_INLINE size_t literal_ancestor(size_t leaf, uint32_t steps)
{
    return leaf >> steps;
}

/* A literal after a match. While its bits agree with those of the byte that would have continued
 * the match, a bit has a probability of its own for each node and each expected bit: that is, for
 * each expected child, so it is kept at 0x100 plus that child. Those places are known beforehand,
 * which keeps their loads off the chain. After the first bit that differs, the plain tree takes
 * over. */
/*@ requires usable: source_ok(s);
    requires input_margin: rc.pos + LITERAL_INPUT <= s.in_size;
    requires table_in_bounds: table + LITERAL_PROBS <= s.probs_count;
    terminates \true;
    assigns SOURCE_FOOTPRINT(s);
    ensures one_byte: took(\result, rc, LITERAL_INPUT) && \result.value < 256;
    ensures still_usable: source_ok(s);
    ensures model: Bits: Ranks: MatchedWalks: MatchedSteps:
      matched_decoded{Pre, Post}(\result, rc, s, table, match_byte);
*/
static ALWAYS_INLINE struct range_decoder
literal_matched(struct range_decoder rc, struct bit_source s, size_t table, uint8_t match_byte)
{
    uint16_t *nodes = &s.probs[table];
    IN_REGISTER(nodes);
    const size_t expected_leaf = 0x1FFU - match_byte;
    struct range_decoder at = {rc.range, rc.code, rc.pos, 1};
    const size_t first = 0x100 + literal_ancestor(expected_leaf, 7);
    struct range_pick pick = {first, nodes[first]};
    UNROLLED
    /*@ loop invariant 1 <= depth <= 8 && took(at, rc, depth - 1);
        loop invariant power_of_two(depth - 1) <= at.value < power_of_two(depth);
        loop invariant pick.at < LITERAL_PROBS && pick.prob < PROB_ONE;
        loop invariant probs_sane(s.probs, s.probs_count);
        loop invariant model: pick.at == matched_place(depth - 1, at.value, match_byte);
        loop invariant model: pick.prob == nodes[pick.at];
        loop invariant model: matched_walked{Pre, Here}(at, rc, s, table, match_byte, depth - 1);
        loop assigns depth, at, pick, SOURCE_FOOTPRINT(s);
        loop variant 8 - depth;
    */
    for (uint32_t depth = 1; depth < 8; depth++) {
        const struct range_walk walk = range_descend(at, s, pick.prob, &nodes[pick.at], nodes);
        const struct range_pick plain = {walk.rc.value, walk.prob};
        const size_t expected = literal_ancestor(expected_leaf, 8 - depth);
        const size_t next = 0x100 + literal_ancestor(expected_leaf, 7 - depth);
        at = walk.rc;
        pick = BY_PATH(s.path, range_follow_tuned(plain, expected, nodes, next),
                       range_follow_portable(plain, expected, nodes, next));
    }
    struct range_decoder after = range_decide(at, s, pick.prob, &nodes[pick.at]);
    after.value = 0x1FF - after.value;
    return after;
}

#endif
