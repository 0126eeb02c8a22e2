/* Reading from the window, and appending to it. */
#ifndef VLZ_CORE_WINDOW_H
#define VLZ_CORE_WINDOW_H

#include <stdbool.h>

#include "core/bytes.h"
#include "core/hints.h"
#include "core/match_copy.h"
#include "core/poison.h"
#include "core/window_state.h"

#ifdef __FRAMAC__
#include "core/model/window.h"
#endif

#define CACHE_LINE ((size_t)64)

/* The capacity at which the window wraps, and no longer grows. Where size_t is too narrow for that,
 * it is the greatest capacity, which no allocation can supply. */
/*@ terminates \true;
    assigns \nothing;
    ensures holds_dictionary: WINDOW_SLACK <= \result <= WINDOW_CAPACITY_MAX &&
      \result % WINDOW_ALIGN == 0 && (\result == WINDOW_CAPACITY_MAX ||
        dictionary_size + WINDOW_SLACK <= \result < dictionary_size + WINDOW_SLACK + WINDOW_ALIGN);
    ensures model: \result < WINDOW_CAPACITY_MAX;
*/
static inline size_t window_full_capacity(uint32_t dictionary_size)
{
    const uint64_t full =
        ((uint64_t)dictionary_size + WINDOW_SLACK + WINDOW_ALIGN - 1) / WINDOW_ALIGN * WINDOW_ALIGN;
    return (size_t)(full < WINDOW_CAPACITY_MAX ? full : WINDOW_CAPACITY_MAX);
}

/* Whether a match that goes to at may reach back offset + 1 bytes. LZMA codes distances from 0. */
/*@ requires well_formed: window_ok(w) && w->pos <= at <= w->capacity;
    terminates \true;
    assigns \nothing;
    ensures decides: \result <==> offset < window_history_at(w, at);
*/
static ALWAYS_INLINE bool window_reaches(const struct window *w, size_t at, uint32_t offset)
{
    return offset < w->reach && offset < at - w->floor + w->behind;
}

/* A number whose low four bits are those of the count of bytes since the last reset, up to at. */
/*@ requires can_read: \valid_read(w);
    terminates \true;
    assigns \nothing;
    ensures model: Congruence: \forall integer y; congruent(w->phase, y) ==> congruent(\result, y + at);
*/
static ALWAYS_INLINE uint32_t window_position(const struct window *w, size_t at)
{
    return (uint32_t)at + w->phase;
}

/* Where the byte written distance bytes ago lies. */
/*@ requires well_formed: window_ok(w);
    requires distance_in_history: 1 <= distance <= window_history(w);
    terminates \true;
    assigns \nothing;
    ensures in_buffer: \result == window_index(w, distance) && \result < w->capacity;
*/
static ALWAYS_INLINE size_t window_source(const struct window *w, uint32_t distance)
{
    const size_t lap = UNPREDICTABLE(distance > w->pos) ? w->capacity : 0;
    return w->pos + lap - distance;
}

/* The byte written distance bytes ago. */
/*@ requires well_formed: window_ok(w);
    requires distance_in_history: 1 <= distance <= window_history(w);
    terminates \true;
    assigns \nothing;
    ensures that_far_back: \result == window_at(w, distance);
    ensures model: Laps: OutputBytes: byte_got(\result, w, distance);
*/
static ALWAYS_INLINE uint8_t window_get(const struct window *w, uint32_t distance)
{
    return w->bytes[window_source(w, distance)];
}

/* The last byte written, or 0 when there is none since the last reset. */
/*@ requires well_formed: window_ok(w);
    terminates \true;
    assigns \nothing;
    ensures last_or_zero: \result == (window_history(w) > 0 ? window_at(w, 1) : 0);
    ensures model: window_history(w) > 0 ==> byte_got(\result, w, 1);
*/
static ALWAYS_INLINE uint8_t window_last(const struct window *w)
{
    return window_reaches(w, w->pos, 0) ? window_get(w, 1) : 0;
}

/* Fetches into the cache what a match that goes to next would copy, if its distance is 1 to 16 more
 * than offset. The lines that follow serve a long match, and the repeats of its distance. Any
 * numbers are safe. */
/*@ requires well_formed: window_ok(w);
    terminates \true;
    assigns \nothing;
*/
static ALWAYS_INLINE void window_prefetch(const struct window *w, size_t next, uint32_t offset)
{
    const size_t back = next - offset - 16;
    const size_t at = back + (UNPREDICTABLE(back > next) ? w->capacity : 0);
    if (LIKELY(at < (w->capacity > 3 * CACHE_LINE ? w->capacity - 3 * CACHE_LINE : 0))) {
        PREFETCH(&w->bytes[at]);
        PREFETCH(&w->bytes[at + CACHE_LINE]);
        PREFETCH(&w->bytes[at + 2 * CACHE_LINE]);
        PREFETCH(&w->bytes[at + 3 * CACHE_LINE]);
    }
}

/* Appends a literal. */
/*@ requires well_formed: window_ok(w);
    requires byte_fits: w->pos < w->capacity;
    terminates \true;
    assigns w->pos, w->bytes[w->pos];
    ensures advanced: w->pos == \old(w->pos) + 1;
    ensures appended: window_at(w, 1) == byte;
    ensures history_kept: window_kept{Pre, Post}(w, 1);
    ensures still_well_formed: window_ok(w);
    ensures model: Laps: OutputBytes: byte_put{Pre, Post}(w, byte);
*/
static ALWAYS_INLINE void window_put(struct window *w, uint8_t byte)
{
    const size_t at = w->pos;
    UNPOISON(w->bytes, at, 1);
    w->bytes[at] = byte;
    w->pos = at + 1;
}

/* Appends a match. It may overlap its own output: distance 1 repeats the last byte. */
/*@ requires well_formed: window_ok(w);
    requires distance_in_history: 1 <= distance <= window_history(w);
    requires match_fits: 1 <= length <= w->capacity - w->pos;
    terminates \true;
    assigns w->pos, w->bytes[w->pos .. w->pos + length + BYTES_WIDE - 1];
    ensures advanced: w->pos == \old(w->pos) + length;
    ensures copies_history: \forall integer i; \old(w->pos) <= i < w->pos ==>
      i < \old(w->pos) + distance ==> w->bytes[i] == \old(window_at(w, w->pos + distance - i));
    ensures repeats_itself: \forall integer i; \old(w->pos) + distance <= i < w->pos ==>
      w->bytes[i] == w->bytes[i - distance];
    ensures history_kept: window_kept{Pre, Post}(w, length);
    ensures still_well_formed: window_ok(w);
    ensures model: Laps: OutputBytes: Overlaps: match_put{Pre, Post}(w, distance, length);
*/
static ALWAYS_INLINE void window_repeat(struct window *w, uint32_t distance, size_t length)
{
    const size_t to = w->pos;
    const size_t from = window_source(w, distance);
    UNPOISON(w->bytes, to, length + BYTES_WIDE);
    UNPOISON(w->bytes, w->capacity, BYTES_WIDE);
    //@ admit may_overrun(w->bytes);

    /* Most matches take one wide step, whichever lap they come from. */
    if (LIKELY(length <= BYTES_WIDE && length <= distance && from + length <= w->capacity))
        bytes_copy_wide(w->bytes, to, from, length);
    else if (from < to)
        vlz_match_copy(w->bytes, to, distance, length);
    else
        vlz_match_copy_wrapped(w->bytes, w->capacity, to, distance, length);
    /*@ assert model: Laps: OutputBytes: Repetition: overlap_is_copied:
          repeat_begun{Pre, Here}(w, distance, length); */
    w->pos = to + length;

    POISON(w->bytes, w->capacity, BYTES_WIDE);
    POISON(w->bytes, w->pos, BYTES_WIDE);
}

/* Appends stored bytes. */
/*@ requires well_formed: window_ok(w);
    requires bytes_fit: 1 <= count <= w->capacity - w->pos;
    requires can_read: \valid_read(from + (at .. at + count - 1));
    terminates \true;
    assigns w->pos, w->bytes[w->pos .. w->pos + count - 1];
    ensures advanced: w->pos == \old(w->pos) + count;
    ensures copies_input: \forall integer i; \old(w->pos) <= i < w->pos ==>
      w->bytes[i] == \old(from[i - w->pos + at]);
    ensures history_kept: window_kept{Pre, Post}(w, count);
    ensures still_well_formed: window_ok(w);
    ensures model: Laps: OutputBytes: bytes_put{Pre, Post}(w, from, at, count);
*/
void vlz_window_write(struct window *w, const uint8_t *from, size_t at, size_t count);

/* Forgets the history. The position stays, since bytes before it may not be handed out yet. */
/*@ requires well_formed: window_ok(w);
    terminates \true;
    assigns w->floor, w->behind, w->phase;
    ensures no_history: w->floor == w->pos && w->behind == 0;
    ensures position_zero: (w->pos + w->phase) % WINDOW_ALIGN == 0;
    ensures still_well_formed: window_ok(w);
    ensures model: Laps: OutputBytes: Congruence: window_was_reset{Pre, Post}(w);
*/
void vlz_window_reset(struct window *w);

/* Starts the next lap of a full ring. */
/*@ requires well_formed: window_ok(w);
    requires ring_is_full: w->pos == w->capacity && w->reach + WINDOW_SLACK <= w->capacity;
    terminates \true;
    assigns w->pos, w->floor, w->behind;
    ensures at_start: w->pos == 0;
    ensures history_kept: window_kept{Pre, Post}(w, 0) &&
      window_history(w) == \old(window_history(w));
    ensures still_well_formed: window_ok(w);
    ensures model: Laps: OutputBytes: window_wrapped{Pre, Post}(w);
*/
void vlz_window_wrap(struct window *w);

#endif
