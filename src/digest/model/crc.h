/* How a CRC's register follows a message in memory, four bytes at a time. */
#ifndef VLZ_DIGEST_MODEL_CRC_H
#define VLZ_DIGEST_MODEL_CRC_H

#include "digest/model/digest.h"

/*@ axiomatic Words {
      logic integer after_word(integer poly, integer r, integer word) =
        CrcSteps(32, poly, r ^ word);
    }

    logic integer after_byte(integer poly, integer r, integer byte) = CrcSteps(8, poly, r ^ byte);

    lemma word_by_bytes: coq: CrcSteps: Words: Bytes: \forall integer poly, r, word;
      0 <= word <= 0xFFFFFFFF ==>
      \let half = after_byte(poly, after_byte(poly, r, ByteOf(word, 0)), ByteOf(word, 1));
      (TRIGGER: after_word(poly, r, word)) ==
        after_byte(poly, after_byte(poly, half, ByteOf(word, 2)), ByteOf(word, 3));

    lemma none_fed{L}: extended: \forall message m, uint8_t *bytes, integer at, n;
      n <= 0 ==> (TRIGGER: Extended(m, bytes, at, n)) == m;

    lemma word_fed{L}: word_by_bytes: extended: crc_append:
      \forall message m, uint8_t *bytes, integer poly, start, at, n, word;
      0 <= n && 0 <= word <= 0xFFFFFFFF && word_stored(bytes + at + n, word, 0) ==>
      (TRIGGER: after_word(poly, CrcRegister(poly, start, Extended(m, bytes, at, n)), word)) ==
        CrcRegister(poly, start, Extended(m, bytes, at, n + 4));

    // sum is the register after bytes[from .. to - 1], which follow a message that has that CRC.
    predicate crc32_carried(integer crc, integer sum, uint8_t *bytes, integer from, integer to) =
      \forall message m; crc == Crc32(m) ==>
        sum == CrcRegister(Poly32, 0xFFFFFFFF, Extended(m, bytes, from, to - from));

    predicate crc64_carried(integer crc, integer sum, uint8_t *bytes, integer from, integer to) =
      \forall message m; crc == Crc64(m) ==>
        sum == CrcRegister(Poly64, 0xFFFFFFFFFFFFFFFF, Extended(m, bytes, from, to - from));
*/

#endif
