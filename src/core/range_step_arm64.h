/* The bodies of range_step_tuned.h on AArch64. Only the selections are assembly, so that the
 * compiler still schedules the rest. There is no eager form. */
#ifndef VLZ_CORE_RANGE_STEP_ARM64_H
#define VLZ_CORE_RANGE_STEP_ARM64_H

#include "core/range_step.h"

#if RANGE_TUNED && defined(__aarch64__) && !defined(__FRAMAC__)

#include "core/range_step_tuned.h"

static ALWAYS_INLINE struct range_ready range_refill_tuned(struct range_decoder rc,
                                                           const uint8_t *in)
{
    struct range_ready r;
    __asm__("tst %w[old_range], #0xFF000000\n\t"
            "csel %w[range], %w[next_range], %w[old_range], eq\n\t"
            "csel %w[code], %w[next_code], %w[old_code], eq\n\t"
            "cinc %[pos], %[old_pos], eq"
            : [range] "=&r"(r.range), [code] "=&r"(r.code), [pos] "=r"(r.pos)
            : [old_range] "r"(rc.range), [old_code] "r"(rc.code), [old_pos] "r"(rc.pos),
              [next_range] "r"(rc.range * 256), [next_code] "r"(rc.code * 256 + in[rc.pos])
            : "cc");
    return r;
}

/* code - bound borrows for a 0. Either way, the probability moves by (pull - prob) / 32, rounded
 * down. */
#define ARM64_DECIDE(descend)                                                                      \
    "subs %w[moved], %w[code], %w[bound]\n\t"                                                      \
    "csel %w[range], %w[bound], %w[range], lo\n\t"                                                 \
    "csel %w[code], %w[code], %w[moved], lo\n\t" descend "cinc %[node], %[doubled], lo\n\t"        \
    "csel %w[moved], %w[pull_of_zero], %w[pull_of_one], lo\n\t"                                    \
    "sub %w[moved], %w[moved], %w[prob]\n\t"                                                       \
    "add %w[moved], %w[prob], %w[moved], asr #5"
#define ARM64_DECIDE_OUT(rc)                                                                       \
    [range] "+&r"((rc).range), [code] "+&r"((rc).code), [node] "=&r"((rc).value),                  \
        [moved] "=&r"(moved)
#define ARM64_DECIDE_IN                                                                            \
    [bound] "r"(bound), [doubled] "r"(2 * rc.value), [prob] "r"(prob),                             \
        [pull_of_zero] "r"(PROB_ONE), [pull_of_one] "r"(PROB_RATE - 1)

static ALWAYS_INLINE struct range_decoder range_decide_tuned(struct range_decoder rc,
                                                             const uint8_t *in, size_t prob,
                                                             uint16_t *slot, bool eager)
{
    (void)eager;
    const struct range_ready r = range_refill_tuned(rc, in);
    const uint32_t bound = range_bound_of(r.range, (uint32_t)prob);
    struct range_decoder after = {r.range - bound, r.code, r.pos, 0};
    uint32_t moved;
    __asm__(ARM64_DECIDE("") : ARM64_DECIDE_OUT(after) : ARM64_DECIDE_IN : "cc");
    *slot = (uint16_t)moved;
    return after;
}

static ALWAYS_INLINE struct range_walk range_descend_tuned(struct range_decoder rc,
                                                           const uint8_t *in, size_t prob,
                                                           uint16_t *slot, const uint16_t *nodes,
                                                           bool eager)
{
    (void)eager;
    const struct range_ready r = range_refill_tuned(rc, in);
    const uint32_t bound = range_bound_of(r.range, (uint32_t)prob);
    const uint16_t *children = &nodes[2 * rc.value];
    IN_REGISTER(children);
    struct range_walk walk = {{r.range - bound, r.code, r.pos, 0}, children[1]};
    uint32_t moved;
    __asm__(ARM64_DECIDE("csel %w[child], %w[child], %w[after_one], lo\n\t")
            : ARM64_DECIDE_OUT(walk.rc), [child] "+&r"(walk.prob)
            : ARM64_DECIDE_IN, [after_one] "r"((uint32_t)children[0])
            : "cc");
    *slot = (uint16_t)moved;
    return walk;
}

static ALWAYS_INLINE struct range_pick range_follow_tuned(struct range_pick plain, size_t expected,
                                                          const uint16_t *table, size_t other)
{
    struct range_pick pick;
    __asm__("cmp %[node], %[expected]\n\t"
            "csel %[prob], %[other_prob], %[plain_prob], eq\n\t"
            "csel %[at], %[other], %[node], eq"
            : [prob] "=&r"(pick.prob), [at] "=r"(pick.at)
            : [node] "r"(plain.at), [expected] "r"(expected), [plain_prob] "r"(plain.prob),
              [other] "r"(other), [other_prob] "r"((size_t)table[other])
            : "cc");
    return pick;
}

/* AArch64's division takes as long as its quotient needs, whatever its width. */
static ALWAYS_INLINE uint32_t quotient_tuned(uint32_t high, uint32_t low, uint32_t divisor)
{
    return quotient_portable(high, low, divisor);
}

static ALWAYS_INLINE uint32_t bit_length_tuned(uint32_t byte)
{
    return 31 - (uint32_t)__builtin_clz(2 * byte + 1);
}

#endif

#endif
