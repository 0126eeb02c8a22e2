/* The Delta filter: each byte was stored as its difference from the one a distance before it. */
#ifndef VLZ_FILTER_DELTA_H
#define VLZ_FILTER_DELTA_H

#include "digest/run.h"
#include "filter/chain.h"

/* Byte i of a run, decoded. The history stands at the indexes from -distance to -1. */
/*@ logic integer delta_byte{L}(uint8_t *history, integer distance, uint8_t *bytes, integer at,
                                integer i) =
      i < 0 || distance < 1
        ? history[distance + i]
        : (uint8_t)(bytes[at + i] + delta_byte(history, distance, bytes, at, i - distance));
*/

/* Decodes a run in place. The history is the last bytes decoded, oldest first; zeros at first. */
/*@ requires distance_in_range: 1 <= distance <= DELTA_DISTANCE_MAX;
    requires exists: \valid(history + (0 .. distance - 1)) &&
      \initialized(history + (0 .. distance - 1));
    requires writable: run_writable(bytes, at, count);
    requires apart: \separated(history + (0 .. distance - 1), bytes + (at .. at + count - 1));
    terminates \true;
    assigns history[0 .. distance - 1], bytes[at .. at + count - 1];
    ensures decoded: \forall integer i; at <= i < at + count ==>
      bytes[i] == delta_byte{Pre}(history, distance, bytes, at, i - at);
    ensures remembered: \forall integer i; 0 <= i < distance ==>
      history[i] == delta_byte{Pre}(history, distance, bytes, at, count - distance + i);
*/
void vlz_delta_decode(uint8_t *history, size_t distance, uint8_t *bytes, size_t at, size_t count);

#endif
