/* Arithmetic on sizes and offsets that cannot wrap, for the layers above the proved one. */
#ifndef VLZ_OS_MINMAX_H
#define VLZ_OS_MINMAX_H

#include <stdint.h>

static inline uint64_t smaller(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t larger(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

/* a - b, or 0. */
static inline uint64_t excess(uint64_t a, uint64_t b)
{
    return a > b ? a - b : 0;
}

#endif
