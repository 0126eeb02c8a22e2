/* Sets all probabilities to one half. */
#include "core/cpu.h"
#include "core/hints.h"
#include "core/probs.h"

#if CPU_X86_PATHS && !defined(__FRAMAC__)
#define WITH_AVX2 __attribute__((target("avx2")))
#else
#define WITH_AVX2
#endif

#ifdef VLZ_POISONING
static void poison_gaps(uint16_t *probs)
{
    static const size_t followers[] = {PROBS_IS_REP,     PROBS_IS_REP0,      PROBS_IS_REP1,
                                       PROBS_IS_REP2,    PROBS_IS_REP0_LONG, PROBS_SLOT,
                                       PROBS_SPECIAL,    PROBS_ALIGN,        PROBS_MATCH_LENGTH,
                                       PROBS_REP_LENGTH, PROBS_LITERAL};
    for (size_t i = 0; i < sizeof followers / sizeof followers[0]; i++)
        POISON(probs, followers[i] - PROBS_GAP, PROBS_GAP);
}
#endif

/*@ requires can_write: \valid(probs + (0 .. count - 1));
    terminates \true;
    assigns probs[0 .. count - 1];
    ensures all_initial: \forall integer i; 0 <= i < count ==> probs[i] == PROB_INITIAL;
    ensures written: \initialized(probs + (0 .. count - 1));
*/
static ALWAYS_INLINE void fill(uint16_t *probs, size_t count)
{
    /*@ loop invariant at <= count && \initialized(probs + (0 .. at - 1));
        loop invariant \forall integer i; 0 <= i < at ==> probs[i] == PROB_INITIAL;
        loop assigns at, probs[0 .. count - 1];
        loop variant count - at;
    */
    for (size_t at = 0; at < count; at++)
        probs[at] = PROB_INITIAL;
}

/* With a block of 200 bytes, stores of half this width take 6% of the time. */
/*@ requires can_write: \valid(probs + (0 .. count - 1));
    terminates \true;
    assigns probs[0 .. count - 1];
    ensures all_initial: \forall integer i; 0 <= i < count ==> probs[i] == PROB_INITIAL;
    ensures written: \initialized(probs + (0 .. count - 1));
*/
static WITH_AVX2 void fill_wide(uint16_t *probs, size_t count)
{
    fill(probs, count);
}

void vlz_probs_reset(uint16_t *probs, size_t count)
{
    UNPOISON(probs, 0, count);
    if (CPU_X86_PATHS && (vlz_cpu_features() & CPU_VCLMUL))
        fill_wide(probs, count);
    else
        fill(probs, count);
#ifdef VLZ_POISONING
    poison_gaps(probs);
#endif
}
