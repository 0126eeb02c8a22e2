/* The arithmetic of the range decoder, one step at a time, in portable C. This is the form that is
 * proved; range_step_x86.h has a twin of each step. */
#ifndef VLZ_CORE_RANGE_STEP_H
#define VLZ_CORE_RANGE_STEP_H

#include <stdbool.h>

#include "core/arithmetic.h"
#include "core/hints.h"
#include "core/probs.h"

#define RANGE_TOP 0x1000000U /* A range below this takes another byte before the next bit. */

struct range_decoder {
    uint32_t range;
    uint32_t code;
    size_t pos;   /* Of the next input byte. */
    size_t value; /* What was decoded last, or the node that a walk down a tree has reached. */
};

/* A range decoder that is ready for a bit. */
struct range_ready {
    uint32_t range;
    uint32_t code;
    size_t pos;
};

/* A step down a tree, with the probability of the node that it reached. */
struct range_walk {
    struct range_decoder rc;
    size_t prob;
};

/* A probability and its index. */
struct range_pick {
    size_t at;
    size_t prob;
};

/*@ logic integer refilled_range(integer range) = range < RANGE_TOP ? range * 256 : range;
    logic integer refilled_code(integer range, integer code, integer byte) =
      range < RANGE_TOP ? (uint32_t)((uint32_t)(code * 256) + byte) : code;

    logic integer range_bound(integer range, integer prob) = range / PROB_ONE * prob;
    logic integer range_bit(integer code, integer bound) = code < bound ? 0 : 1;
    logic integer adapted(integer prob, integer bit) =
      bit == 0 ? prob + (PROB_ONE - prob) / PROB_RATE : prob - prob / PROB_RATE;

    predicate refill_of(struct range_ready r, struct range_decoder rc, integer byte) =
      r.range == refilled_range(rc.range) && r.code == refilled_code(rc.range, rc.code, byte) &&
      r.pos == rc.pos + (rc.range < RANGE_TOP ? 1 : 0);

    // The range shrinks to the side of the bound on which the code lies.
    predicate split_of(struct range_decoder after, integer range, integer code, integer bound) =
      code < bound ? after.range == bound && after.code == code
                   : after.range == range - bound && after.code == code - bound;

    // The children of a node are 2 * node for a 1, and 2 * node + 1 for a 0: that way round, the
    // borrow of the comparison is the new low bit.
    predicate decision_of(struct range_decoder after, struct range_ready r, integer node,
                          integer prob, integer new_prob) =
      \let bound = range_bound(r.range, prob); \let bit = range_bit(r.code, bound);
      split_of(after, r.range, r.code, bound) && after.pos == r.pos &&
      after.value == 2 * node + 1 - bit && new_prob == adapted(prob, bit);

    */

/* The part of the range that stands for a 0. */
/*@ requires below_one: prob < PROB_ONE;
    terminates \true;
    assigns \nothing;
    ensures bound: \result == range_bound(range, prob) && \result <= range;
*/
static ALWAYS_INLINE uint32_t range_bound_of(uint32_t range, uint32_t prob)
{
    return range / PROB_ONE * prob;
}

/* Normalises. */
/*@ requires index_in_range: rc.pos < SIZE_MAX;
    terminates \true;
    assigns \nothing;
    ensures refilled: refill_of(\result, rc, byte);
*/
static ALWAYS_INLINE struct range_ready range_refill_portable(struct range_decoder rc, uint8_t byte)
{
    struct range_ready r = {rc.range, rc.code, rc.pos};
    if (UNLIKELY(rc.range < RANGE_TOP)) {
        r.range *= 256;
        r.code = r.code * 256 + byte;
        r.pos++;
    }
    return r;
}

/* A bit, by a branch. Stores the adapted probability in *slot. */
/*@ requires can_write: \valid(slot);
    requires ready: prob < PROB_ONE;
    terminates \true;
    assigns *slot;
    ensures decided: \let bound = range_bound(r.range, prob);
      \result.value == range_bit(r.code, bound) && split_of(\result, r.range, r.code, bound) &&
      \result.pos == r.pos && *slot == adapted(prob, \result.value);
*/
static ALWAYS_INLINE struct range_decoder range_branch(struct range_ready r, uint32_t prob,
                                                       uint16_t *slot)
{
    const uint32_t bound = range_bound_of(r.range, prob);
    struct range_decoder after = {bound, r.code, r.pos, 0};
    if (r.code < bound) {
        *slot = (uint16_t)(prob + (PROB_ONE - prob) / PROB_RATE);
    } else {
        *slot = (uint16_t)(prob - prob / PROB_RATE);
        after.range = r.range - bound;
        after.code = r.code - bound;
        after.value = 1;
    }
    return after;
}

/* The bit of one node, with no branch. */
/*@ requires can_write: \valid(slot);
    requires ready: node < 256 && prob < PROB_ONE;
    terminates \true;
    assigns *slot;
    ensures decided: decision_of(\result, r, node, prob, *slot);
*/
static ALWAYS_INLINE struct range_decoder range_decide_portable(struct range_ready r, size_t node,
                                                                size_t prob, uint16_t *slot)
{
    const uint32_t bound = range_bound_of(r.range, (uint32_t)prob);
    const bool zero = r.code < bound;
    /* Both directions of the update are (31 * prob + pull) / 32. */
    const uint32_t pull = select_32(zero, PROB_ONE, PROB_RATE - 1);
    const struct range_decoder after = {select_32(zero, bound, r.range - bound),
                                        select_32(zero, r.code, r.code - bound), r.pos,
                                        2 * node + zero};
    *slot = (uint16_t)(((PROB_RATE - 1) * (uint32_t)prob + pull) / PROB_RATE);
    return after;
}

/* The same, and then one of the node's children. Both are loaded before the bit is known, which
 * takes the load off the chain from bit to bit. */
/*@ requires can_write: \valid(slot) && \valid_read(children + (0 .. 1));
    requires ready: node < 256 && prob < PROB_ONE;
    terminates \true;
    assigns *slot;
    ensures decided: decision_of(\result.rc, r, node, prob, *slot) &&
      \result.prob == (\result.rc.value == 2 * node ? \old(children[0]) : \old(children[1]));
*/
static ALWAYS_INLINE struct range_walk range_descend_portable(struct range_ready r, size_t node,
                                                              size_t prob, uint16_t *slot,
                                                              const uint16_t *children)
{
    const uint32_t after_one = children[0];
    const uint32_t after_zero = children[1];
    const bool zero = r.code < range_bound_of(r.range, (uint32_t)prob);
    const struct range_walk walk = {range_decide_portable(r, node, prob, slot),
                                    select_32(zero, after_zero, after_one)};
    return walk;
}

/* Keeps the plain pick, unless its node is the expected one: then it takes table[other]. */
/*@ requires can_read: \valid_read(table + other);
    requires in_table: other < 0x300 && plain.at < 0x300 && plain.prob < PROB_ONE;
    terminates \true;
    assigns \nothing;
    ensures picked: plain.at == expected ? \result.at == other && \result.prob == table[other]
                                         : \result.at == plain.at && \result.prob == plain.prob;
*/
static ALWAYS_INLINE struct range_pick
range_follow_portable(struct range_pick plain, size_t expected, const uint16_t *table, size_t other)
{
    const bool agrees = plain.at == expected;
    const struct range_pick pick = {select_32(agrees, (uint32_t)other, (uint32_t)plain.at),
                                    select_32(agrees, table[other], (uint32_t)plain.prob)};
    return pick;
}

#endif
