/* What is left of the definition's stream, at each stage of reading it. */

/* That header includes this one, once it has defined its struct. */
#include "format/stream_state.h"

#ifndef VLZ_FORMAT_MODEL_STREAM_H
#define VLZ_FORMAT_MODEL_STREAM_H

#include "core/model/unchanged.h"

/*@ predicate field_holds{L}(struct stream *s) =
      s->held <= s->offset && is_offset(s->offset) &&
      bytes_are(&s->field[0], 0, s->held, s->offset - s->held);

    logic Block payload_block{L}(struct stream *s) = BLOCK_OF(s->payload, s->payload_offset);

    predicate is_computed{L}(struct stream *s) =
      (s->verifies != 0 <==> !IgnoresCheck) &&
      (!IgnoresCheck ==> holds_check(&s->computed[0], s->check, payload_block(s)));

    logic Index index_of{L}(struct stream *s) =
      IndexAt(s->offset - s->held - s->index.size, s->check, records_of(&s->of_blocks));

    logic Part xz_rest{L}(struct stream *s) =
      \let at = s->offset - s->held; \let blocks = records_of(&s->of_blocks);
      s->stage == STREAM_HEADER ? XzStream(at) :
      s->stage == STREAM_BLOCK_HEADER ? XzBlock(at, s->check, blocks) :
      s->stage == STREAM_BLOCK_PADDING ? XzBlockPadding(at, s->wanted, payload_block(s), s->check, blocks) :
      s->stage == STREAM_CHECK ? XzCheck(at, payload_block(s), s->check, blocks) :
      s->stage == STREAM_INDEX ? index_rest(&s->index, index_of(s), records_of(&s->of_index))
                               : XzFooter(at, s->index.size, s->check);

    predicate xz_holds{L}(struct stream *s) =
      \let at = s->offset - s->held;
      s->stage == STREAM_BLOCK_HEADER ? s->wanted == 1 || File(at) != 0 && s->wanted == BlockHeaderSize(at) :
      s->stage == STREAM_BLOCK_PADDING ? is_computed(s) :
      s->stage == STREAM_CHECK ? is_computed(s) && s->wanted == CheckSize(s->check) :
      s->stage == STREAM_INDEX
        ? s->wanted == 1 && index_holds(&s->index, index_of(s), records_of(&s->of_index)) : s->wanted == 12;

    predicate in_member{L}(struct stream *s) =
      s->check == CheckCrc32 && s->lzip_version == File(s->start + LZIP_VERSION_AT) &&
      s->start < s->offset - s->held && !IsLzma2(PayloadOf(payload_block(s)));

    predicate lzip_holds{L}(struct stream *s) =
      s->stage == STREAM_HEADER
        ? s->start == s->offset - s->held &&
          (s->wanted == 5 || s->wanted == 6 && s->held >= 5 && !IsFault(LzipVersionVerdict(s->start)))
        : in_member(s) && is_computed(s) && s->record.decoded_size == DecodedSize(payload_block(s)) &&
          s->wanted == LZIP_TRAILER_SIZE_OF(s->lzip_version);

    axiomatic Streams {
      logic Part stream_rest{L}(struct stream *s) =
        s->stage == STREAM_ENDED ? verdict_of(&s->verdict) :
        s->stage == STREAM_PAYLOAD ? Data(payload_block(s),
          s->format == VLZ_FORMAT_XZ
            ? XzSequel(s->check, s->record.unpadded_size, records_of(&s->of_blocks)) :
          s->format == VLZ_FORMAT_LZIP ? LzipSequel(s->start) : NoSequel) :
        s->format == VLZ_FORMAT_XZ ? xz_rest(s) :
        s->stage == STREAM_HEADER ? LzipMember(s->start)
        : LzipTrailer(s->offset - s->held, payload_block(s), s->start);

      predicate stream_holds{L}(struct stream *s) =
        field_holds(s) && s->stage <= STREAM_ENDED &&
        (s->stage == STREAM_ENDED ?
           s->held == 0 && (s->verdict.status == VLZ_END ==> s->verdict.offset == s->offset) :
         s->stage == STREAM_PAYLOAD
           ? s->held == 0 && s->payload_offset == s->offset &&
             (s->format == VLZ_FORMAT_LZIP ==> in_member(s)) &&
             (s->format == VLZ_FORMAT_XZ ==> s->record.unpadded_size <= 2 * STREAM_FIELD_MAX) :
         s->format == VLZ_FORMAT_XZ ? xz_holds(s) : s->format == VLZ_FORMAT_LZIP && lzip_holds(s));
    }

    // Only a raw stream's caller gives one.
    predicate lacks_preset{L}(struct stream *s) = s->stage == STREAM_PAYLOAD ==> s->payload.preset_size == 0;

    lemma stream_reads{L}: Streams: \forall struct stream *s; stream_holds(s) ==>
      field_holds(s) && (s->stage < STREAM_PAYLOAD ==> has_magic(s->format)) &&
      (s->stage >= STREAM_PAYLOAD ==> s->held == 0) &&
      (s->stage == STREAM_ENDED ==> stream_rest(s) == verdict_of(&s->verdict) &&
        (s->verdict.status == VLZ_END ==> s->verdict.offset == s->offset));

    lemma stream_at_payload{L}: Streams: data: \forall struct stream *s;
      stream_holds(s) && s->stage == STREAM_PAYLOAD ==> s->payload_offset == s->offset &&
      Status(stream_rest(s)) == VLZ_OK && BlockOf(stream_rest(s)) == payload_block(s);

    lemma stream_cut{L}: Streams: IndexStates: index_at: XzStreams: lzip_member: lzip_trailer: ended:
      \forall struct stream *s;
      stream_holds(s) && s->held < s->wanted && s->stage < STREAM_PAYLOAD && s->offset == FileSize ==>
      stream_rest(s) == Truncated;

    predicate same_rest{A, B}(struct stream *s) =
      stream_holds{B}(s) && stream_rest{B}(s) == stream_rest{A}(s);

    axiomatic StreamKept {
      lemma stream_kept{A, B}: Streams: InputBytes: \forall struct stream *s;
        (TRIGGER: stream_holds{A}(s)) && stream_fits{A}(s) && SAME_STRUCT(s) ==>
        (TRIGGER: stream_holds{B}(s));

      lemma stream_rest_kept{A, B}: Streams: \forall struct stream *s;
        SAME_BUT_BYTES(!\separated(cell, s)) ==>
        (TRIGGER: stream_rest{B}(s)) == (TRIGGER: stream_rest{A}(s));
    }

    // The field has grown, and nothing else has changed.
    axiomatic Gathering {
      predicate only_gathered{A, B}(struct stream *s) =
        stream_holds{A}(s) && field_holds{B}(s) ==> same_rest{A, B}(s);
    }

    lemma stream_gathered{A, B}: Gathering: Streams: InputBytes: \forall struct stream *s;
      stream_fits{A}(s) && \at(s->stage, A) < STREAM_PAYLOAD && \at(s->held, A) <= \at(s->held, B) &&
      (field_holds{A}(s) ==> \at(s->offset - s->held, B) == \at(s->offset - s->held, A)) &&
      SAME_WHERE(!\separated(cell, s) && \at(\separated(cell, &s->held) && \separated(cell, &s->offset) &&
                                             \separated(cell, &s->field[0 .. STREAM_FIELD_MAX - 1]), A)) ==>
      (TRIGGER: only_gathered{A, B}(s));

    // The bytes are the file's next, and no part of the stream.
    predicate is_next{L}(struct stream *s, uint8_t *bytes, integer at, integer end) =
      is_file(bytes, at, end, s->offset, 0) && \base_addr(bytes) != \base_addr(s);

    predicate field_gathered{A, B}(struct stream *s, uint8_t *bytes, integer at, integer end, integer count) =
      field_holds{A}(s) ==> \at(s->offset, B) == \at(s->offset, A) + count &&
        (is_next{A}(s, bytes, at, end) ==> field_holds{B}(s));

    predicate same_place{A, B}(struct stream *s) =
      \at(s->offset, B) == \at(s->offset, A) && \at(s->format, B) == \at(s->format, A);

    // The theorem on a stream: reading a field leaves the same of it.
    predicate field_read{A, B}(struct stream *s, integer format) =
      \at(stream_holds(s) && s->format == format, A) ==>
        same_rest{A, B}(s) && same_place{A, B}(s) && lacks_preset{B}(s);

    predicate stream_read{A, B}(struct stream *s, uint8_t *bytes, integer at, integer end, integer count) =
      \at(stream_holds(s) && is_next(s, bytes, at, end), A) ==>
        same_rest{A, B}(s) && lacks_preset{B}(s) && \at(s->offset, B) == \at(s->offset, A) + count &&
        \at(s->format, B) == \at(s->format, A);

    logic Part stream_from(integer format, integer at) =
      format == VLZ_FORMAT_XZ ? XzStream(at) : format == VLZ_FORMAT_LZIP ? LzipMember(at) : LzmaStream(at);

    predicate stream_started{A, B}(struct stream *s, integer format) =
      field_holds{A}(s) && (has_magic(format) || \at(s->held, A) == 13) ==>
        \at(stream_holds(s) && lacks_preset(s) && s->format == format, B) &&
        \at(s->offset, B) == \at(s->offset, A) &&
        stream_rest{B}(s) == stream_from(format, \at(s->offset - s->held, A));

    predicate header_taken{A, B}(struct stream *s, struct header h) =
      \at(s->held, B) == 0 &&
      (h.fault.status == VLZ_OK
        ? \at(s->stage == STREAM_PAYLOAD && s->payload_offset == s->offset &&
          payload_equals(&s->payload, h.payload), B)
        : \at(s->stage == STREAM_ENDED && s->verdict.status == h.fault.status, B) &&
          (field_holds{A}(s) ==>
            \at(s->verdict.offset, B) == (uint64_t)(\at(s->offset - s->held, A) + h.fault.offset)));

    predicate has_check{L}(struct stream *s) =
      field_holds(s) && is_computed(s) && CheckSize(s->check) <= s->held;

    predicate check_agrees_before{L}(struct stream *s, integer i) =
      \let at = s->offset - s->held;
      IsCheckOf(payload_block(s), s->check, at, 0) <==> IsCheckOf(payload_block(s), s->check, at, i);

    // The payload's sizes and its check have been stored.
    predicate is_past_payload{L}(struct stream *s) =
      \let v = payload_block(s);
      is_offset(s->offset) && s->held == 0 &&
      s->payload_offset == BlockStart(v) <= s->offset == BlockEnd(v) &&
      s->record.decoded_size == DecodedSize(v) && is_computed(s);

    predicate xz_payload_ended{A, B}(struct stream *s) =
      \at(is_past_payload(s) && s->format == VLZ_FORMAT_XZ, A) ==> stream_holds{B}(s) &&
        stream_rest{B}(s) == \at(AfterBlock(payload_block(s), XzSequel(s->check,
          s->record.unpadded_size - (s->offset - s->payload_offset), records_of(&s->of_blocks))), A);

    predicate lzip_payload_ended{A, B}(struct stream *s, integer is_sync_flush) =
      \at(is_past_payload(s) && s->format == VLZ_FORMAT_LZIP && in_member(s) &&
          (is_sync_flush != 0 <==> EndsWithSyncFlush(payload_block(s))), A) ==>
        stream_holds{B}(s) && stream_rest{B}(s) == \at(AfterBlock(payload_block(s), LzipSequel(s->start)), A);

    // That is how the block v ends.
    predicate is_end_of{L}(struct stream *s, Block v, struct payload_end end, uint8_t *computed) =
      BlockStart(v) == s->offset && BlockEnd(v) == s->offset + end.compressed <= FileSize &&
      DecodedSize(v) == end.decoded &&
      (!IsLzma2(PayloadOf(v)) ==> (end.is_sync_flush != 0 <==> EndsWithSyncFlush(v))) &&
      (IgnoresCheck ? computed == \null : computed != \null && holds_check(computed, s->check, v));

    predicate payload_ended{A, B}(struct stream *s, struct payload_end end, uint8_t *computed) =
      \let rest = stream_rest{A}(s);
      stream_holds{A}(s) && is_end_of{A}(s, BlockOf(rest), end, computed) ==>
        stream_holds{B}(s) && stream_rest{B}(s) == AfterBlock(BlockOf(rest), SequelOf(rest)) &&
        \at(s->offset, B) == \at(s->offset, A) + end.compressed && \at(s->format, B) == \at(s->format, A);
*/

#endif
