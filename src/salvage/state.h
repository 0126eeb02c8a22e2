/* The state of a salvage, which reads forwards, one block or member at a time. */
#ifndef VLZ_SALVAGE_STATE_H
#define VLZ_SALVAGE_STATE_H

#include "salvage/ahead.h"
#include "salvage/input.h"
#include "salvage/map.h"
#include "salvage/output.h"
#include "seek/failure.h"

/* What is known of the .xz stream that is being read. */
struct salvaged_stream {
    uint32_t check;
    bool knows_check;
    bool is_counted; /* No block has been missed. */
    bool is_whole;   /* Nor has any been damaged. */
    uint64_t records_size;
    struct index_hash blocks;
};

struct salvage {
    vlz_decoder *decoder;
    struct salvage_input in;
    struct salvage_output out;
    struct block_map map;
    struct salvage_ahead ahead;

    vlz_format format;    /* As last seen. */
    uint32_t wanted;      /* By a scan: the headers of both formats, until one is sure. */
    struct boundary next; /* What should come next, and where. */
    uint64_t streams;     /* Met so far. */
    uint32_t unknown_check;
    struct salvaged_stream stream;

    /* After damage, a header may be that of a file which is stored inside the damaged block. */
    bool is_outer;        /* That has been ruled out. */
    uint64_t resumed;     /* Where reading went on. */
    uint64_t followed_to; /* The framing up to here has not ruled it out. */
    uint64_t overrun_end; /* Up to here, the input has passed for data of a damaged block. */

    vlz_error error; /* The first lack of memory, or else the first damage. */
};

static inline bool salvage_goes_on(const struct salvage *s)
{
    return s->in.unreadable == VLZ_UNKNOWN && !s->in.cursor.failed && s->out.sink.status == VLZ_OK;
}

/* Whether the place that is being read counts as the file's own: it does until there is damage. */
static inline bool salvage_is_own(const struct salvage *s)
{
    return s->is_outer || s->error.status == VLZ_OK;
}

/* Keeps the first fault for the caller. Its offset counts from the base. */
static inline void salvage_note(struct salvage *s, struct fault fault, uint64_t base)
{
    if (s->error.status == VLZ_OK)
        s->error = (vlz_error){.status = fault.status,
                               .offset = base + fault.offset,
                               .stream = s->streams,
                               .stored = fault.stored,
                               .computed = fault.computed};
}

/* Reports input that gave no data: mere framing, or else a loss of unknown size. */
static inline void salvage_report_gap(struct salvage *s, bool is_framing, uint64_t from,
                                      uint64_t to, vlz_status cause)
{
    salvage_note(s, fault_at(cause, 0), from);
    if (salvage_goes_on(s))
        vlz_output_report(&s->out, is_framing ? VLZ_EXTENT_FRAMING : VLZ_EXTENT_LOST,
                          is_framing ? 0 : VLZ_UNKNOWN, from, to, cause);
}

/* Reports the rest of the input, which the format or the caller allows, and ends there. */
static inline void salvage_report_trailing(struct salvage *s, uint64_t from, uint64_t end)
{
    if (from < end && salvage_goes_on(s))
        vlz_output_report(&s->out, VLZ_EXTENT_FRAMING, 0, from, end, VLZ_OK);
    s->next = (struct boundary){end, SCAN_NONE};
}

#endif
