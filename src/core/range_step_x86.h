/* The steps of range_step.h with their selections in assembly. Part of that header. */
#ifndef VLZ_CORE_RANGE_STEP_X86_H
#define VLZ_CORE_RANGE_STEP_X86_H

static ALWAYS_INLINE struct range_ready range_refill(struct range_decoder rc, uint8_t byte)
{
    struct range_ready r = {rc.range, rc.code, rc.pos, rc.range / PROB_ONE};
    __asm__("cmp %[top], %[range]\n\t"
            "cmovb %[next_unit], %[unit]\n\t"
            "cmovb %[next_range], %[range]\n\t"
            "cmovb %[next_code], %[code]\n\t"
            "adc $0, %[pos]"
            : [unit] "+&r"(r.unit), [range] "+&r"(r.range), [code] "+&r"(r.code), [pos] "+r"(r.pos)
            : [next_unit] "r"(rc.range / (PROB_ONE / 256)), [next_range] "r"(rc.range * 256),
              [next_code] "r"(rc.code * 256 + byte), [top] "i"(RANGE_TOP)
            : "cc");
    return r;
}

static ALWAYS_INLINE struct range_bit range_decide(struct range_ready r, uint32_t prob,
                                                   uint32_t symbol, uint32_t if_0, uint32_t if_1)
{
    const uint32_t bound = r.unit * prob;
    struct range_bit b = {r.range - bound, r.code, 2 * symbol, 0, if_0};
    uint32_t gap = prob - PROB_TARGET;
    uint32_t rest = r.code;
    __asm__("sub %[bound], %[rest]\n\t"
            "cmovb %[bound], %[range]\n\t"
            "cmovae %[if_1], %[chosen]\n\t"
            "cmovae %[rest], %[code]\n\t"
            "cmovae %[prob], %[gap]\n\t"
            "sbb $-1, %[symbol]"
            : [range] "+&r"(b.range), [code] "+&r"(b.code), [chosen] "+&r"(b.chosen),
              [gap] "+&r"(gap), [rest] "+&r"(rest), [symbol] "+r"(b.symbol)
            : [bound] "r"(bound), [if_1] "r"(if_1), [prob] "r"(prob)
            : "cc");
    b.prob = prob - (uint32_t)((int32_t)gap >> 5);
    return b;
}

static ALWAYS_INLINE struct range_direct range_halve(struct range_direct d, uint64_t half)
{
    uint64_t rest = d.code;
    d.symbol *= 2;
    __asm__("sub %[half], %[rest]\n\t"
            "cmovae %[rest], %[code]\n\t"
            "sbb $-1, %[symbol]"
            : [rest] "+&r"(rest), [code] "+r"(d.code), [symbol] "+r"(d.symbol)
            : [half] "r"(half)
            : "cc");
    return d;
}

#endif
