/* The byte copies of the proved layer. Each reads all of its source before it writes, so the two
 * ranges may overlap. Their bodies are trusted. */
#ifndef VLZ_CORE_BYTES_H
#define VLZ_CORE_BYTES_H

#include "core/contract.h"
#include "core/hints.h"

/* An empty copy touches no pointer, so either may then be NULL. */
/*@ requires can_write: count == 0 || \valid(to + (to_at .. to_at + count - 1));
    requires can_read: count == 0 || \valid_read(from + (from_at .. from_at + count - 1));
    terminates \true;
    assigns to[to_at .. to_at + count - 1];
    ensures copied: \forall integer i;
      to_at <= i < to_at + count ==> to[i] == \old(from[i - to_at + from_at]);
*/
static ALWAYS_INLINE void bytes_copy(uint8_t *to, size_t to_at, const uint8_t *from, size_t from_at,
                                     size_t count);

#define BYTES_WIDE 32

/* Copies within one array, through two vector registers. */
/*@ requires can_write: \valid(bytes + (to .. to + BYTES_WIDE - 1));
    requires can_read: \valid_read(bytes + (from .. from + BYTES_WIDE - 1));
    terminates \true;
    assigns bytes[to .. to + BYTES_WIDE - 1];
    ensures copied: \forall integer i;
      to <= i < to + BYTES_WIDE ==> bytes[i] == \old(bytes[i - to + from]);
*/
static ALWAYS_INLINE void bytes_copy_wide(uint8_t *bytes, size_t to, size_t from);

#ifndef __FRAMAC__

static ALWAYS_INLINE void bytes_copy(uint8_t *to, size_t to_at, const uint8_t *from, size_t from_at,
                                     size_t count)
{

    if (count > 0)
        __builtin_memmove(&to[to_at], &from[from_at], count);
}

static ALWAYS_INLINE void bytes_copy_wide(uint8_t *bytes, size_t to, size_t from)
{
    typedef uint8_t vector __attribute__((vector_size(BYTES_WIDE / 2)));
    vector low;
    vector high;
    __builtin_memcpy(&low, &bytes[from], sizeof(vector));
    __builtin_memcpy(&high, &bytes[from + sizeof(vector)], sizeof(vector));
    __builtin_memcpy(&bytes[to], &low, sizeof(vector));
    __builtin_memcpy(&bytes[to + sizeof(vector)], &high, sizeof(vector));
}

#endif

#endif
