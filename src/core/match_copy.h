/* Copies of the matches that one wide step cannot do: long, overlapping, or across the wrap. Each
 * may overrun the match by up to BYTES_WIDE bytes. */
#ifndef VLZ_CORE_MATCH_COPY_H
#define VLZ_CORE_MATCH_COPY_H

#include "core/bytes.h"

/* No index here comes near wrapping. */
#define MATCH_INDEX_MAX (SIZE_MAX / 2)

/*@ predicate repeats(uint8_t *bytes, integer start, integer end, integer distance) =
      \forall integer i; start <= i < end ==> bytes[i] == bytes[i - distance];

    predicate may_copy(uint8_t *bytes, integer end) =
      \valid(bytes + (0 .. end + BYTES_WIDE - 1)) && may_overrun(bytes);
*/

/* A match whose source lies before it. */
/*@ requires source_before: 1 <= distance <= to && to + length <= MATCH_INDEX_MAX;
    requires can_write: may_copy(bytes, to + length);
    requires can_read: \valid_read(bytes + (to - distance .. to - 1));
    terminates \true;
    assigns bytes[to .. to + length + BYTES_WIDE - 1];
    ensures repeats_itself: repeats(bytes, to, to + length, distance);
    ensures written: \initialized(bytes + (to .. to + length - 1));
*/
void vlz_match_copy(uint8_t *bytes, size_t to, size_t distance, size_t length);

/* A match whose source starts in the previous lap of a ring, and may go on at its start. */
/*@ requires source_behind: to < distance && distance + BYTES_WIDE <= capacity <= MATCH_INDEX_MAX;
    requires match_fits: to + length <= capacity;
    requires can_write: may_copy(bytes, capacity);
    requires can_read: \valid_read(bytes + (0 .. to - 1)) &&
      \valid_read(bytes + (to + capacity - distance .. capacity - 1));
    terminates \true;
    assigns bytes[to .. to + length + BYTES_WIDE - 1];
    ensures copies_history: \forall integer i; to <= i < to + length && i < distance ==>
      bytes[i] == \old(bytes[i + capacity - distance]);
    ensures repeats_itself: repeats(bytes, distance, to + length, distance);
    ensures written: \initialized(bytes + (to .. to + length - 1));
*/
void vlz_match_copy_wrapped(uint8_t *bytes, size_t capacity, size_t to, size_t distance,
                            size_t length);

#endif
