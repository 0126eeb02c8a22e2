/* The output of a salvage: the bytes, some of them held back, and the extents that tile them. */
#ifndef VLZ_SALVAGE_OUTPUT_H
#define VLZ_SALVAGE_OUTPUT_H

#include "seek/limited_sink.h"

struct salvage_output {
    struct limited_sink sink;
    bool fills; /* With zeros. */
    vlz_extent_function *report;
    void *opaque;
    uint64_t reported;
    bool holds;
    uint8_t *held; /* Kept once it is allocated: a block can hold a header in every few bytes. */
    size_t held_size;
    vlz_extent gap; /* A loss of unknown size that the next may lengthen, unless its kind is 0. */
};

/* Holds back what is written from now on, for as long as there is room. */
void vlz_output_hold(struct salvage_output *out);

/* Stops holding back. Writes at most that many of the held bytes, and drops the rest. */
void vlz_output_release(struct salvage_output *out, uint64_t most);

/* Writes all the held bytes, and gives their memory back. */
void vlz_output_free(struct salvage_output *out);

void vlz_output_write(struct salvage_output *out, const uint8_t *bytes, size_t size);

/* Reports that input. Its output is all since the last report, and any zeros for a known loss.
 * Neighbouring losses of unknown size become one, with the first cause. */
void vlz_output_report(struct salvage_output *out, vlz_extent_kind kind, uint64_t decoded_size,
                       uint64_t from, uint64_t to, vlz_status cause);

/* Reports the last such loss, and frees all. */
void vlz_output_finish(struct salvage_output *out);

#endif
