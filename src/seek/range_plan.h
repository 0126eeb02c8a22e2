/* Finds the blocks or members that hold a range, through the indexes or the trailers. It keeps no
 * layout, so that any memory limit which lets an input decode also lets its ranges. */
#ifndef VLZ_SEEK_RANGE_PLAN_H
#define VLZ_SEEK_RANGE_PLAN_H

#include "decoder/internal.h"
#include "seek/cursor.h"

struct range_planner {
    vlz_decoder *decoder;
    vlz_format format;
    uint64_t stream_count;
    uint64_t decoded_size;
    struct cursor cursor;
};

/* A place between blocks or members, as the indexes or the trailers state it. */
struct range_edge {
    struct container container;
    uint64_t decoded_offset;
    vlz_stream_info stream; /* The one that the range starts or ends in. */
    uint64_t streams_before;
};

/* Adds up the input. Returns false if it does not state its sizes, or a read fails. */
bool vlz_planner_open(struct range_planner *p, vlz_decoder *decoder, const vlz_source *source);

/* Finds the edges around the decoded bytes from start up to end - 1, of which there is at least one.
 * Returns false if the input no longer says the same, or a read fails. */
bool vlz_planner_find(struct range_planner *p, uint64_t start, uint64_t end,
                      struct range_edge *first, struct range_edge *last);

#endif
