/* The tables of range_step_x86.h. */
#include "core/range_step_x86.h"

#if RANGE_TUNED && defined(__x86_64__) && !defined(__FRAMAC__)

#define FOR_4(f, n) f(n), f((n) + 1), f((n) + 2), f((n) + 3)
#define FOR_16(f, n) FOR_4(f, n), FOR_4(f, (n) + 4), FOR_4(f, (n) + 8), FOR_4(f, (n) + 12)
#define FOR_64(f, n) FOR_16(f, n), FOR_16(f, (n) + 16), FOR_16(f, (n) + 32), FOR_16(f, (n) + 48)
#define FOR_256(f, n) FOR_64(f, n), FOR_64(f, (n) + 64), FOR_64(f, (n) + 128), FOR_64(f, (n) + 192)
#define FOR_1024(f, n)                                                                             \
    FOR_256(f, n), FOR_256(f, (n) + 256), FOR_256(f, (n) + 512), FOR_256(f, (n) + 768)

#define ADAPTED(p)                                                                                 \
    {                                                                                              \
        (p) + (PROB_ONE - (p)) / PROB_RATE, (p) - (p) / PROB_RATE                                  \
    }
const uint16_t vlz_adapted[PROB_ONE][2] = {FOR_1024(ADAPTED, 0), FOR_1024(ADAPTED, 1024)};

#define BIT_LENGTH(n)                                                                              \
    (((n) > 0) + ((n) > 1) + ((n) > 3) + ((n) > 7) + ((n) > 15) + ((n) > 31) + ((n) > 63) +        \
     ((n) > 127))
const uint8_t vlz_bit_lengths[256] = {FOR_256(BIT_LENGTH, 0)};

#endif
