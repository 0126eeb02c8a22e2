/* The history that matches copy from, and its invariant: a flat buffer while it grows, then a ring. */
#ifndef VLZ_CORE_WINDOW_STATE_H
#define VLZ_CORE_WINDOW_STATE_H

#include <stddef.h>
#include <stdint.h>

/* A match is copied in wide steps, which overrun it. So this many bytes are allocated after the
 * capacity, and a ring is this much longer than the dictionary: the overrun destroys only history
 * that is out of reach. */
#define WINDOW_SLACK 64

/* LZMA uses the low four bits of the position. A capacity that is a multiple of 16 keeps them in
 * step across a wrap. */
#define WINDOW_ALIGN 16

#define WINDOW_CAPACITY_MAX (SIZE_MAX / 2 - 255)

struct window {
    uint8_t *bytes;
    size_t capacity;
    size_t pos;     /* Where the next byte goes. */
    size_t floor;   /* Where this lap's history starts: above 0 only after a reset in this lap. */
    size_t behind;  /* How much history the previous lap left, at the end of the buffer. */
    uint32_t reach; /* The dictionary size: the greatest distance. */
    uint32_t phase; /* pos + phase is the number of bytes since the last reset, modulo 16. */
};

/*@ // How far back a match may reach, once the window is filled up to at.
    logic integer window_history_at(struct window *w, integer at) =
      \min(w->reach, at - w->floor + w->behind);

    // The same for a match that goes next.
    logic integer window_history(struct window *w) =
      \min(w->reach, w->pos - w->floor + w->behind);

    // This lap is written, and what a match can reach of the previous one.
    predicate window_written(struct window *w) =
      \initialized(w->bytes + (0 .. w->pos - 1)) &&
      \initialized(w->bytes + (w->pos + w->capacity - window_history(w) .. w->capacity - 1));

    predicate window_ok(struct window *w) =
      \valid(w) && w->floor <= w->pos <= w->capacity <= WINDOW_CAPACITY_MAX &&
      w->behind <= w->capacity &&
      (w->behind == 0 || (w->floor == 0 && w->reach + WINDOW_SLACK <= w->capacity)) &&
      (w->capacity == 0 || \valid(w->bytes + (0 .. w->capacity + WINDOW_SLACK - 1))) &&
      window_written(w);

    logic integer window_index(struct window *w, integer distance) =
      distance <= w->pos ? w->pos - distance : w->pos + w->capacity - distance;

    // The byte that was written that far back: 1 is the last one.
    logic integer window_at(struct window *w, integer distance) =
      w->bytes[window_index(w, distance)];

    // Between the two states, count bytes were appended, and the older ones moved back by as many.
    predicate window_kept{Before, After}(struct window *w, integer count) =
      \forall integer distance; count < distance <= window_history{After}(w) ==>
        window_at{After}(w, distance) == window_at{Before}(w, distance - count);
*/

/* What appending may assign. */
#define WINDOW_FOOTPRINT(w) (w)->pos, (w)->bytes[0..(w)->capacity + WINDOW_SLACK - 1]

#endif
