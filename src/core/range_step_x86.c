/* The table of range_step_x86.h. */
#include "core/range_step_x86.h"

#if RANGE_X86 && !defined(__FRAMAC__)

#define ROW(p)                                                                                     \
    {                                                                                              \
        (p) + (PROB_ONE - (p)) / PROB_RATE, (p) - (p) / PROB_RATE                                  \
    }
#define ROWS_4(p) ROW(p), ROW((p) + 1), ROW((p) + 2), ROW((p) + 3)
#define ROWS_16(p) ROWS_4(p), ROWS_4((p) + 4), ROWS_4((p) + 8), ROWS_4((p) + 12)
#define ROWS_64(p) ROWS_16(p), ROWS_16((p) + 16), ROWS_16((p) + 32), ROWS_16((p) + 48)
#define ROWS_256(p) ROWS_64(p), ROWS_64((p) + 64), ROWS_64((p) + 128), ROWS_64((p) + 192)
#define ROWS_1024(p) ROWS_256(p), ROWS_256((p) + 256), ROWS_256((p) + 512), ROWS_256((p) + 768)

const uint16_t vlz_adapted[PROB_ONE][2] = {ROWS_1024(0), ROWS_1024(1024)};

#endif
