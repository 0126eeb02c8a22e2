/* Linked in place of core/cpu.c. A machine runs only one of the two loops for the usual properties;
 * with this, the tests of round_trip.c change between them at every call. */
#include "core/cpu.h"

uint32_t vlz_cpu_features(void)
{
    static uint32_t features;
    features ^= CPU_WIDE;
    return features;
}
