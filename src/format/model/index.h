/* What is left of the definition's index, at each stage of reading it. */

/* That header includes this one, once it has defined its struct. */
#include "format/xz_index.h"

#ifndef VLZ_FORMAT_MODEL_INDEX_H
#define VLZ_FORMAT_MODEL_INDEX_H

/*@ // It takes members by value, so it lasts for as long as they do. The records so far are listed.
    axiomatic IndexStates {
      predicate index_sums(integer stage, integer left, integer padded,
                           integer decoded, Index x, Records listed) =
        0 <= IndexStart(x) && stage <= INDEX_AT_CRC && padded <= UnpaddedMax &&
        decoded == DecodedSum(listed) <= VliMax &&
        (stage == INDEX_AT_COUNT ==> padded == 0 && listed == NoRecords) &&
        (stage == INDEX_AT_UNPADDED_SIZE || stage == INDEX_AT_DECODED_SIZE ==> left > 0);
    }

    logic Part index_from{L}(struct index_reader *r, Index x, Records listed, integer at) =
      r->stage == INDEX_AT_COUNT ? XzIndex(x) :
      r->stage == INDEX_AT_UNPADDED_SIZE ? XzUnpaddedSize(x, at, r->left, r->blocks_size, listed) :
      r->stage == INDEX_AT_DECODED_SIZE
        ? XzDecodedSize(x, at, r->left, r->blocks_size, r->record.unpadded_size, listed) :
      r->stage == INDEX_AT_PADDING ? XzIndexPadding(x, at, listed) : XzIndexCrc(x, at, listed);

    logic Part index_rest{L}(struct index_reader *r, Index x, Records listed) =
      index_from(r, x, listed, IndexStart(x) + r->size - r->held);

    // The field holds part of a number.
    predicate index_waits{L}(struct index_reader *r, integer start) =
      \let at = start + r->size - r->held;
      r->held < r->size && is_offset(start + r->size) && bytes_are(&r->field[0], 0, r->held, at) &&
      r->crc == Crc32(Span(start, r->stage == INDEX_AT_CRC ? at : start + r->size)) &&
      (r->stage == INDEX_AT_CRC ? r->held < 4
        : r->stage == INDEX_AT_PADDING ? r->held == 0 && r->size % 4 != 0
        : VliEnd(at) > start + r->size && (r->stage == INDEX_AT_COUNT ==> at == start + 1));

    predicate index_holds{L}(struct index_reader *r, Index x, Records listed) =
      index_sums(r->stage, r->left, r->blocks_size, r->decoded_size, x, listed) &&
      index_waits(r, IndexStart(x));

    lemma bad_integer: xz_index: xz_unpadded_size: xz_decoded_size: ended:
      \forall Index x, Records listed, integer stage, left, padded, decoded, at;
      (TRIGGER: index_sums(stage, left, padded, decoded, x, listed)) &&
      !(TRIGGER: IsVli(at)) && VliEnd(at) <= FileSize ==>
      \let fault = Ended(VLZ_ERROR_INTEGER, at);
      (at == IndexStart(x) + 1 ==> XzIndex(x) == fault) &&
      (left > 0 ==> XzUnpaddedSize(x, at, left, padded, listed) == fault) &&
      \forall integer unpadded; XzDecodedSize(x, at, left, padded, unpadded, listed) == fault;

    predicate index_started{L}(struct index_reader *r) =
      r->stage == INDEX_AT_COUNT && r->size == 1 && r->held == 0 &&
      r->blocks_size == 0 && r->decoded_size == 0 &&
      r->crc == Crc32(Append(Empty, 0));

    lemma indicator_read: span: \forall integer from, to;
      File(from) == 0 && from < to <= from + 1 ==> (TRIGGER: Span(from, to)) == Append(Empty, 0);

    // What the event says of the part that was left before it. The next field starts at that offset.
    predicate index_went{L}(struct index_reader *r, integer event, Index x,
                            Records listed, Part before, integer at) =
      \let start = IndexStart(x);
      \let next = event == INDEX_RECORD
        ? Recorded(listed, r->record.unpadded_size, r->record.decoded_size) : listed;
      event == INDEX_FAULT
        ? before == Ended(r->fault.status, start + r->fault.offset) && r->fault.status > VLZ_END &&
          r->fault.offset <= r->size :
      event == INDEX_END
        ? before == Else(RecordsVerdict(listed, IndexBlocks(x), start),
                         XzFooter(start + r->size, r->size, IndexCheck(x)))
        : index_sums(r->stage, r->left, r->blocks_size, r->decoded_size, x, next) &&
          before == (event == INDEX_COUNT && r->count != Count(IndexBlocks(x))
            ? Ended(VLZ_ERROR_INDEX_COUNT, start + 1) : index_from(r, x, next, at));

    // The integer at that offset in the index has been read, and has that value.
    predicate integer_taken{A, B}(struct index_reader *r, integer event, integer value, integer offset) =
      \at(INDEX_AT_COUNT < r->stage || event == INDEX_FAULT, B) && event != INDEX_END &&
      \at(event != INDEX_FAULT && r->stage == INDEX_AT_PADDING ==> r->size % 4 != 0, B) &&
      \forall Index x, Records listed; \let at = IndexStart(x) + offset;
        \at(index_sums(r->stage, r->left, r->blocks_size, r->decoded_size, x, listed), A) &&
        \at(r->stage <= INDEX_AT_DECODED_SIZE &&
          (r->stage == INDEX_AT_COUNT ==> offset == 1) && offset <= r->size &&
            VliEnd(at) == IndexStart(x) + r->size <= FileSize, A) &&
            IsVli(at) && Vli(at) == value <= VliMax ==>
        index_went{B}(r, event, x, listed, index_from{A}(r, x, listed, at), VliEnd(at));

    predicate byte_appended{A, B}(struct index_reader *r, integer byte) =
      \forall integer at; \at(bytes_are(&r->field[0], 0, r->held, at) && byte == File(at + r->held), A) ==>
        \at(bytes_are(&r->field[0], 0, r->held + 1, at), B);

    predicate index_pushed{A, B}(struct index_reader *r, integer event, integer byte) =
      \forall Index x, Records listed; \let next = IndexStart(x) + \at(r->size, A);
        \at(index_sums(r->stage, r->left, r->blocks_size, r->decoded_size, x, listed), A) &&
        index_waits{A}(r, IndexStart(x)) && next < FileSize && byte == File(next) ==>
        \at(r->size, B) == \at(r->size, A) + 1 &&
        index_went{B}(r, event, x, listed, index_rest{A}(r, x, listed), next + 1 - \at(r->held, B)) &&
        (event != INDEX_FAULT && event != INDEX_END ==> index_waits{B}(r, IndexStart(x)));
*/

#endif
