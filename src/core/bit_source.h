/* What bits are decoded from, and which form of each range decoder step does it. */
#ifndef VLZ_CORE_BIT_SOURCE_H
#define VLZ_CORE_BIT_SOURCE_H

#include "core/input.h"
#include "core/probs.h"
#include "core/range_step.h"
#include "core/range_step_arm64.h"
#include "core/range_step_tuned.h"
#include "core/range_step_x86.h"

/* In the symbol loop this is a constant, so that choosing by it costs nothing. */
enum bit_path {
    PATH_DRY, /* Stores no probability. No symbol uses one twice, so a dry run is exact. */
    PATH_PORTABLE,
    PATH_TUNED,
    PATH_EAGER /* Tuned for the chain from bit to bit, not for the number of instructions. */
};

struct bit_source {
    const uint8_t *in;
    size_t in_size;
    uint16_t *probs;
    size_t probs_count;
    enum bit_path path;
};

/*@ predicate source_ok{L}(struct bit_source s) =
      s.in_size <= INPUT_SIZE_MAX && \valid_read(s.in + (0 .. s.in_size - 1)) &&
      PROBS_LITERAL <= s.probs_count <= PROBS_MAX && \valid(s.probs + (0 .. s.probs_count - 1)) &&
      probs_sane(s.probs, s.probs_count);

    predicate took(struct range_decoder after, struct range_decoder before, integer most) =
      before.pos <= after.pos <= before.pos + most;
*/

#define SOURCE_FOOTPRINT(s) (s).probs[0..(s).probs_count - 1]

/* Sanitizers cannot see into assembly, so their builds take the portable path.
 * checks/fuzz/assembly.c holds the shipped path to it. */
#ifdef VLZ_SANITIZERS
#define PATH_FASTEST PATH_PORTABLE
#else
#define PATH_FASTEST PATH_TUNED
#endif

/* The tuned form of a step where the path asks for it and the build has it, or the portable one. */
#if RANGE_TUNED
#define BY_PATH(path, tuned, portable) ((path) >= PATH_TUNED ? (tuned) : (portable))
#else
#define BY_PATH(path, tuned, portable) ((void)(path), (portable))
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
*/
static ALWAYS_INLINE struct range_decoder range_decide(struct range_decoder rc, struct bit_source s,
                                                       size_t prob, uint16_t *slot)
{
    uint16_t unkept;
    return s.path == PATH_DRY
               ? range_decide_portable(rc, s.in[rc.pos], prob, &unkept)
               : BY_PATH(s.path, range_decide_tuned(rc, s.in, prob, slot, s.path == PATH_EAGER),
                         range_decide_portable(rc, s.in[rc.pos], prob, slot));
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
*/
static ALWAYS_INLINE struct range_walk range_descend(struct range_decoder rc, struct bit_source s,
                                                     size_t prob, uint16_t *slot,
                                                     const uint16_t *nodes)
{
    uint16_t unkept;
    return s.path == PATH_DRY
               ? range_descend_portable(rc, s.in[rc.pos], prob, &unkept, nodes)
               : BY_PATH(s.path,
                         range_descend_tuned(rc, s.in, prob, slot, nodes, s.path == PATH_EAGER),
                         range_descend_portable(rc, s.in[rc.pos], prob, slot, nodes));
}

#endif
