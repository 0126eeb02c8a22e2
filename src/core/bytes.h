/* The byte copies of the proved layer. Each reads all of its source before it writes, so the two
 * ranges may overlap. The bodies of the copies are trusted. */
#ifndef VLZ_CORE_BYTES_H
#define VLZ_CORE_BYTES_H

#include <stddef.h>
#include <stdint.h>

#include "core/hints.h"

/* An empty copy touches no pointer, so either may then be NULL. */
/*@ requires can_write: count == 0 || \valid(to + (to_at .. to_at + count - 1));
    requires can_read: count == 0 || \valid_read(from + (from_at .. from_at + count - 1));
    terminates \true;
    assigns to[to_at .. to_at + count - 1];
    ensures copied: \forall integer i;
      to_at <= i < to_at + count ==> to[i] == \old(from[i - to_at + from_at]);
    ensures written: \initialized(to + (to_at .. to_at + count - 1));
*/
static ALWAYS_INLINE void bytes_copy(uint8_t *to, size_t to_at, const uint8_t *from, size_t from_at,
                                     size_t count);

#define BYTES_WIDE 32

/* An overrun may put unwritten bytes over written ones. Only window_repeat grants this, and it is
 * proved to keep the history. */
/*@ axiomatic Overrun {
      predicate may_overrun(uint8_t *bytes);
    }
*/

/* Copies within one array, through two vector registers. What follows the wanted bytes is slack. */
/*@ requires can_write: \valid(bytes + (to .. to + BYTES_WIDE - 1)) && may_overrun(bytes);
    requires can_read: \valid(bytes + (from .. from + BYTES_WIDE - 1)) &&
      \initialized(bytes + (from .. from + \min(wanted, BYTES_WIDE) - 1));
    terminates \true;
    assigns bytes[to .. to + BYTES_WIDE - 1];
    ensures copied: \forall integer i;
      to <= i < to + BYTES_WIDE ==> bytes[i] == \old(bytes[i - to + from]);
    ensures written: \initialized(bytes + (to .. to + \min(wanted, BYTES_WIDE) - 1));
*/
static ALWAYS_INLINE void bytes_copy_wide(uint8_t *bytes, size_t to, size_t from, size_t wanted);

/*@ requires can_write: \valid(bytes + (0 .. count - 1));
    terminates \true;
    assigns bytes[0 .. count - 1];
    ensures written: \initialized(bytes + (0 .. count - 1));
    ensures model: \forall integer i; 0 <= i < count ==> bytes[i] == 0;
*/
static inline void bytes_clear(uint8_t *bytes, size_t count)
{
    /*@ loop invariant at <= count && \initialized(bytes + (0 .. at - 1));
        loop invariant model: \forall integer i; 0 <= i < at ==> bytes[i] == 0;
        loop assigns at, bytes[0 .. count - 1];
        loop variant count - at;
    */
    for (size_t at = 0; at < count; at++)
        bytes[at] = 0;
}

#ifndef __FRAMAC__

static ALWAYS_INLINE void bytes_copy(uint8_t *to, size_t to_at, const uint8_t *from, size_t from_at,
                                     size_t count)
{
    if (count > 0)
        __builtin_memmove(&to[to_at], &from[from_at], count);
}

static ALWAYS_INLINE void bytes_copy_wide(uint8_t *bytes, size_t to, size_t from, size_t wanted)
{
    (void)wanted;
    typedef uint8_t vector __attribute__((vector_size(BYTES_WIDE / 2), aligned(1), may_alias));
    const vector low = *(const vector *)&bytes[from];
    const vector high = *(const vector *)&bytes[from + sizeof(vector)];
    *(vector *)&bytes[to] = low;
    *(vector *)&bytes[to + sizeof(vector)] = high;
}

#endif

#endif
