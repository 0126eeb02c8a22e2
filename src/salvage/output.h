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
    uint8_t *held; /* NULL unless it is holding back. */
    size_t held_size;
};

/* Holds back what is written from now on, for as long as there is room. */
void vlz_output_hold(struct salvage_output *out);

/* Stops holding back. Writes at most that many of the held bytes, and drops the rest. */
void vlz_output_release(struct salvage_output *out, uint64_t most);

void vlz_output_write(struct salvage_output *out, const uint8_t *bytes, size_t size);

/* Reports that input. Its output is all since the last report, and any zeros for a known loss. */
void vlz_output_report(struct salvage_output *out, vlz_extent_kind kind, uint64_t decoded_size,
                       uint64_t from, uint64_t to, vlz_status cause);

#endif
