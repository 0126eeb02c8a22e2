/* The variable-length integers of .xz (section 1.2): seven bits a byte, the lowest first. */
#ifndef VLZ_FORMAT_VLI_H
#define VLZ_FORMAT_VLI_H

#include "core/input.h"

#ifdef __FRAMAC__
#include "format/model/fields.h"
#endif

#define VLI_SIZE_MAX 9
#define VLI_MAX (UINT64_MAX / 2)

enum vli_verdict {
    VLI_GOOD,
    VLI_SHORT, /* The bytes end before the integer does. */
    VLI_BAD,   /* It has more than nine bytes, or more than it needs. */
};

struct vli {
    enum vli_verdict verdict;
    size_t size; /* The bytes looked at. */
    uint64_t value;
};

/*@ logic integer vli_weight(integer n) =
      n <= 0 ? 1 : n == 1 ? 0x80 : n == 2 ? 0x4000 : n == 3 ? 0x200000 : n == 4 ? 0x10000000 :
      n == 5 ? 0x800000000 : n == 6 ? 0x40000000000 : n == 7 ? 0x2000000000000 :
      n == 8 ? 0x100000000000000 : 0x8000000000000000;

    // The block keeps this recursion from the model's pass.
    axiomatic VliValues {
      logic integer vli_value(uint8_t *bytes, integer at, integer n) =
        n <= 0 ? 0 : vli_value(bytes, at, n - 1) + bytes[at + n - 1] % 128 * vli_weight(n - 1);
    }

    predicate vli_continues(uint8_t *bytes, integer at, integer n) =
      \forall integer i; at <= i < at + n ==> bytes[i] >= 128;

    predicate vli_encoding(uint8_t *bytes, integer at, integer n) =
      1 <= n <= VLI_SIZE_MAX && vli_continues(bytes, at, n - 1) && bytes[at + n - 1] < 128 &&
      (n > 1 ==> bytes[at + n - 1] != 0);
*/

/* Reads the integer at bytes[at], looking no further than bytes[end - 1]. */
/*@ requires in_order: at <= end;
    requires readable: \valid_read(bytes + (at .. end - 1));
    terminates \true;
    assigns \nothing;
    ensures in_range: at + \result.size <= end && \result.size <= VLI_SIZE_MAX;
    ensures in_63_bits: \result.value <= VLI_MAX;
    ensures good: \result.verdict == VLI_GOOD ==> vli_encoding(bytes, at, \result.size);
    ensures decodes: \result.verdict == VLI_GOOD ==>
      \result.value == vli_value(bytes, at, \result.size);
    ensures cut: \result.verdict == VLI_SHORT ==>
      end - at < VLI_SIZE_MAX && vli_continues(bytes, at, end - at);
    ensures bad: \result.verdict != VLI_GOOD && \result.verdict != VLI_SHORT ==>
      \result.verdict == VLI_BAD && \result.size > 1 &&
      vli_continues(bytes, at, \result.size - 1) &&
      (bytes[at + \result.size - 1] == 0 ||
       (\result.size == VLI_SIZE_MAX && bytes[at + \result.size - 1] >= 128));
    ensures model: InputBytes: Vlis: VliFacts: \forall integer base; bytes_are(bytes, 0, end, base) ==>
      \result.verdict <= VLI_BAD && (\result.verdict == VLI_SHORT ? VliEnd(base + at) > base + end
        : VliEnd(base + at) == base + at + \result.size && \result.value == Vli(base + at) &&
          (\result.verdict == VLI_GOOD <==> IsVli(base + at)));
*/
struct vli vlz_vli_read(const uint8_t *bytes, size_t at, size_t end);

#endif
