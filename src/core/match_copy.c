#include "core/match_copy.h"

/* A match that does not overlap its output within one step. */
/*@ requires far: BYTES_WIDE <= distance <= to && end <= MATCH_INDEX_MAX && to <= end;
    requires can_write: \valid(bytes + (0 .. end + BYTES_WIDE - 1));
    terminates \true;
    assigns bytes[to .. end + BYTES_WIDE - 1];
    ensures repeats_itself: repeats(bytes, to, end, distance);
*/
static inline void copy_far(uint8_t *bytes, size_t to, size_t end, size_t distance)
{
    REQUIRES(far, distance >= BYTES_WIDE, distance);

    /*@ loop invariant to <= at < end + BYTES_WIDE;
        loop invariant repeats(bytes, to, at, distance);
        loop assigns at, bytes[to .. end + BYTES_WIDE - 1];
        loop variant end - at;
    */
    for (size_t at = to; at < end; at += BYTES_WIDE)
        bytes_copy_wide(bytes, at, at - distance);

    ENSURES(repeats_itself, to == end || bytes[end - 1] == bytes[end - 1 - distance], end,
            distance);
}

/* A short period. Every step copies from the start of the pattern, and yields as many good bytes as
 * the pattern then has. That number doubles until it fills more than half a step, so a run of
 * zeros goes 32 bytes at a time, not one. */
/*@ requires near: 1 <= distance < BYTES_WIDE && distance <= to <= end <= MATCH_INDEX_MAX;
    requires can_write: \valid(bytes + (0 .. end + BYTES_WIDE - 1));
    terminates \true;
    assigns bytes[to .. end + BYTES_WIDE - 1];
    ensures repeats_itself: repeats(bytes, to, end, distance);
*/
static inline void copy_near(uint8_t *bytes, size_t to, size_t end, size_t distance)
{
    REQUIRES(near, 1 <= distance && distance < BYTES_WIDE, distance);

    const size_t from = to - distance;
    size_t stride = distance;
    size_t at = to;
    /*@ loop invariant distance <= stride <= BYTES_WIDE && from + stride <= at < end + BYTES_WIDE;
        loop invariant at == from + stride || stride > BYTES_WIDE / 2;
        loop invariant repeats(bytes, to, at, distance);
        loop invariant period: \forall integer i; from + stride - distance <= i < from + stride ==>
          bytes[i] == bytes[i - stride + distance];
        loop invariant in_phase: \forall integer i; at - distance <= i < at ==>
          bytes[i] == bytes[i - at + to];
        loop assigns at, stride, bytes[to .. end + BYTES_WIDE - 1];
        loop variant end - at;
    */
    while (at < end) {
        bytes_copy_wide(bytes, at, from);
        /*@ assert kept: \forall integer i; from <= i < at ==> bytes[i] == \at(bytes[i], LoopCurrent); */
        /*@ assert pattern: \forall integer i; at <= i < at + stride ==>
              bytes[i] == \at(bytes[i - at + from], LoopCurrent); */
        /*@ assert joined: repeats(bytes, at, at + distance, distance); */
        /*@ assert continued: repeats(bytes, at + distance, at + stride, distance); */
        at += stride;
        if (stride <= BYTES_WIDE / 2)
            stride *= 2;
    }

    ENSURES(repeats_itself, to == end || bytes[end - 1] == bytes[end - 1 - distance], end,
            distance);
}

void vlz_match_copy(uint8_t *bytes, size_t to, size_t distance, size_t length)
{
    REQUIRES(source_before, 1 <= distance && distance <= to && to + length <= MATCH_INDEX_MAX,
             distance, to, length);

    if (distance >= BYTES_WIDE)
        copy_far(bytes, to, to + length, distance);
    else
        copy_near(bytes, to, to + length, distance);

    ENSURES(repeats_itself, length == 0 || bytes[to] == bytes[to - distance], to, distance);
}

void vlz_match_copy_wrapped(uint8_t *bytes, size_t capacity, size_t to, size_t distance,
                            size_t length)
{
    REQUIRES(source_behind, to < distance && distance + BYTES_WIDE <= capacity, to, distance,
             capacity);
    REQUIRES(match_fits, to + length <= capacity, to, length, capacity);

    const size_t end = to + length;
    const size_t seam = end < distance ? end : distance;
    /*@ loop invariant to <= at < seam + BYTES_WIDE && from == at + capacity - distance;
        loop invariant \forall integer i; to <= i < at && i < seam ==>
          bytes[i] == \at(bytes[i + capacity - distance], Pre);
        loop invariant \forall integer i; at <= i < capacity ==> bytes[i] == \at(bytes[i], Pre);
        loop assigns at, from, bytes[to .. end + BYTES_WIDE - 1];
        loop variant seam - at;
    */
    for (size_t at = to, from = to + (capacity - distance); at < seam; at += BYTES_WIDE) {
        bytes_copy_wide(bytes, at, from);
        /*@ assert \forall integer i; at <= i < at + BYTES_WIDE && i < seam ==>
              bytes[i] == \at(bytes[i + capacity - distance], Pre); */
        from += BYTES_WIDE;
    }
    if (seam < end)
        vlz_match_copy(bytes, seam, distance, end - seam);

    ENSURES(repeats_itself, end <= distance || bytes[distance] == bytes[0], end, distance);
}
