/* Bits, trees of bits and direct bits. A modelled bit takes at most one byte of input, and the
 * caller has made sure that it is there. */
#ifndef VLZ_CORE_RANGE_H
#define VLZ_CORE_RANGE_H

#include "core/input.h"
#include "core/range_step.h"

/* What bits are decoded from. */
struct bit_source {
    const uint8_t *in;
    size_t in_size;
    uint16_t *probs;
    size_t probs_count;
    bool adapt; /* False in a dry run. No symbol uses a probability twice, so that run is exact. */
};

/*@ predicate source_ok{L}(struct bit_source s) =
      s.in_size <= INPUT_SIZE_MAX && \valid_read(s.in + (0 .. s.in_size - 1)) &&
      s.probs_count <= INPUT_SIZE_MAX && \valid(s.probs + (0 .. s.probs_count - 1));
*/

#define SOURCE_FOOTPRINT(s) (s).probs[0..(s).probs_count - 1]

/* Decodes a bit with the given probability, which was loaded from probs[at], and stores it back
 * adapted. The bit is appended to rc.value, and selects if_0 or if_1. */
struct range_step {
    struct range_decoder rc;
    uint32_t chosen;
};

/*@ requires source_ok(s) && prob < 0x10000 && rc.value < 0x10000;
    requires input_margin: rc.pos < s.in_size;
    requires prob_in_bounds: at < s.probs_count;
    terminates \true;
    assigns s.probs[at];
    ensures rc.pos <= \result.rc.pos <= rc.pos + 1;
    ensures \result.rc.value == 2 * rc.value && \result.chosen == if_0 ||
            \result.rc.value == 2 * rc.value + 1 && \result.chosen == if_1;
*/
static ALWAYS_INLINE struct range_step range_step(struct range_decoder rc, struct bit_source s,
                                                  size_t at, uint32_t prob, uint32_t if_0,
                                                  uint32_t if_1)
{
    REQUIRES(input_margin, rc.pos < s.in_size, rc.pos, s.in_size);
    REQUIRES(prob_in_bounds, at < s.probs_count, at, s.probs_count);

    const struct range_ready r = range_refill(rc, s.in[rc.pos]);
    const struct range_bit b = range_decide(r, prob, rc.value, if_0, if_1);
    if (s.adapt)
        s.probs[at] = (uint16_t)b.prob;
    const struct range_step step = {{b.range, b.code, r.pos, b.symbol}, b.chosen};
    return step;
}

/* Decodes a bit that the caller branches on, so here a branch costs nothing more. */
/*@ requires source_ok(s);
    requires input_margin: rc.pos < s.in_size;
    requires prob_in_bounds: at < s.probs_count;
    terminates \true;
    assigns s.probs[at];
    ensures rc.pos <= \result.pos <= rc.pos + 1 && \result.value <= 1;
    ensures model_step: \old(s.probs[at]) < PROB_ONE ==>
      split_of(\result.range, \result.code, \result.value, refilled_range(rc.range),
               refilled_code(rc.range, rc.code, s.in[rc.pos]),
               range_bound(refilled_range(rc.range), \old(s.probs[at]))) &&
      s.probs[at] == (s.adapt ? adapted(\old(s.probs[at]), \result.value) : \old(s.probs[at]));
*/
static ALWAYS_INLINE struct range_decoder range_flag(struct range_decoder rc, struct bit_source s,
                                                     size_t at)
{
    REQUIRES(input_margin, rc.pos < s.in_size, rc.pos, s.in_size);
    REQUIRES(prob_in_bounds, at < s.probs_count, at, s.probs_count);

    const uint32_t prob = s.probs[at];
    const struct range_ready r = range_refill(rc, s.in[rc.pos]);
    const uint32_t bound = r.unit * prob;
    if (r.code < bound) {
        if (s.adapt)
            s.probs[at] = (uint16_t)(prob + (PROB_ONE - prob) / PROB_RATE);
        const struct range_decoder zero = {bound, r.code, r.pos, 0};
        return zero;
    }
    if (s.adapt)
        s.probs[at] = (uint16_t)(prob - prob / PROB_RATE);
    const struct range_decoder one = {r.range - bound, r.code - bound, r.pos, 1};
    return one;
}

/*@ logic integer tree_size(integer bits) =
      bits <= 0 ? 1 : bits == 1 ? 2 : bits == 2 ? 4 : bits == 3 ? 8 : bits == 4 ? 16 :
      bits == 5 ? 32 : bits == 6 ? 64 : bits == 7 ? 128 : 256;
*/

/* Walks a tree whose root is probs[tree + 1], and returns the leaf: the bits after a leading 1.
 * Both children are loaded before the bit is known, which takes the load off the chain. */
/*@ requires source_ok(s) && 1 <= bits <= 8;
    requires input_margin: rc.pos + bits <= s.in_size;
    requires tree_in_bounds: tree + tree_size(bits) <= s.probs_count;
    terminates \true;
    assigns SOURCE_FOOTPRINT(s);
    ensures rc.pos <= \result.pos <= rc.pos + bits;
    ensures tree_size(bits) <= \result.value < 2 * tree_size(bits);
*/
static ALWAYS_INLINE struct range_decoder range_tree(struct range_decoder rc, struct bit_source s,
                                                     size_t tree, uint32_t bits)
{
    REQUIRES(input_margin, rc.pos + bits <= s.in_size, rc.pos, bits, s.in_size);
    REQUIRES(tree_in_bounds, tree < s.probs_count, tree, bits, s.probs_count);

    struct range_step step = {{rc.range, rc.code, rc.pos, 1}, s.probs[tree + 1]};
    UNROLLED
    /*@ loop invariant 1 <= depth <= bits && rc.pos <= step.rc.pos < rc.pos + depth;
        loop invariant tree_size(depth - 1) <= step.rc.value < tree_size(depth);
        loop invariant step.chosen < 0x10000;
        loop assigns depth, step, SOURCE_FOOTPRINT(s);
        loop variant bits - depth;
    */
    for (uint32_t depth = 1; depth < bits; depth++) {
        const size_t node = step.rc.value;
        step = range_step(step.rc, s, tree + node, step.chosen, s.probs[tree + 2 * node],
                          s.probs[tree + 2 * node + 1]);
    }
    return range_step(step.rc, s, tree + step.rc.value, step.chosen, 0, 0).rc;
}

/* One normalisation, and four bytes for up to 26 bits. */
#define DIRECT_BITS_INPUT 5

/* Decodes bits of even odds. Each halves the range, rounding down, until it falls below RANGE_TOP;
 * from then on every normalisation brings eight zero bits, and the halving is exact. So the bytes
 * are taken in beforehand, in a 64-bit code, and a bit costs two cycles in place of five. */
/*@ requires source_ok(s) && 1 <= bits <= 26;
    requires input_margin: rc.pos + DIRECT_BITS_INPUT <= s.in_size;
    terminates \true;
    assigns \nothing;
    ensures rc.pos <= \result.pos <= rc.pos + DIRECT_BITS_INPUT;
*/
static ALWAYS_INLINE struct range_decoder range_direct_bits(struct range_decoder rc,
                                                            struct bit_source s, uint32_t bits)
{
    REQUIRES(input_margin, rc.pos + DIRECT_BITS_INPUT <= s.in_size, rc.pos, s.in_size);

    const struct range_ready r = range_refill(rc, s.in[rc.pos]);
    const uint32_t ahead = (uint32_t)s.in[r.pos] << 24 | (uint32_t)s.in[r.pos + 1] << 16 |
                           (uint32_t)s.in[r.pos + 2] << 8 | s.in[r.pos + 3];
    const uint32_t rounded_steps = 9 - 1 - (uint32_t)__builtin_clz(r.range | RANGE_TOP);
    const uint32_t exact_part = r.range >> rounded_steps << rounded_steps;

    uint64_t exact = (uint64_t)exact_part << 32;
    uint64_t rounded = (uint64_t)(r.range - exact_part) << 32;
    struct range_direct d = {(uint64_t)r.code << 32 | ahead, 0};
    /*@ loop invariant left <= bits;
        loop assigns left, exact, rounded, d;
        loop variant left;
    */
    for (uint32_t left = bits; left > 0; left--) {
        exact /= 2;
        rounded = rounded / 2 & 0xFFFFFFFF00000000U;
        d = range_halve(d, exact + rounded);
    }

    const uint32_t taken = (bits + 7 - rounded_steps) / 8;
    const uint32_t untaken_bits = 32 - 8 * taken;
    const struct range_decoder result = {(uint32_t)((exact + rounded) >> untaken_bits),
                                         (uint32_t)(d.code >> untaken_bits), r.pos + taken,
                                         d.symbol};
    return result;
}

#endif
