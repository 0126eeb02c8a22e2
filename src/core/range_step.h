/* The arithmetic of the range decoder, one step at a time and without a branch. Each step has a
 * portable form, which is proved, and on x86-64 a twin of a few instructions, because compilers
 * turn some of these selections back into branches. */
#ifndef VLZ_CORE_RANGE_STEP_H
#define VLZ_CORE_RANGE_STEP_H

#include <stdbool.h>

#include "core/contract.h"
#include "core/hints.h"

#define RANGE_TOP 0x1000000U /* A range below this takes another byte before the next bit. */
#define PROB_ONE 2048U       /* Probabilities have 11 bits. */
#define PROB_RATE 32U        /* One moves a 32nd of the way towards each bit that it sees. */

struct range_decoder {
    uint32_t range;
    uint32_t code;
    size_t pos;     /* Of the next input byte. */
    uint32_t value; /* What was decoded last. */
};

/* A range decoder that is ready for a bit. */
struct range_ready {
    uint32_t range;
    uint32_t code;
    size_t pos;
    uint32_t unit; /* range / PROB_ONE */
};

struct range_bit {
    uint32_t range;
    uint32_t code;
    uint32_t symbol; /* The bits so far, with this one appended. */
    uint32_t prob;   /* Adapted to this bit. */
    uint32_t chosen; /* if_0 or if_1. */
};

struct range_direct {
    uint64_t code;
    uint32_t symbol;
};

/*@ logic integer refilled_range(integer range) = range < RANGE_TOP ? range * 256 : range;
    logic integer refilled_code(integer range, integer code, integer byte) =
      range < RANGE_TOP ? (uint32_t)(code * 256 + byte) : code;

    logic integer range_bound(integer range, integer prob) = range / PROB_ONE * prob;
    logic integer adapted(integer prob, integer bit) =
      bit == 0 ? prob + (PROB_ONE - prob) / PROB_RATE : prob - prob / PROB_RATE;

    predicate refill_of(struct range_ready r, struct range_decoder rc, integer byte) =
      r.range == refilled_range(rc.range) && r.code == refilled_code(rc.range, rc.code, byte) &&
      r.pos == rc.pos + (rc.range < RANGE_TOP ? 1 : 0) && r.unit == r.range / PROB_ONE;

    // The code falls below the bound, which is a 0, or not. The range becomes that side.
    predicate split_of(integer new_range, integer new_code, integer bit,
                       integer range, integer code, integer bound) =
      code < bound ? bit == 0 && new_range == bound && new_code == code
                   : bit == 1 && new_range == range - bound && new_code == code - bound;

    predicate decision_of(struct range_bit b, struct range_ready r, integer prob, integer symbol,
                          integer if_0, integer if_1) =
      (b.symbol == 2 * symbol && b.chosen == if_0 || b.symbol == 2 * symbol + 1 && b.chosen == if_1);

    predicate model_step_of(struct range_bit b, struct range_ready r, integer prob, integer bit) =
      prob < PROB_ONE && r.unit == r.range / PROB_ONE ==>
        split_of(b.range, b.code, bit, r.range, r.code, range_bound(r.range, prob)) &&
        b.prob == adapted(prob, bit);
*/

/* Normalises. The unit is selected beside the range, not computed from it, which takes one cycle
 * of eight off the chain from bit to bit. */
/*@ requires rc.pos < SIZE_MAX;
    terminates \true;
    assigns \nothing;
    ensures refill_of(\result, rc, byte);
*/
static ALWAYS_INLINE struct range_ready range_refill_portable(struct range_decoder rc, uint8_t byte)
{
    const bool low = rc.range < RANGE_TOP;
    struct range_ready r;
    r.unit = UNPREDICTABLE(low) ? rc.range / (PROB_ONE / 256) : rc.range / PROB_ONE;
    r.range = UNPREDICTABLE(low) ? rc.range * 256 : rc.range;
    r.code = UNPREDICTABLE(low) ? rc.code * 256 + byte : rc.code;
    r.pos = rc.pos + low;
    return r;
}

/* Both directions of the update are one subtraction: prob - floor((prob - target) / 32), where the
 * target is 0 for a 1 and 2017 for a 0. The bias of 2048 keeps the dividend unsigned. */
#define PROB_TARGET (PROB_ONE - PROB_RATE + 1)

/* Decodes a bit, and selects one of two values by it. */
/*@ requires symbol < 0x10000 && prob < 0x10000;
    terminates \true;
    assigns \nothing;
    ensures decision_of(\result, r, prob, symbol, if_0, if_1);
    ensures model_step_of(\result, r, prob, \result.symbol - 2 * symbol);
*/
static ALWAYS_INLINE struct range_bit range_decide_portable(struct range_ready r, uint32_t prob,
                                                            uint32_t symbol, uint32_t if_0,
                                                            uint32_t if_1)
{
    const uint32_t bound = r.unit * prob;
    const bool one = r.code >= bound;
    const uint32_t gap = UNPREDICTABLE(one) ? prob + PROB_ONE : prob + PROB_ONE - PROB_TARGET;
    struct range_bit b;
    b.range = UNPREDICTABLE(one) ? r.range - bound : bound;
    b.code = UNPREDICTABLE(one) ? r.code - bound : r.code;
    b.chosen = UNPREDICTABLE(one) ? if_1 : if_0;
    b.symbol = 2 * symbol + one;
    b.prob = prob + PROB_ONE / PROB_RATE - gap / PROB_RATE;
    return b;
}

/* Decodes a bit of even odds: half is half of the range. */
/*@ terminates \true;
    assigns \nothing;
    ensures \result.code == (d.code < half ? d.code : d.code - half);
    ensures \result.symbol == (uint32_t)(2 * d.symbol + (d.code < half ? 0 : 1));
*/
static ALWAYS_INLINE struct range_direct range_halve_portable(struct range_direct d, uint64_t half)
{
    const bool one = d.code >= half;
    d.code = UNPREDICTABLE(one) ? d.code - half : d.code;
    d.symbol = 2 * d.symbol + one;
    return d;
}

#if defined(__x86_64__) && defined(__GNUC__) && !defined(VLZ_PORTABLE) && !defined(__FRAMAC__)
#include "core/range_step_x86.h"
#else
#define range_refill range_refill_portable
#define range_decide range_decide_portable
#define range_halve range_halve_portable
#endif

#endif
