/* One filter at work: it undoes its encoding in place, a run at a time. */
#ifndef VLZ_FILTER_STAGE_H
#define VLZ_FILTER_STAGE_H

#include "core/input.h"
#include "filter/chain.h"

/* The most that a stage leaves undecided: all but one byte of an IA-64 bundle. */
#define STAGE_TAIL_MAX 15

struct filter_stage {
    uint32_t id;
    uint32_t parameter;                  /* Delta's distance, or the address of the next byte. */
    uint32_t recent;                     /* x86: the opcodes just passed over. */
    uint8_t history[DELTA_DISTANCE_MAX]; /* Delta: the last bytes decoded, oldest first. */
};

#endif
