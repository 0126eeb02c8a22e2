#include "format/vli.h"

/* Adds the low seven bits of an integer's byte at that place. A constant weight a case, rather than
 * a shift, keeps the proof linear. */
/*@ requires in_integer: place < VLI_SIZE_MAX && value < vli_weight(place);
    terminates \true;
    assigns \nothing;
    ensures added: \result == value + byte % 128 * vli_weight(place);
    ensures bounded: \result < vli_weight(place + 1);
*/
static uint64_t add_digit(uint64_t value, uint8_t byte, size_t place)
{
    const uint64_t digit = byte % 128U;
    uint64_t sum = value;
    switch (place) {
    case 0:
        sum += digit * UINT64_C(0x1);
        break;
    case 1:
        sum += digit * UINT64_C(0x80);
        break;
    case 2:
        sum += digit * UINT64_C(0x4000);
        break;
    case 3:
        sum += digit * UINT64_C(0x200000);
        break;
    case 4:
        sum += digit * UINT64_C(0x10000000);
        break;
    case 5:
        sum += digit * UINT64_C(0x800000000);
        break;
    case 6:
        sum += digit * UINT64_C(0x40000000000);
        break;
    case 7:
        sum += digit * UINT64_C(0x2000000000000);
        break;
    default:
        sum += digit * UINT64_C(0x100000000000000);
        break;
    }
    return sum;
}

/* How many bytes, up to nine, say that another follows. */
/*@ requires in_order: at <= end;
    requires readable: \valid_read(bytes + (at .. end - 1));
    terminates \true;
    assigns \nothing;
    ensures in_range: at + \result <= end && \result <= VLI_SIZE_MAX;
    ensures continues: vli_continues(bytes, at, \result);
    ensures stopped: at + \result == end || \result == VLI_SIZE_MAX || bytes[at + \result] < 128;
    ensures model: InputBytes: VliFacts: \forall integer base; bytes_are(bytes, 0, end, base) ==>
      continues(base + at, \result);
*/
static size_t count_continued(const uint8_t *bytes, size_t at, size_t end)
{
    size_t next = at;
    /*@ loop invariant at <= next <= end && next - at <= VLI_SIZE_MAX;
        loop invariant \forall integer i; at <= i < next ==> bytes[i] >= 128;
        loop invariant model: \forall integer base; bytes_are(bytes, 0, end, base) ==>
          continues(base + at, next - at);
        loop assigns next;
        loop variant end - next;
    */
    while (next < end && next - at < VLI_SIZE_MAX && bytes[next] >= 128)
        next++;
    return next - at;
}

/*@ requires readable: size <= VLI_SIZE_MAX && at + size <= SIZE_MAX &&
      \valid_read(bytes + (at .. at + size - 1));
    terminates \true;
    assigns \nothing;
    ensures decodes: \result == vli_value(bytes, at, size);
    ensures in_63_bits: \result <= VLI_MAX;
    ensures model: InputBytes: vli_digits: \forall integer end, base;
      bytes_are(bytes, 0, end, base) && at + size <= end ==> \result == VliDigits(base + at, size);
*/
static uint64_t sum_digits(const uint8_t *bytes, size_t at, size_t size)
{
    uint64_t value = 0;
    /*@ loop invariant place <= size && value < vli_weight(place);
        loop invariant value == vli_value(bytes, at, place);
        loop invariant model: \forall integer end, base;
          bytes_are(bytes, 0, end, base) && at + size <= end ==> value == VliDigits(base + at, place);
        loop assigns place, value;
        loop variant size - place;
    */
    for (size_t place = 0; place < size; place++)
        value = add_digit(value, bytes[at + place], place);
    return value;
}

struct vli vlz_vli_read(const uint8_t *bytes, size_t at, size_t end)
{
    size_t size = count_continued(bytes, at, end);
    enum vli_verdict verdict = size == VLI_SIZE_MAX ? VLI_BAD : VLI_SHORT;
    if (verdict == VLI_SHORT && size < end - at) {
        verdict = size > 0 && bytes[at + size] == 0 ? VLI_BAD : VLI_GOOD;
        size++;
    }
    const struct vli vli = {verdict, size, sum_digits(bytes, at, size)};
    return vli;
}
