/* The arithmetic of the range decoder, one step at a time, in portable C. This is the form that is
 * proved; range_step_tuned.h has a twin of each step. */
#ifndef VLZ_CORE_RANGE_STEP_H
#define VLZ_CORE_RANGE_STEP_H

#include <stdbool.h>

#include "core/arithmetic.h"
#include "core/hints.h"
#include "core/probs.h"

/* Whether the build has those twins. The prover sees their calls whatever its own compiler
 * predefines. */
#if !defined(VLZ_PORTABLE) &&                                                                      \
    (defined(__FRAMAC__) || (defined(__LP64__) && (defined(__x86_64__) || defined(__aarch64__))))
#define RANGE_TUNED 1
#else
#define RANGE_TUNED 0
#endif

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
    logic integer refilled_pos(integer range, integer pos) = range < RANGE_TOP ? pos + 1 : pos;

    logic integer range_bound(integer range, integer prob) = range / PROB_ONE * prob;
    logic integer range_bit(integer code, integer bound) = code < bound ? 0 : 1;
    logic integer adapted(integer prob, integer bit) =
      bit == 0 ? prob + (PROB_ONE - prob) / PROB_RATE : prob - prob / PROB_RATE;

    predicate refill_of(struct range_ready r, struct range_decoder rc, integer byte) =
      r.range == refilled_range(rc.range) && r.code == refilled_code(rc.range, rc.code, byte) &&
      r.pos == refilled_pos(rc.range, rc.pos);

    // The range shrinks to the side of the bound on which the code lies.
    predicate split_of(struct range_decoder after, integer range, integer code, integer bound) =
      code < bound ? after.range == bound && after.code == code
                   : after.range == range - bound && after.code == code - bound;

    // The children of a node are 2 * node for a 1, and 2 * node + 1 for a 0: that way round, the
    // borrow of the comparison is the new low bit.
    predicate decision_of(struct range_decoder after, struct range_decoder rc, integer byte,
                          integer prob, integer new_prob) =
      \let range = refilled_range(rc.range); \let code = refilled_code(rc.range, rc.code, byte);
      \let bound = range_bound(range, prob); \let bit = range_bit(code, bound);
      split_of(after, range, code, bound) && after.pos == refilled_pos(rc.range, rc.pos) &&
      after.value == 2 * rc.value + 1 - bit && new_prob == adapted(prob, bit);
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
    /* To the compiler, a condition of its own for the second selection. */
    uint32_t again = rc.range;
    IN_REGISTER(again);
    const struct range_ready r = {select_32(rc.range < RANGE_TOP, rc.range * 256, rc.range),
                                  select_32(again < RANGE_TOP, rc.code * 256 + byte, rc.code),
                                  rc.pos + (again < RANGE_TOP)};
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

/* Normalises, and takes the bit of node rc.value with no branch. */
/*@ requires can_write: \valid(slot);
    requires ready: rc.pos < SIZE_MAX && rc.value < 256 && prob < PROB_ONE;
    terminates \true;
    assigns *slot;
    ensures decided: decision_of(\result, rc, byte, prob, *slot);
*/
static ALWAYS_INLINE struct range_decoder
range_decide_portable(struct range_decoder rc, uint8_t byte, size_t prob, uint16_t *slot)
{
    const struct range_ready r = range_refill_portable(rc, byte);
    const uint32_t bound = range_bound_of(r.range, (uint32_t)prob);
    const bool zero = r.code < bound;
    const struct range_decoder after = {select_32(zero, bound, r.range - bound),
                                        r.code - (bound - only_if(zero, bound)), r.pos,
                                        2 * rc.value + only_if(zero, 1)};
    /* Both directions of the update are (31 * prob + pull) / 32. */
    const uint32_t pull = PROB_RATE - 1 + only_if(zero, PROB_ONE - (PROB_RATE - 1));
    *slot = (uint16_t)(((PROB_RATE - 1) * (uint32_t)prob + pull) / PROB_RATE);
    return after;
}

/* The same, and then one of the node's children. Both are loaded before the bit is known, which
 * takes the load off the chain from bit to bit. */
/*@ requires can_write: \valid(slot) && \valid_read(nodes + (2 * rc.value .. 2 * rc.value + 1));
    requires ready: rc.pos < SIZE_MAX && rc.value < 256 && prob < PROB_ONE;
    terminates \true;
    assigns *slot;
    ensures decided: decision_of(\result.rc, rc, byte, prob, *slot) &&
      \result.prob == (\result.rc.value == 2 * rc.value ? \old(nodes[2 * rc.value])
                                                        : \old(nodes[2 * rc.value + 1]));
*/
static ALWAYS_INLINE struct range_walk range_descend_portable(struct range_decoder rc, uint8_t byte,
                                                              size_t prob, uint16_t *slot,
                                                              const uint16_t *nodes)
{
    const uint32_t after_one = nodes[2 * rc.value];
    const uint32_t after_zero = nodes[2 * rc.value + 1];
    const struct range_decoder after = range_decide_portable(rc, byte, prob, slot);
    const struct range_walk walk = {after, select_32(after.value % 2, after_zero, after_one)};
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
    const struct range_pick pick = {(uint32_t)plain.at +
                                        only_if(agrees, (uint32_t)(other - plain.at)),
                                    select_32(agrees, table[other], (uint32_t)plain.prob)};
    return pick;
}

/* Divides the number whose two halves are given. The quotient fits, so 32-bit hardware can do it. */
/*@ requires fits: high < divisor;
    terminates \true;
    assigns \nothing;
    ensures divided: \result == (high * 0x100000000 + low) / divisor;
*/
static ALWAYS_INLINE uint32_t quotient_portable(uint32_t high, uint32_t low, uint32_t divisor)
{
    return (uint32_t)((high * (uint64_t)0x100000000 + low) / divisor);
}

#endif
