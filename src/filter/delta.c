#include "filter/delta.h"

#include "core/hints.h"

/* Adds to each byte the decoded one that is a distance before it. */
/*@ requires distance_in_range: 1 <= distance <= DELTA_DISTANCE_MAX;
    requires exists: \valid_read(history + (0 .. distance - 1));
    requires writable: run_writable(bytes, at, count);
    requires apart: \separated(history + (0 .. distance - 1), bytes + (at .. at + count - 1));
    terminates \true;
    assigns bytes[at .. at + count - 1];
    ensures decoded: \forall integer i; at <= i < at + count ==>
      bytes[i] == delta_byte{Pre}(history, distance, bytes, at, i - at);
*/
static ALWAYS_INLINE void delta_add(const uint8_t *history, size_t distance, uint8_t *bytes,
                                    size_t at, size_t count)
{
    const size_t end = at + count;
    size_t next = at;
    /*@ loop invariant at <= next <= end;
        loop invariant \forall integer i; at <= i < next ==>
          bytes[i] == delta_byte{Pre}(history, distance, bytes, at, i - at);
        loop invariant \forall integer i; next <= i < end ==> bytes[i] == \at(bytes[i], Pre);
        loop assigns next, bytes[at .. end - 1];
        loop variant end - next;
    */
    for (; next < end && next - at < distance; next++) {
        const uint8_t earlier = history[next - at];
        bytes[next] = (uint8_t)(bytes[next] + earlier);
    }
    /*@ loop invariant at <= next <= end && (next == end || next >= at + distance);
        loop invariant \forall integer i; at <= i < next ==>
          bytes[i] == delta_byte{Pre}(history, distance, bytes, at, i - at);
        loop invariant \forall integer i; next <= i < end ==> bytes[i] == \at(bytes[i], Pre);
        loop assigns next, bytes[at .. end - 1];
        loop variant end - next;
    */
    for (; next < end; next++) {
        const uint8_t earlier = bytes[next - distance];
        bytes[next] = (uint8_t)(bytes[next] + earlier);
        /*@ assert bytes[next] == delta_byte{Pre}(history, distance, bytes, at, next - at); */
    }
}

/* Slides the history over a decoded run. */
/*@ requires distance_in_range: 1 <= distance <= DELTA_DISTANCE_MAX;
    requires exists: \valid(history + (0 .. distance - 1)) &&
      \initialized(history + (0 .. distance - 1));
    requires readable: run_readable(bytes, at, count);
    requires apart: \separated(history + (0 .. distance - 1), bytes + (at .. at + count - 1));
    terminates \true;
    assigns history[0 .. distance - 1];
    ensures slid: \forall integer i; 0 <= i < distance ==> history[i] ==
      \old(count + i < distance ? history[count + i] : bytes[at + count + i - distance]);
*/
static void delta_remember(uint8_t *history, size_t distance, const uint8_t *bytes, size_t at,
                           size_t count)
{
    /*@ loop invariant k <= distance;
        loop invariant \forall integer i; 0 <= i < k ==> history[i] ==
          \at(count + i < distance ? history[count + i] : bytes[at + count + i - distance], Pre);
        loop invariant \forall integer i; k <= i < distance ==> history[i] == \at(history[i], Pre);
        loop assigns k, history[0 .. distance - 1];
        loop variant distance - k;
    */
    for (size_t k = 0; k < distance; k++)
        history[k] = count + k < distance ? history[count + k] : bytes[at + count + k - distance];
}

void vlz_delta_decode(uint8_t *history, size_t distance, uint8_t *bytes, size_t at, size_t count)
{
    /* With a constant distance, the compiler keeps the last byte in a register. */
    if (distance == 1)
        delta_add(history, 1, bytes, at, count);
    else
        delta_add(history, distance, bytes, at, count);
    delta_remember(history, distance, bytes, at, count);
}
