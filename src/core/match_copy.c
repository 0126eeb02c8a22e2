#include "core/match_copy.h"

/* A match that does not overlap its output within one step. */
/*@ requires far: BYTES_WIDE <= distance <= to && end <= MATCH_INDEX_MAX && to <= end;
    requires can_write: may_copy(bytes, end);
    requires can_read: \valid_read(bytes + (to - distance .. to - 1));
    terminates \true;
    assigns bytes[to .. end + BYTES_WIDE - 1];
    ensures repeats_itself: repeats(bytes, to, end, distance);
    ensures written: \initialized(bytes + (to .. end - 1));
*/
static inline void copy_far(uint8_t *bytes, size_t to, size_t end, size_t distance)
{
    /*@ loop invariant to <= at < end + BYTES_WIDE;
        loop invariant repeats(bytes, to, at, distance);
        loop invariant \initialized(bytes + (to .. at - 1));
        loop assigns at, bytes[to .. end + BYTES_WIDE - 1];
        loop variant end - at;
    */
    for (size_t at = to; at < end; at += BYTES_WIDE)
        bytes_copy_wide(bytes, at, at - distance, BYTES_WIDE);
}

/*@ // The period's worth of bytes before end is the one before origin.
    predicate in_phase(uint8_t *bytes, integer end, integer origin, integer period) =
      \forall integer i; end - period <= i < end ==> bytes[i] == bytes[i - end + origin];
*/

/* Appends the pattern that runs from to - distance up to edge. Returns the new end. */
/*@ requires whole_periods: 1 <= distance <= to <= edge <= at <= MATCH_INDEX_MAX &&
      edge - to + distance <= BYTES_WIDE &&
      in_phase(bytes, edge, to, distance) && in_phase(bytes, at, to, distance);
    requires can_write: may_copy(bytes, at);
    requires can_read: \valid_read(bytes + (to - distance .. edge - 1));
    terminates \true;
    assigns bytes[at .. at + BYTES_WIDE - 1];
    ensures copied: \result == at + edge - to + distance && \forall integer i; at <= i < \result ==>
      bytes[i] == \old(bytes[i - at + to - distance]);
    ensures joined: repeats(bytes, at, at + distance, distance);
    ensures pattern_kept: in_phase(bytes, edge, to, distance);
    ensures still_in_phase: in_phase(bytes, \result, to, distance);
    ensures written: \initialized(bytes + (at .. \result - 1));
*/
static inline size_t copy_pattern(uint8_t *bytes, size_t to, size_t distance, size_t edge,
                                  size_t at)
{
    const size_t size = edge - to + distance;

    bytes_copy_wide(bytes, at, to - distance, size);
    return at + size;
}

/* A short period. Every step copies from the start of the pattern, and yields as many good bytes as
 * the pattern then has. That number doubles until it fills more than half a step, so a run of
 * zeros goes 32 bytes at a time, not one. */
/*@ requires near: 1 <= distance < BYTES_WIDE && distance <= to <= end <= MATCH_INDEX_MAX;
    requires can_write: may_copy(bytes, end);
    requires can_read: \valid_read(bytes + (to - distance .. to - 1));
    terminates \true;
    assigns bytes[to .. end + BYTES_WIDE - 1];
    ensures repeats_itself: repeats(bytes, to, end, distance);
    ensures written: \initialized(bytes + (to .. end - 1));
*/
static inline void copy_near(uint8_t *bytes, size_t to, size_t end, size_t distance)
{
    size_t edge = to;
    size_t at = to;
    /*@ loop invariant to <= edge <= at < end + BYTES_WIDE && edge - to + distance <= BYTES_WIDE;
        loop invariant in_phase(bytes, edge, to, distance);
        loop invariant in_phase(bytes, at, to, distance);
        loop invariant repeats(bytes, to, at, distance);
        loop invariant \initialized(bytes + (to .. at - 1));
        loop assigns at, edge, bytes[to .. end + BYTES_WIDE - 1];
        loop variant end - at;
    */
    while (at < end) {
        const size_t next = copy_pattern(bytes, to, distance, edge, at);
        /*@ assert repeats(bytes, at + distance, next, distance); */
        at = next;
        if (at - to + distance <= BYTES_WIDE)
            edge = at;
    }
}

void vlz_match_copy(uint8_t *bytes, size_t to, size_t distance, size_t length)
{
    if (distance >= BYTES_WIDE)
        copy_far(bytes, to, to + length, distance);
    else
        copy_near(bytes, to, to + length, distance);
}

void vlz_match_copy_wrapped(uint8_t *bytes, size_t capacity, size_t to, size_t distance,
                            size_t length)
{
    const size_t end = to + length;
    const size_t seam = end < distance ? end : distance;
    /*@ loop invariant to <= at < seam + BYTES_WIDE && from == at + capacity - distance;
        loop invariant \forall integer i; to <= i < at && i < seam ==>
          bytes[i] == \at(bytes[i + capacity - distance], Pre);
        loop invariant \forall integer i; at <= i < capacity ==> bytes[i] == \at(bytes[i], Pre);
        loop invariant \initialized(bytes + (to .. \min(at, seam) - 1));
        loop assigns at, from, bytes[to .. end + BYTES_WIDE - 1];
        loop variant seam - at;
    */
    for (size_t at = to, from = to + (capacity - distance); at < seam; at += BYTES_WIDE) {
        bytes_copy_wide(bytes, at, from, seam - at);
        from += BYTES_WIDE;
    }
    if (seam < end)
        vlz_match_copy(bytes, seam, distance, end - seam);
}
