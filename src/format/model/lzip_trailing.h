/* When the search of the data after the last .lz member stands for the definition's. */

/* That header includes this one, once it has defined its struct. */
#include "format/lzip_trailing.h"

#ifndef VLZ_FORMAT_MODEL_LZIP_TRAILING_H
#define VLZ_FORMAT_MODEL_LZIP_TRAILING_H

/*@ // It takes members by value, so it lasts for as long as they do. The data starts at the offset
    // `from`.
    axiomatic TrailingStates {
      predicate trailing_at(integer from, integer size, integer start,
                            integer data_size, integer member_size) =
        0 <= from && start <= size && is_offset(from + size) &&
        data_size == TrailingLe64(from, from + size - 16) &&
        member_size == TrailingLe64(from, from + size - 8);
    }

    logic Part trailing_rest{L}(struct lzip_trailing *t, integer from) =
      t->shows_member != 0 ? Ended(VLZ_ERROR_LZIP_MAGIC, from)
      : LzipTrailing(from, from + t->start, from + t->size);

    lemma trailing_byte: TrailingBytes: \forall integer from, at;
      0 <= (TRIGGER: Trailing(from, at)) < 256 && (at < from ==> Trailing(from, at) == 0) &&
      (at >= from ==> Trailing(from, at) == File(at));

    lemma header_is_trailing: TrailingHeaders: trailing_byte: \forall integer from, at;
      (TRIGGER: MagicBytesRight(from, at)) == 4 ==> at >= from;

    lemma trailing_begun: TrailingStates: TrailingNumbers: trailing_byte:
      \forall integer from, size, start, data, member;
      is_offset(from) && size + start + data + member <= 0 <= \min(\min(size, start), \min(data, member)) ==>
      (TRIGGER: trailing_at(from, size, start, data, member));

    lemma trailing_shifted: TrailingNumbers: trailing_byte: \forall integer from, at, next;
      at < next <= at + 1 ==> (TRIGGER: TrailingLe64(from, next)) ==
        (TRIGGER: TrailingLe64(from, at)) / 256 + Trailing(from, at + 8) * (1 << 56);

    lemma trailing_starts: TrailingNumbers: trailing_byte: \forall integer from, at;
      (TRIGGER: TrailingLe64(from, at)) % 256 == Trailing(from, at);

    // Z3 would unfold lzip_trailing again and again.
    axiomatic TrailingSteps {
      lemma member_shown: lzip_trailing: \forall integer from, header, at;
        at < FileSize && ShowsMember(from, header, at + 1) ==>
        (TRIGGER: LzipTrailing(from, header, at)) == Ended(VLZ_ERROR_LZIP_MAGIC, from);

      lemma trailing_goes_on: lzip_trailing: \forall integer from, header, at, later, next;
        at < next <= at + 1 <= FileSize && !ShowsMember(from, header, at + 1) &&
        \abs(later - (MagicBytesRight(from, at - 6) == 4 ? at - 6 : header)) < 1 ==>
        (TRIGGER: LzipTrailing(from, header, at)) == (TRIGGER: LzipTrailing(from, later, next));
    }

    lemma trailing_split: TrailingNumbers: trailing_byte: \forall integer from, at;
      \let x = (TRIGGER: TrailingLe64(from, at));
      0 <= x && x / (1 << 8) % 256 == Trailing(from, at + 1) &&
      x / (1 << 16) % 256 == Trailing(from, at + 2) &&
      x / (1 << 24) % 256 == Trailing(from, at + 3) && x / (1 << 32) % 256 == Trailing(from, at + 4) &&
      x / (1 << 40) % 256 == Trailing(from, at + 5) && x / (1 << 48) % 256 == Trailing(from, at + 6) &&
      x / (1 << 56) == Trailing(from, at + 7);
*/

#define TRAILING_AT(t, from)                                                                       \
    trailing_at(from, (t)->size, (t)->start, (t)->trailer.data_size, (t)->trailer.member_size)

/*@ predicate trailing_moved{A, B}(struct lzip_trailing *t, integer from, integer count) =
      \at(TRAILING_AT(t, from), B) && \at(t->size, B) == \at(t->size, A) + count &&
      trailing_rest{B}(t, from) == trailing_rest{A}(t, from);

    predicate trailing_moves_to{L}(struct lzip_trailing *t, integer byte, struct lzip_trailer last) =
      \forall integer from; TRAILING_AT(t, from) && byte == File(from + t->size) ==>
        last.data_size == TrailingLe64(from, from + t->size - 15) &&
        last.member_size == TrailingLe64(from, from + t->size - 7);

    predicate trailing_byte_read{A, B}(struct lzip_trailing *t, integer byte) =
      \forall integer from; \at(TRAILING_AT(t, from), A) &&
        \at(t->shows_member == 0 && from + t->size < FileSize && byte == File(from + t->size), A) ==>
        trailing_moved{A, B}(t, from, 1);

    predicate trailing_read{A, B}(struct lzip_trailing *t, uint8_t *bytes,
                                  integer at, integer end, integer count) =
      \forall integer from;
      \at(TRAILING_AT(t, from), A) && \at(is_file(bytes, at, end, from + t->size, 0), A) ==>
        trailing_moved{A, B}(t, from, count);
*/

#endif
