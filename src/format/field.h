/* Fixed-size fields, which all three formats store least significant byte first. */
#ifndef VLZ_FORMAT_FIELD_H
#define VLZ_FORMAT_FIELD_H

#include <stddef.h>
#include <stdint.h>

#ifdef __FRAMAC__
#include "format/model/fields.h"
#endif

/*@ requires readable: \valid_read(bytes + (0 .. 3));
    terminates \true;
    assigns \nothing;
    ensures model: \result == le32(bytes, 0);
*/
static inline uint32_t field_le32(const uint8_t *bytes)
{
    return bytes[0] + bytes[1] * 0x100U + bytes[2] * 0x10000U + bytes[3] * 0x1000000U;
}

/*@ requires readable: \valid_read(bytes + (0 .. 7));
    terminates \true;
    assigns \nothing;
    ensures model: \result == le64(bytes, 0);
*/
static inline uint64_t field_le64(const uint8_t *bytes)
{
    return field_le32(bytes) + field_le32(bytes + 4) * UINT64_C(0x100000000);
}

/* The place of the first byte from at to end - 1 that is not zero, or end. */
/*@ requires in_order: at <= end;
    requires readable: \valid_read(bytes + (at .. end - 1));
    terminates \true;
    assigns \nothing;
    ensures in_range: at <= \result <= end && (\result < end ==> bytes[\result] != 0);
    ensures model: InputBytes: ZeroRuns: zeros_end: zeros_end_at(bytes, at, \result, end);
*/
static inline size_t field_skip_zeros(const uint8_t *bytes, size_t at, size_t end)
{
    size_t next = at;
    /*@ loop invariant at <= next <= end;
        loop invariant model: zeros_found(bytes, at, next, end);
        loop assigns next;
        loop variant end - next;
    */
    while (next < end && bytes[next] == 0)
        next++;
    return next;
}

/* Where the zeros that end bytes[0 .. size - 1] start. */
/*@ requires readable: \valid_read(bytes + (0 .. size - 1));
    terminates \true;
    assigns \nothing;
    ensures in_range: \result <= size;
*/
static inline size_t field_trim_zeros(const uint8_t *bytes, size_t size)
{
    size_t end = size;
    /*@ loop invariant end <= size;
        loop assigns end;
        loop variant end;
    */
    while (end > 0 && bytes[end - 1] == 0)
        end--;
    return end;
}

#endif
