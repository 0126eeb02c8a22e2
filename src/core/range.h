/* Single bits, trees of bits and direct bits. A modelled bit takes at most one byte of input, and
 * the caller has made sure that it is there. */
#ifndef VLZ_CORE_RANGE_H
#define VLZ_CORE_RANGE_H

#include "core/bit_source.h"

/* Decodes a bit that the caller branches on, so here a branch costs nothing more. */
/*@ requires usable: source_ok(s);
    requires input_margin: rc.pos < s.in_size;
    requires prob_in_bounds: at < s.probs_count;
    terminates \true;
    assigns s.probs[at];
    ensures one_bit: took(\result, rc, 1) && \result.value <= 1;
    ensures still_usable: source_ok(s);
*/
static ALWAYS_INLINE struct range_decoder range_flag(struct range_decoder rc, struct bit_source s,
                                                     size_t at)
{
    REQUIRES(input_margin, rc.pos < s.in_size, rc.pos, s.in_size);
    REQUIRES(prob_in_bounds, at < s.probs_count, at, s.probs_count);

    const struct range_ready r = range_refill(rc, s);
    uint16_t unkept;
    const struct range_decoder after = s.path == PATH_DRY
                                           ? range_branch(r, s.probs[at], &unkept)
                                           : range_branch(r, s.probs[at], &s.probs[at]);

    ENSURES(one_bit, after.pos - rc.pos <= 1 && after.value <= 1, rc.pos, after.pos, after.value);
    return after;
}

/* Decodes a number, most significant bit first, down the tree whose root is probs[tree + 1]. */
/*@ requires usable: source_ok(s);
    requires input_margin: 1 <= bits <= 8 && rc.pos + bits <= s.in_size;
    requires tree_in_bounds: tree + power_of_two(bits) <= s.probs_count;
    terminates \true;
    assigns SOURCE_FOOTPRINT(s);
    ensures within_bits: took(\result, rc, bits) && \result.value < power_of_two(bits);
    ensures still_usable: source_ok(s);
*/
static ALWAYS_INLINE struct range_decoder range_tree(struct range_decoder rc, struct bit_source s,
                                                     size_t tree, uint32_t bits)
{
    REQUIRES(input_margin, rc.pos + bits <= s.in_size, rc.pos, bits, s.in_size);
    const size_t leaves = power_of_2(bits);
    REQUIRES(tree_in_bounds, tree + leaves <= s.probs_count, tree, bits, s.probs_count);

    uint16_t *nodes = &s.probs[tree];
    IN_REGISTER(nodes);
    struct range_walk walk = {{rc.range, rc.code, rc.pos, 1}, nodes[1]};
    UNROLLED
    /*@ loop invariant 1 <= depth <= bits && took(walk.rc, rc, depth - 1);
        loop invariant power_of_two(depth - 1) <= walk.rc.value < power_of_two(depth);
        loop invariant walk.prob < PROB_ONE && probs_sane(s.probs, s.probs_count);
        loop assigns depth, walk, SOURCE_FOOTPRINT(s);
        loop variant bits - depth;
    */
    for (uint32_t depth = 1; depth < bits; depth++)
        walk =
            range_descend(walk.rc, s, walk.prob, &nodes[walk.rc.value], &nodes[2 * walk.rc.value]);
    struct range_decoder after = range_decide(walk.rc, s, walk.prob, &nodes[walk.rc.value]);
    after.value = 2 * leaves - 1 - after.value;

    ENSURES(within_bits, after.pos - rc.pos <= bits && after.value < leaves, rc.pos, after.pos,
            after.value, bits);
    return after;
}

/* One normalisation, and four bytes for up to 26 bits. */
#define DIRECT_BITS_INPUT 5

/*@ requires can_read: \valid_read(in + (at .. at + 3)) && at <= INPUT_SIZE_MAX;
    terminates \true;
    assigns \nothing;
*/
static ALWAYS_INLINE uint32_t range_next_word(const uint8_t *in, size_t at)
{
    return (uint32_t)in[at] << 24 | (uint32_t)in[at + 1] << 16 | (uint32_t)in[at + 2] << 8 |
           in[at + 3];
}

/* Decodes bits of even odds. Each halves the range, rounding down, until it falls below RANGE_TOP;
 * from then on every normalisation brings eight zero bits, and the halving is exact. So the bytes
 * are taken in beforehand, in a 64-bit code, and a bit costs two cycles in place of five. */
/*@ requires usable: source_ok(s);
    requires input_margin: 1 <= bits <= 26 && rc.pos + DIRECT_BITS_INPUT <= s.in_size;
    terminates \true;
    assigns \nothing;
    ensures within_margin: took(\result, rc, DIRECT_BITS_INPUT);
*/
static ALWAYS_INLINE struct range_decoder range_direct_bits(struct range_decoder rc,
                                                            struct bit_source s, uint32_t bits)
{
    REQUIRES(input_margin, rc.pos + DIRECT_BITS_INPUT <= s.in_size, rc.pos, s.in_size);

    const struct range_ready r = range_refill(rc, s);
    const uint32_t top = r.range < RANGE_TOP ? 1 : r.range / RANGE_TOP;
    const uint32_t rounded_steps = BY_PATH(s.path, bit_length_x86(top), bit_length_portable(top));
    const uint32_t exact_part = r.range >> rounded_steps << rounded_steps;

    uint64_t exact = (uint64_t)exact_part << 32;
    uint64_t rounded = (uint64_t)(r.range - exact_part) << 32;
    struct range_direct d = {(uint64_t)r.code << 32 | range_next_word(s.in, r.pos), 0};
    /*@ loop invariant left <= bits;
        loop assigns left, exact, rounded, d;
        loop variant left;
    */
    for (uint32_t left = bits; left > 0; left--) {
        exact /= 2;
        rounded = rounded / 2 & 0xFFFFFFFF00000000U;
        d = BY_PATH(s.path, range_halve_x86(d, exact + rounded),
                    range_halve_portable(d, exact + rounded));
    }

    const uint32_t taken = (bits + 7 - rounded_steps) / 8;
    const uint32_t untaken_bits = 32 - 8 * taken;
    const struct range_decoder after = {(uint32_t)((exact + rounded) >> untaken_bits),
                                        (uint32_t)(d.code >> untaken_bits), r.pos + taken, d.bits};

    ENSURES(within_margin, after.pos - rc.pos <= DIRECT_BITS_INPUT, rc.pos, after.pos);
    return after;
}

#endif
