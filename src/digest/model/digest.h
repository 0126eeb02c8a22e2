/* How bytes in memory stand for a message, and a digest for the message that it was fed. */
#ifndef VLZ_DIGEST_MODEL_DIGEST_H
#define VLZ_DIGEST_MODEL_DIGEST_H

#include <stdint.h>

#include "definition/check.h"

/*@ // An axiom that read memory itself would hold only of cells known to be in a byte's range.
    logic integer byte_at(uint8_t *bytes, integer at) = bytes[at];

    axiomatic Extensions {
      // The message with bytes[at .. at + n - 1] appended.
      logic message Extended{L}(message m, uint8_t *bytes, integer at, integer n)
        reads bytes[at .. at + n - 1];

      axiom extended{L}: \forall message m, uint8_t *bytes, integer at, n;
        Extended(m, bytes, at, n) ==
          (n <= 0 ? m : Append(Extended(m, bytes, at, n - 1), byte_at(bytes, at + n - 1)));
    }

    // It takes a digest's members by value, so it lasts for as long as they do.
    axiomatic Digests {
      predicate digest_of(integer check, integer crc, message m) =
        (check == CheckCrc32 ==> 0 <= crc == Crc32(m) <= 0xFFFFFFFF) &&
        (check == CheckCrc64 ==> crc == Crc64(m));
    }

    // Four bytes of a number, from that one on.
    predicate word_stored(uint8_t *bytes, integer x, integer from) =
      bytes[0] == ByteOf(x, from) && bytes[1] == ByteOf(x, from + 1) &&
      bytes[2] == ByteOf(x, from + 2) && bytes[3] == ByteOf(x, from + 3);

    lemma word_split: coq: Bytes: \forall integer x, i;
      0 <= x && 0 <= i ==> (TRIGGER: ByteOf(x, i)) == (uint8_t)(x >> 8 * i);

    lemma word_bytes: coq: Bytes: \forall integer x, word, i, j; 0 <= x && 0 <= i < 4 &&
      (j == i && word == x % 0x100000000 || j == i + 4 && word == x / 0x100000000) ==>
      (TRIGGER: ByteOf(word, i)) == (TRIGGER: ByteOf(x, j));

    lemma extended_alike{A, B}: induction: extended:
      \forall integer n, message m, uint8_t *one, *other, integer at, to;
      (\forall integer i; at <= i < at + n ==> \at(one[i], A) == \at(other[i - at + to], B)) ==>
      (TRIGGER: Extended{A}(m, one, at, n)) == (TRIGGER: Extended{B}(m, other, to, n));
*/

#endif
