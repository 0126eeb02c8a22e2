/* When the window holds the definition's output. Its index 0 is the position origin. */
#ifndef VLZ_CORE_MODEL_WINDOW_H
#define VLZ_CORE_MODEL_WINDOW_H

#include "core/match_copy.h"
#include "core/model/context.h"
#include "core/window_state.h"

/*@ axiomatic OutputBytes {
      predicate output_is{L}(Payload q, uint8_t *bytes, integer from, integer to, integer origin) =
        \forall integer i; from <= i < to ==> bytes[i] == Out(q, origin + i);
    }

    // All of this lap, and the history in the previous one.
    axiomatic Laps {
      predicate laps_hold{L}(Payload q, uint8_t *bytes, integer capacity,
                             integer pos, integer history, integer origin) =
        output_is(q, bytes, 0, pos, origin) &&
        output_is(q, bytes, pos + capacity - history, capacity, origin - capacity);
    }

    axiomatic Repetition {
      predicate output_repeats(Payload q, integer from, integer to, integer distance) =
        \forall integer n; from <= n < to ==> Out(q, n) == Out(q, n - distance);
    }

    lemma last_repeated: Repetition: \forall Payload q, integer from, to, distance;
      output_repeats(q, from, to, distance) && from < to ==> Out(q, to - 1) == Out(q, to - 1 - distance);

    // A match may copy its own output.
    axiomatic Overlaps {
      predicate overlap_copied{L}(Payload q, uint8_t *bytes, integer to,
                                  integer n, integer distance, integer origin) =
        1 <= distance && 0 <= to && output_is(q, bytes, to, \min(n, to + distance), origin) &&
        repeats(bytes, to + distance, n, distance) && output_repeats(q, origin + to, origin + n, distance) ==>
        output_is(q, bytes, to, n, origin);
    }

    lemma overlap_is_copied{L}: induction: Overlaps: OutputBytes: Repetition:
      \forall Payload q, uint8_t *bytes, integer to, n, distance, origin;
      overlap_copied(q, bytes, to, n, distance, origin);

    // The window's last reset was at the position floor.
    predicate window_placed{L}(Payload q, struct window *w, integer floor, integer origin) =
      w->reach == Dictionary(q) >= 1 && w->capacity % WINDOW_ALIGN == 0 &&
      congruent(w->phase, origin - floor) &&
      (w->behind - w->floor == origin - floor || w->floor == 0 && w->reach <= w->behind <= origin - floor);
*/

/* A macro, so that the provers see the call and can match it. */
#define WINDOW_HOLDS(q, w, origin)                                                                 \
    laps_hold(q, (w)->bytes, (w)->capacity, (w)->pos, window_history(w), origin)

/*@ predicate window_is{L}(Payload q, struct window *w, integer floor, integer origin) =
      WINDOW_HOLDS(q, w, origin) && window_placed(q, w, floor, origin);

    predicate byte_got{L}(integer byte, struct window *w, integer distance) =
      \forall Payload q, integer origin;
      WINDOW_HOLDS(q, w, origin) ==> byte == Out(q, origin + w->pos - distance);

    predicate byte_put{A, B}(struct window *w, integer byte) =
      \forall Payload q, integer origin;
      \at(WINDOW_HOLDS(q, w, origin) && Out(q, origin + w->pos) == byte, A) ==>
        \at(WINDOW_HOLDS(q, w, origin), B);

    predicate may_repeat{L}(Payload q, struct window *w, integer distance, integer length, integer origin) =
      output_repeats(q, origin + w->pos, origin + w->pos + length, distance);

    // The bytes that come from before the match are right, and the others repeat them.
    predicate repeat_begun{A, B}(struct window *w, integer distance, integer length) =
      \let bytes = \at(w->bytes, A); \let to = \at(w->pos, A);
      repeats{B}(bytes, to + distance, to + length, distance) &&
      \forall Payload q, integer origin;
      \at(WINDOW_HOLDS(q, w, origin) && may_repeat(q, w, distance, length, origin), A) ==>
        output_is{B}(q, bytes, to, to + \min(length, distance), origin) &&
        overlap_copied{B}(q, bytes, to, to + length, distance, origin);

    predicate match_put{A, B}(struct window *w, integer distance, integer length) =
      \forall Payload q, integer origin;
      \at(WINDOW_HOLDS(q, w, origin) && may_repeat(q, w, distance, length, origin), A) ==>
        \at(WINDOW_HOLDS(q, w, origin), B);

    predicate bytes_put{A, B}(struct window *w, uint8_t *from, integer at, integer count) =
      \forall Payload q, integer origin;
        \at(WINDOW_HOLDS(q, w, origin) && output_is(q, from, at, at + count, origin + w->pos - at), A) ==>
        \at(WINDOW_HOLDS(q, w, origin), B);

    predicate window_was_reset{A, B}(struct window *w) =
      \forall Payload q, integer origin; \at(WINDOW_HOLDS(q, w, origin), A) ==>
        \at(WINDOW_HOLDS(q, w, origin) && congruent(w->phase, -w->pos), B);

    predicate window_wrapped{A, B}(struct window *w) =
      \forall Payload q, integer origin; \at(WINDOW_HOLDS(q, w, origin), A) ==>
        \at(WINDOW_HOLDS(q, w, origin + w->capacity) && w->floor == 0, B) &&
        \at(w->behind, B) == \at(w->capacity - w->floor, A);
*/

#endif
