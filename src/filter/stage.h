/* One filter at work: it undoes its encoding in place, a run at a time. */
#ifndef VLZ_FILTER_STAGE_H
#define VLZ_FILTER_STAGE_H

#include "digest/run.h"
#include "filter/chain.h"

/* The most that a stage leaves undecided: all but one byte of an IA-64 bundle. */
#define STAGE_TAIL_MAX 15

struct filter_stage {
    uint32_t id;
    uint32_t parameter;                  /* Delta's distance, or the address of the next byte. */
    uint32_t recent;                     /* x86: the opcodes just passed over. */
    uint8_t history[DELTA_DISTANCE_MAX]; /* Delta: the last bytes decoded, oldest first. */
};

/* Sets a stage to the start of a payload. With an ID of no filter, it lets all bytes through. */
/*@ requires exists: \valid(stage);
    terminates \true;
    assigns *stage;
    ensures written: \initialized(stage);
*/
void vlz_stage_start(struct filter_stage *stage, struct filter filter);

/* Decodes a run, and returns how many of its bytes are decided. The rest start the next run. */
/*@ requires exists: \valid(stage);
    requires writable: run_writable(bytes, at, count);
    requires apart: \separated(stage, bytes + (at .. at + count - 1));
    terminates \true;
    assigns *stage, bytes[at .. at + count - 1];
    ensures all_but_the_tail: count - STAGE_TAIL_MAX <= \result <= count;
*/
size_t vlz_stage_decode(struct filter_stage *stage, uint8_t *bytes, size_t at, size_t count);

#endif
