/* Single bits and trees of bits. A modelled bit takes at most one byte of input, and the caller has
 * made sure that it is there. */
#ifndef VLZ_CORE_RANGE_H
#define VLZ_CORE_RANGE_H

#include "core/range_bit.h"

#ifdef __FRAMAC__
#include "core/model/tree.h"
#endif

/* Decodes a bit that the caller branches on, so here a branch costs nothing more. */
/*@ requires usable: source_ok(s);
    requires input_margin: rc.pos < s.in_size;
    requires prob_in_bounds: at < s.probs_count;
    terminates \true;
    assigns s.probs[at];
    ensures one_bit: took(\result, rc, 1) && \result.value <= 1;
    ensures still_usable: source_ok(s);
    ensures model: Bits: Coupling: Probabilities: PlaceFacts: InputBytes: Splits:
      Flags: flag_decoded{Pre, Post}(\result, rc, s, at);
*/
static ALWAYS_INLINE struct range_decoder range_flag(struct range_decoder rc, struct bit_source s,
                                                     size_t at)
{
    const struct range_ready r = range_refill(rc, s);
    uint16_t unkept;
    return s.path == PATH_DRY ? range_branch(r, s.probs[at], &unkept)
                              : range_branch(r, s.probs[at], &s.probs[at]);
}

/* A number in rc.value, and its first few bits. Those are known some cycles sooner, so a load or a
 * branch that needs no more should use them. */
struct range_number {
    struct range_decoder rc;
    size_t head;
};

/* Decodes a number, most significant bit first, down the tree whose root is probs[tree + 1]. */
/*@ requires usable: source_ok(s);
    requires input_margin: head_bits < bits <= 8 && rc.pos + bits <= s.in_size;
    requires tree_in_bounds: tree + power_of_two(bits) <= s.probs_count;
    terminates \true;
    assigns SOURCE_FOOTPRINT(s);
    ensures within_bits: took(\result.rc, rc, bits) && \result.rc.value < power_of_two(bits) &&
      \result.head < power_of_two(head_bits);
    ensures still_usable: source_ok(s);
    ensures model: Bits: Ranks: Walks: WalkSteps: WholeTrees:
      tree_decoded{Pre, Post}(\result.rc, rc, s, tree, bits);
    ensures model: 0 < head_bits == bits - 1 ==> \result.head == \result.rc.value / 2;
*/
static ALWAYS_INLINE struct range_number range_tree(struct range_decoder rc, struct bit_source s,
                                                    size_t tree, uint32_t bits, uint32_t head_bits)
{
    const size_t leaves = power_of_2(bits);
    const size_t heads = power_of_2(head_bits);
    size_t head = 0;

    uint16_t *nodes = &s.probs[tree];
    IN_REGISTER(nodes);
    struct range_walk walk = {{rc.range, rc.code, rc.pos, 1}, nodes[1]};
    UNROLLED
    /*@ loop invariant 1 <= depth <= bits && took(walk.rc, rc, depth - 1) && head < heads;
        loop invariant power_of_two(depth - 1) <= walk.rc.value < power_of_two(depth);
        loop invariant walk.prob < PROB_ONE && probs_sane(s.probs, s.probs_count);
        loop invariant model: walk.prob == nodes[walk.rc.value];
        loop invariant model: 0 < head_bits == depth - 1 ==> head == 2 * heads - 1 - walk.rc.value;
        loop invariant model: tree_walked{Pre, Here}(walk.rc, rc, s, tree, bits, depth - 1);
        loop assigns depth, walk, head, SOURCE_FOOTPRINT(s);
        loop variant bits - depth;
    */
    for (uint32_t depth = 1; depth < bits; depth++) {
        walk = range_descend(walk.rc, s, walk.prob, &nodes[walk.rc.value], nodes);
        if (depth == head_bits)
            head = 2 * heads - 1 - walk.rc.value;
    }
    struct range_number n = {range_decide(walk.rc, s, walk.prob, &nodes[walk.rc.value]), head};
    n.rc.value = 2 * leaves - 1 - n.rc.value;
    return n;
}

#endif
