/* One step of the range decoder, in the form that the source's path asks for. */
#ifndef VLZ_CORE_RANGE_BIT_H
#define VLZ_CORE_RANGE_BIT_H

#include "core/bit_source.h"

#ifdef __FRAMAC__
#include "core/model/bit.h"
#endif

/*@ requires can_read: \valid_read(s.in + (0 .. s.in_size - 1));
    requires input_margin: rc.pos < s.in_size;
    terminates \true;
    assigns \nothing;
    ensures refilled: refill_of(\result, rc, s.in[rc.pos]);
*/
static ALWAYS_INLINE struct range_ready range_refill(struct range_decoder rc, struct bit_source s)
{
    return BY_PATH(s.path, range_refill_tuned(rc, s.in), range_refill_portable(rc, s.in[rc.pos]));
}

/* The bit of node rc.value, whose probability was loaded from *slot. */
/*@ requires can_write: \valid_read(s.in + (0 .. s.in_size - 1)) && \valid(slot);
    requires ready: rc.pos < s.in_size && rc.value < 256 && prob < PROB_ONE && *slot < PROB_ONE;
    terminates \true;
    assigns *slot;
    ensures stepped: took(\result, rc, 1) && \result.value / 2 == rc.value && *slot < PROB_ONE;
    ensures model: Bits: Coupling: Probabilities: PlaceFacts: InputBytes: Splits:
      node_decided{Pre, Post}(\result, rc, s, prob, slot);
*/
static ALWAYS_INLINE struct range_decoder range_decide(struct range_decoder rc, struct bit_source s,
                                                       size_t prob, uint16_t *slot)
{
    uint16_t unkept;
    uint16_t *const to = s.path == PATH_DRY ? &unkept : slot;
    return BY_PATH(s.path, range_decide_tuned(rc, s.in, prob, to, s.path == PATH_EAGER),
                   range_decide_portable(rc, s.in[rc.pos], prob, to));
}

/* The same, and the probability of the child that it leads to. */
/*@ requires can_write: \valid_read(s.in + (0 .. s.in_size - 1)) && \valid(slot) &&
      \valid_read(nodes + (2 * rc.value .. 2 * rc.value + 1));
    requires ready: rc.pos < s.in_size && rc.value < 256 && prob < PROB_ONE && *slot < PROB_ONE &&
      nodes[2 * rc.value] < PROB_ONE && nodes[2 * rc.value + 1] < PROB_ONE;
    terminates \true;
    assigns *slot;
    ensures stepped: took(\result.rc, rc, 1) && \result.rc.value / 2 == rc.value &&
      *slot < PROB_ONE && \result.prob < PROB_ONE;
    ensures model: Bits: Coupling: Probabilities: PlaceFacts: InputBytes: Splits:
      node_decided{Pre, Post}(\result.rc, rc, s, prob, slot);
    ensures model: \result.prob == \old(nodes[\result.rc.value]);
*/
static ALWAYS_INLINE struct range_walk range_descend(struct range_decoder rc, struct bit_source s,
                                                     size_t prob, uint16_t *slot,
                                                     const uint16_t *nodes)
{
    uint16_t unkept;
    uint16_t *const to = s.path == PATH_DRY ? &unkept : slot;
    return BY_PATH(s.path, range_descend_tuned(rc, s.in, prob, to, nodes, s.path == PATH_EAGER),
                   range_descend_portable(rc, s.in[rc.pos], prob, to, nodes));
}

#endif
