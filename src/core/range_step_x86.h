/* The steps of range_step.h in a few x86-64 instructions each, with no branch. Compilers turn some
 * of these selections back into branches, and cannot keep a bit in the carry flag. The bodies are
 * trusted: each has the contract of its portable twin, and checks/unit/range.c compares the two. */
#ifndef VLZ_CORE_RANGE_STEP_X86_H
#define VLZ_CORE_RANGE_STEP_X86_H

#include "core/range_step.h"

/* The prover sees the calls whatever its own compiler predefines. */
#if !defined(VLZ_PORTABLE) && (defined(__FRAMAC__) || (defined(__x86_64__) && defined(__LP64__)))
#define RANGE_X86 1
#else
#define RANGE_X86 0
#endif

#if RANGE_X86

/*@ requires can_read: \valid_read(in + rc.pos);
    requires index_in_range: rc.pos < SIZE_MAX;
    terminates \true;
    assigns \nothing;
    ensures refilled: refill_of(\result, rc, in[rc.pos]);
*/
static ALWAYS_INLINE struct range_ready range_refill_x86(struct range_decoder rc,
                                                         const uint8_t *in);

/*@ requires can_write: \valid(slot);
    requires ready: node < 256 && prob < PROB_ONE;
    terminates \true;
    assigns *slot;
    ensures decided: decision_of(\result, r, node, prob, *slot);
*/
static ALWAYS_INLINE struct range_decoder range_decide_x86(struct range_ready r, size_t node,
                                                           size_t prob, uint16_t *slot);

/*@ requires can_write: \valid(slot) && \valid_read(children + (0 .. 1));
    requires ready: node < 256 && prob < PROB_ONE;
    terminates \true;
    assigns *slot;
    ensures decided: decision_of(\result.rc, r, node, prob, *slot) &&
      \result.prob == (\result.rc.value == 2 * node ? \old(children[0]) : \old(children[1]));
*/
static ALWAYS_INLINE struct range_walk range_descend_x86(struct range_ready r, size_t node,
                                                         size_t prob, uint16_t *slot,
                                                         const uint16_t *children);

/*@ requires can_read: \valid_read(table + other);
    requires in_table: other < 0x300 && plain.at < 0x300 && plain.prob < PROB_ONE;
    terminates \true;
    assigns \nothing;
    ensures picked: plain.at == expected ? \result.at == other && \result.prob == table[other]
                                         : \result.at == plain.at && \result.prob == plain.prob;
*/
static ALWAYS_INLINE struct range_pick range_follow_x86(struct range_pick plain, size_t expected,
                                                        const uint16_t *table, size_t other);

/*@ requires nonzero_byte: 1 <= byte <= 255;
    terminates \true;
    assigns \nothing;
    ensures length: is_bit_length(\result, byte);
*/
static ALWAYS_INLINE uint32_t bit_length_x86(uint32_t byte);

#ifndef __FRAMAC__

/* What each probability becomes after a 0 and after a 1. Two loads replace four sums. */
extern const uint16_t vlz_adapted[PROB_ONE][2] __attribute__((visibility("hidden")));

/* The instruction for this that every x86-64 has is microcoded on some. */
extern const uint8_t vlz_bit_lengths[256] __attribute__((visibility("hidden")));

static ALWAYS_INLINE struct range_ready range_refill_x86(struct range_decoder rc, const uint8_t *in)
{
    struct range_ready r = {rc.range, rc.code, rc.pos};
    uint32_t next_code = rc.code * 256;
    __asm__("mov %[byte], %b[next_code]\n\t"
            "cmp %[top], %[range]\n\t"
            "cmovb %[next_range], %[range]\n\t"
            "cmovb %[next_code], %[code]\n\t"
            "adc $0, %[pos]"
            : [range] "+&r"(r.range), [code] "+r"(r.code), [pos] "+r"(r.pos),
              [next_code] "+&r"(next_code)
            : [next_range] "r"(rc.range * 256), [top] "i"(RANGE_TOP), [byte] "m"(in[rc.pos])
            : "cc");
    return r;
}

/* The borrow of code - bound is set for a 0. It makes every selection, and then joins the node. */
#define X86_SPLIT                                                                                  \
    "sub %[bound], %[rest]\n\t"                                                                    \
    "cmovb %[bound], %[range]\n\t"
#define X86_ADAPT                                                                                  \
    "cmovae %[rest], %[code]\n\t"                                                                  \
    "cmovae %[after_one], %w[adapted]\n\t"                                                         \
    "mov %w[adapted], %[stored]\n\t"                                                               \
    "adc %[node], %[node]"

static ALWAYS_INLINE struct range_decoder range_decide_x86(struct range_ready r, size_t node,
                                                           size_t prob, uint16_t *slot)
{
    const uint32_t bound = range_bound_of(r.range, (uint32_t)prob);
    struct range_decoder rc = {r.range - bound, r.code, r.pos, node};
    uint32_t rest = r.code;
    uint32_t adapted = vlz_adapted[prob][0];
    __asm__(X86_SPLIT X86_ADAPT
            : [range] "+&r"(rc.range), [code] "+&r"(rc.code), [rest] "+&r"(rest),
              [adapted] "+&r"(adapted), [node] "+r"(rc.value), [stored] "=m"(*slot)
            : [bound] "r"(bound), [after_one] "m"(vlz_adapted[prob][1])
            : "cc");
    return rc;
}

static ALWAYS_INLINE struct range_walk range_descend_x86(struct range_ready r, size_t node,
                                                         size_t prob, uint16_t *slot,
                                                         const uint16_t *children)
{
    const uint32_t bound = range_bound_of(r.range, (uint32_t)prob);
    struct range_walk walk = {{r.range - bound, r.code, r.pos, node}, children[1]};
    uint32_t rest = r.code;
    uint32_t adapted = vlz_adapted[prob][0];
    __asm__(
        X86_SPLIT "cmovae %[child_of_one], %w[child]\n\t" X86_ADAPT
        : [range] "+&r"(walk.rc.range), [code] "+&r"(walk.rc.code), [rest] "+&r"(rest),
          [adapted] "+&r"(adapted), [child] "+&r"(walk.prob), [node] "+r"(walk.rc.value),
          [stored] "=m"(*slot)
        : [bound] "r"(bound), [after_one] "m"(vlz_adapted[prob][1]), [child_of_one] "m"(children[0])
        : "cc");
    return walk;
}

static ALWAYS_INLINE struct range_pick range_follow_x86(struct range_pick plain, size_t expected,
                                                        const uint16_t *table, size_t other)
{
    struct range_pick pick = {other, plain.prob};
    __asm__("cmp %[node], %[expected]\n\t"
            "cmove %[other_prob], %w[prob]\n\t"
            "cmovne %[node], %[at]"
            : [prob] "+&r"(pick.prob), [at] "+r"(pick.at)
            : [node] "r"(plain.at), [expected] "r"(expected), [other_prob] "m"(table[other])
            : "cc");
    return pick;
}

static ALWAYS_INLINE uint32_t bit_length_x86(uint32_t byte)
{
    return vlz_bit_lengths[byte];
}

#endif
#endif

#endif
