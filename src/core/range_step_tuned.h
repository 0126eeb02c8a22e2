/* The steps of range_step.h in a few instructions each, with no branch. Compilers turn some of these
 * selections back into branches, and cannot keep a bit in the carry flag. The bodies are in
 * range_step_x86.h and range_step_arm64.h. Each has the contract of its portable twin, and is proved
 * to meet it from the compiler's instructions, by checks/proof/trusted/assembly.py. */
#ifndef VLZ_CORE_RANGE_STEP_TUNED_H
#define VLZ_CORE_RANGE_STEP_TUNED_H

#include "core/range_step.h"

#if RANGE_TUNED

/*@ requires can_read: \valid_read(in + rc.pos);
    requires index_in_range: rc.pos < SIZE_MAX;
    terminates \true;
    assigns \nothing;
    ensures refilled: refill_of(\result, rc, in[rc.pos]);
*/
static ALWAYS_INLINE struct range_ready range_refill_tuned(struct range_decoder rc,
                                                           const uint8_t *in);

/* An eager step may spend more instructions on a shorter chain from bit to bit. */
/*@ requires can_write: \valid_read(in + rc.pos) && \valid(slot);
    requires ready: rc.pos < SIZE_MAX && rc.value < 256 && prob < PROB_ONE;
    terminates \true;
    assigns *slot;
    ensures decided: decision_of(\result, rc, \old(in[rc.pos]), prob, *slot);
*/
static ALWAYS_INLINE struct range_decoder range_decide_tuned(struct range_decoder rc,
                                                             const uint8_t *in, size_t prob,
                                                             uint16_t *slot, bool eager);

/*@ requires can_write: \valid_read(in + rc.pos) && \valid(slot) &&
      \valid_read(nodes + (2 * rc.value .. 2 * rc.value + 1));
    requires ready: rc.pos < SIZE_MAX && rc.value < 256 && prob < PROB_ONE;
    terminates \true;
    assigns *slot;
    ensures decided: decision_of(\result.rc, rc, \old(in[rc.pos]), prob, *slot) &&
      \result.prob == (\result.rc.value == 2 * rc.value ? \old(nodes[2 * rc.value])
                                                        : \old(nodes[2 * rc.value + 1]));
*/
static ALWAYS_INLINE struct range_walk range_descend_tuned(struct range_decoder rc,
                                                           const uint8_t *in, size_t prob,
                                                           uint16_t *slot, const uint16_t *nodes,
                                                           bool eager);

/*@ requires can_read: \valid_read(table + other);
    requires in_table: other < 0x300 && plain.at < 0x300 && plain.prob < PROB_ONE;
    terminates \true;
    assigns \nothing;
    ensures picked: plain.at == expected ? \result.at == other && \result.prob == table[other]
                                         : \result.at == plain.at && \result.prob == plain.prob;
*/
static ALWAYS_INLINE struct range_pick range_follow_tuned(struct range_pick plain, size_t expected,
                                                          const uint16_t *table, size_t other);

/*@ requires fits: high < divisor;
    terminates \true;
    assigns \nothing;
    ensures divided: \result == (high * 0x100000000 + low) / divisor;
*/
static ALWAYS_INLINE uint32_t quotient_tuned(uint32_t high, uint32_t low, uint32_t divisor);

/*@ requires one_byte: byte <= 255;
    terminates \true;
    assigns \nothing;
    ensures length: is_bit_length(\result, byte);
*/
static ALWAYS_INLINE uint32_t bit_length_tuned(uint32_t byte);

#endif

#endif
