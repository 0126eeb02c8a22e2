/* The bodies of range_step_tuned.h on x86-64. */
#ifndef VLZ_CORE_RANGE_STEP_X86_H
#define VLZ_CORE_RANGE_STEP_X86_H

#include "core/range_step.h"

#if RANGE_TUNED && defined(__x86_64__) && !defined(__FRAMAC__)

#include "core/range_step_tuned.h"

/* What each probability becomes after a 0 and after a 1. Two loads replace four sums. */
extern const uint16_t vlz_adapted[PROB_ONE][2] __attribute__((visibility("hidden")));

/* The instruction for this that every x86-64 has is microcoded on some. */
extern const uint8_t vlz_bit_lengths[256] __attribute__((visibility("hidden")));

#define X86_REFILL(also)                                                                           \
    "mov %[range], %[next_range]\n\t"                                                              \
    "shl $8, %[next_range]\n\t"                                                                    \
    "mov %[code], %[next_code]\n\t"                                                                \
    "shl $8, %[next_code]\n\t"                                                                     \
    "cmp %[top], %[range]\n\t" also "cmovb %[next_range], %[range]\n\t"                            \
    "mov %[byte], %b[next_code]\n\t"                                                               \
    "cmovb %[next_code], %[code]\n\t"                                                              \
    "adc $0, %[pos]"
#define X86_REFILL_OUT                                                                             \
    [range] "+&r"(rc.range), [code] "+r"(rc.code), [pos] "+r"(rc.pos),                             \
        [next_range] "=&r"(next_range), [next_code] "=&r"(next_code)
#define X86_REFILL_IN [top] "i"(RANGE_TOP), [byte] "m"(in[rc.pos])

static ALWAYS_INLINE struct range_ready range_refill_tuned(struct range_decoder rc,
                                                           const uint8_t *in)
{
    uint32_t next_range, next_code;
    __asm__(X86_REFILL("") : X86_REFILL_OUT:X86_REFILL_IN : "cc");
    return (struct range_ready){rc.range, rc.code, rc.pos};
}

/* Normalises, and gives range / PROB_ONE. The eager way has that ready for either case, and so takes
 * one cycle of eight off the chain, for three more instructions. */
static ALWAYS_INLINE struct range_ready x86_refill_unit(struct range_decoder rc, const uint8_t *in,
                                                        bool eager, uint32_t *unit)
{
    if (!eager) {
        const struct range_ready r = range_refill_tuned(rc, in);
        *unit = r.range / PROB_ONE;
        return r;
    }
    uint32_t next_range, next_code, next_unit;
    __asm__("mov %[range], %[unit]\n\t"
            "shr $11, %[unit]\n\t"
            "mov %[range], %[next_unit]\n\t"
            "shr $3, %[next_unit]\n\t" X86_REFILL("cmovb %[next_unit], %[unit]\n\t")
            : X86_REFILL_OUT, [unit] "=&r"(*unit), [next_unit] "=&r"(next_unit)
            : X86_REFILL_IN
            : "cc");
    return (struct range_ready){rc.range, rc.code, rc.pos};
}

/* The borrow of code - bound is set for a 0. It makes every selection, and then joins the node.
 * Registers are scarce, so once they are free, rest takes the child and bound the adapted value. */
#define X86_DECIDE(descend)                                                                        \
    "imul %k[prob], %[bound]\n\t"                                                                  \
    "sub %[bound], %[range]\n\t"                                                                   \
    "mov %[code], %k[rest]\n\t"                                                                    \
    "sub %[bound], %k[rest]\n\t"                                                                   \
    "cmovb %[bound], %[range]\n\t"                                                                 \
    "cmovae %k[rest], %[code]\n\t" descend "movzwl (%[adapted],%[prob],4), %[bound]\n\t"           \
    "cmovae 2(%[adapted],%[prob],4), %w[bound]\n\t"                                                \
    "mov %w[bound], %[stored]\n\t"                                                                 \
    "adc %[node], %[node]"
#define X86_DECIDE_OUT                                                                             \
    [range] "+&r"(r.range), [code] "+&r"(r.code), [node] "+r"(rc.value), [stored] "=m"(*slot),     \
        [bound] "+&r"(bound), [rest] "=&r"(rest)
#define X86_DECIDE_IN [prob] "r"(prob), [adapted] "r"(vlz_adapted)

static ALWAYS_INLINE struct range_decoder range_decide_tuned(struct range_decoder rc,
                                                             const uint8_t *in, size_t prob,
                                                             uint16_t *slot, bool eager)
{
    uint32_t rest;
    uint32_t bound;
    struct range_ready r = x86_refill_unit(rc, in, eager, &bound);
    __asm__(X86_DECIDE("") : X86_DECIDE_OUT:X86_DECIDE_IN : "cc");
    return (struct range_decoder){r.range, r.code, r.pos, rc.value};
}

static ALWAYS_INLINE struct range_walk range_descend_tuned(struct range_decoder rc,
                                                           const uint8_t *in, size_t prob,
                                                           uint16_t *slot, const uint16_t *nodes,
                                                           bool eager)
{
    size_t rest;
    uint32_t bound;
    struct range_ready r = x86_refill_unit(rc, in, eager, &bound);
    /* The last operand tells the compiler that the tree is read. */
    __asm__(X86_DECIDE("movzwl 2(%[nodes],%[node],4), %k[rest]\n\t"
                       "cmovae (%[nodes],%[node],4), %w[rest]\n\t")
            : X86_DECIDE_OUT
            : X86_DECIDE_IN, [nodes] "r"(nodes), "m"(*(const uint16_t(*)[0x200])nodes)
            : "cc");
    return (struct range_walk){{r.range, r.code, r.pos, rc.value}, rest};
}

static ALWAYS_INLINE struct range_pick range_follow_tuned(struct range_pick plain, size_t expected,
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

/* C would divide all 64 bits, which on a Skylake is 33 micro-operations, and this is 10. The block
 * is volatile so that it stays behind the caller's test: it traps on too large a quotient. */
static ALWAYS_INLINE uint32_t quotient_tuned(uint32_t high, uint32_t low, uint32_t divisor)
{
    __asm__ volatile("divl %[divisor]" : "+a"(low), "+d"(high) : [divisor] "r"(divisor) : "cc");
    return low;
}

static ALWAYS_INLINE uint32_t bit_length_tuned(uint32_t byte)
{
    return vlz_bit_lengths[byte];
}

#endif

#endif
