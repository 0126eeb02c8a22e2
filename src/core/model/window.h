/* When the window holds the definition's output. Its index 0 is the position origin. */
#ifndef VLZ_CORE_MODEL_WINDOW_H
#define VLZ_CORE_MODEL_WINDOW_H

#include "core/match_copy.h"
#include "core/model/context.h"
#include "core/window_state.h"

/*@ axiomatic OutputBytes {
      predicate output_is{L}(uint8_t *bytes, integer from, integer to, integer origin) =
        \forall integer i; from <= i < to ==> bytes[i] == Out(origin + i);
    }

    // All of this lap, and the history in the previous one.
    axiomatic Laps {
      predicate laps_hold{L}(uint8_t *bytes, integer capacity, integer pos, integer history, integer origin) =
        output_is(bytes, 0, pos, origin) &&
        output_is(bytes, pos + capacity - history, capacity, origin - capacity);
    }

    axiomatic Repetition {
      predicate output_repeats(integer from, integer to, integer distance) =
        \forall integer n; from <= n < to ==> Out(n) == Out(n - distance);
    }

    lemma last_repeated: Repetition: \forall integer from, to, distance;
      output_repeats(from, to, distance) && from < to ==> Out(to - 1) == Out(to - 1 - distance);

    // A match may copy its own output.
    axiomatic Overlaps {
      predicate overlap_copied{L}(uint8_t *bytes, integer to, integer n, integer distance, integer origin) =
        1 <= distance && 0 <= to && output_is(bytes, to, \min(n, to + distance), origin) &&
        repeats(bytes, to + distance, n, distance) && output_repeats(origin + to, origin + n, distance) ==>
        output_is(bytes, to, n, origin);
    }

    lemma overlap_is_copied{L}: induction: Overlaps: OutputBytes: Repetition:
      \forall uint8_t *bytes, integer to, n, distance, origin; overlap_copied(bytes, to, n, distance, origin);

    // The window's last reset was at the position floor.
    predicate window_placed{L}(struct window *w, integer floor, integer origin) =
      w->reach == Dictionary >= 1 && w->capacity % WINDOW_ALIGN == 0 && congruent(w->phase, origin - floor) &&
      (w->behind - w->floor == origin - floor || w->floor == 0 && w->reach <= w->behind <= origin - floor);
*/

/* A macro, so that the provers see the call and can match it. */
#define WINDOW_HOLDS(w, origin)                                                                    \
    laps_hold((w)->bytes, (w)->capacity, (w)->pos, window_history(w), origin)

/*@ predicate window_is{L}(struct window *w, integer floor, integer origin) =
      WINDOW_HOLDS(w, origin) && window_placed(w, floor, origin);

    predicate byte_got{L}(integer byte, struct window *w, integer distance) =
      \forall integer origin; WINDOW_HOLDS(w, origin) ==> byte == Out(origin + w->pos - distance);

    predicate byte_put{A, B}(struct window *w, integer byte) =
      \forall integer origin; \at(WINDOW_HOLDS(w, origin) && Out(origin + w->pos) == byte, A) ==>
        \at(WINDOW_HOLDS(w, origin), B);

    predicate may_repeat{L}(struct window *w, integer distance, integer length, integer origin) =
      output_repeats(origin + w->pos, origin + w->pos + length, distance);

    // The bytes that come from before the match are right, and the others repeat them.
    predicate repeat_begun{A, B}(struct window *w, integer distance, integer length) =
      \let bytes = \at(w->bytes, A); \let to = \at(w->pos, A);
      repeats{B}(bytes, to + distance, to + length, distance) &&
      \forall integer origin; \at(WINDOW_HOLDS(w, origin) && may_repeat(w, distance, length, origin), A) ==>
        output_is{B}(bytes, to, to + \min(length, distance), origin) &&
        overlap_copied{B}(bytes, to, to + length, distance, origin);

    predicate match_put{A, B}(struct window *w, integer distance, integer length) =
      \forall integer origin; \at(WINDOW_HOLDS(w, origin) && may_repeat(w, distance, length, origin), A) ==>
        \at(WINDOW_HOLDS(w, origin), B);

    predicate bytes_put{A, B}(struct window *w, uint8_t *from, integer at, integer count) =
      \forall integer origin;
        \at(WINDOW_HOLDS(w, origin) && output_is(from, at, at + count, origin + w->pos - at), A) ==>
        \at(WINDOW_HOLDS(w, origin), B);

    predicate window_was_reset{A, B}(struct window *w) =
      \forall integer origin; \at(WINDOW_HOLDS(w, origin), A) ==>
        \at(WINDOW_HOLDS(w, origin) && congruent(w->phase, -w->pos), B);

    predicate window_wrapped{A, B}(struct window *w) =
      \forall integer origin; \at(WINDOW_HOLDS(w, origin), A) ==>
        \at(WINDOW_HOLDS(w, origin + w->capacity) && w->floor == 0, B) &&
        \at(w->behind, B) == \at(w->capacity - w->floor, A);
*/

#endif
