/* What is left of the definition's file, at each stage of a container. */

/* That header includes this one, once it has defined its struct. */
#include "decoder/container_state.h"

#ifndef VLZ_DECODER_MODEL_CONTAINER_H
#define VLZ_DECODER_MODEL_CONTAINER_H

/*@ logic integer consumed_by{L}(struct container *c) = c->stream.offset + c->lead_size;

    logic integer probs_in{L}(struct container *c, integer format) =
      format == VLZ_FORMAT_LZMA ? c->lzma_probs : 0;

    predicate has_asked_extent{L}(struct container *c) =
      c->extent == (SingleStream ? EXTENT_STREAM : EXTENT_ALL) &&
      c->trailing ==
        (IgnoresTrailing ? TRAILING_IGNORED : ScansTrailing ? TRAILING_SCANNED : TRAILING_BY_FORMAT);

    // All but the last of the wanted bytes are that format's magic.
    predicate in_magic{L}(struct stream *s, integer format) =
      \let at = s->offset - s->held;
      s->wanted - 1 <= s->held && s->wanted <= MagicSize(format) &&
      Matched(format, at, 0) == Matched(format, at, s->wanted - 1);

    predicate is_detecting{L}(struct container *c) =
      \let s = &c->stream; \let at = s->offset - s->held;
      c->lzma_probs == 0 && s->format <= VLZ_FORMAT_LZIP &&
      (c->stage == AT_MAGIC
        ? (s->format == VLZ_FORMAT_LZMA ? s->wanted == 1 : in_magic(s, Suspected(s->format, at)))
        : (s->format == VLZ_FORMAT_AUTO || s->format == VLZ_FORMAT_LZMA) &&
          (s->wanted == 13 || s->wanted == 16 && !IsUsualLzma(at)));

    predicate is_between_streams{L}(struct container *c) =
      \let s = &c->stream; \let at = s->offset - s->held;
      s->format == VLZ_FORMAT_XZ ?
        s->start <= at && in_magic(s, VLZ_FORMAT_XZ) && (s->held > 0 ==> File(at) != 0) :
      s->format == VLZ_FORMAT_LZIP ? s->start == at && in_magic(s, VLZ_FORMAT_LZIP) :
      s->wanted == (s->format == VLZ_FORMAT_LZMA ? 16 : 1);

    predicate has_lead{L}(struct container *c) =
      c->lead_size > 0 ==> c->stream.stage == STREAM_PAYLOAD &&
        !IsLzma2(PayloadOf(BlockOf(stream_rest(&c->stream)))) &&
        bytes_are(&c->lead[0], 0, c->lead_size, c->stream.offset);

    axiomatic Containers {
      logic Part container_rest{L}(struct container *c) =
        \let s = &c->stream; \let at = s->offset - s->held;
        c->stage == AT_VERDICT ? verdict_of(&s->verdict) :
        c->stage == IN_STREAM ? Onward(s->format, probs_in(c, s->format), stream_rest(s)) :
        c->stage == AT_MAGIC ? FirstStream(s->format, at) :
        c->stage == AT_LZMA_HEADER ? FirstLzma(s->format, at) :
        c->stage == AFTER_LAST_MEMBER ? LzipTrailing(s->start, s->start + c->lzip_trailing.start, s->offset) :
        s->format == VLZ_FORMAT_XZ ? AfterXz(s->start, ZerosEnd(at, FileSize)) :
        s->format == VLZ_FORMAT_LZIP ? AfterLzip(at) :
        s->format == VLZ_FORMAT_LZMA ? AfterLzma(at, c->lzma_probs) :
        at < FileSize ? Garbage(at) : Ended(VLZ_END, at);

      predicate container_holds{L}(struct container *c) =
        \let s = &c->stream; \let t = &c->lzip_trailing;
        has_asked_extent(c) && is_offset(consumed_by(c)) &&
        (c->stage == AT_VERDICT ||
         (c->stage == IN_STREAM ? stream_holds(s) && has_lead(c) :
          c->lead_size == 0 && field_holds(s) &&
          (c->stage < IN_STREAM ? is_detecting(c) : c->stage == AFTER_STREAM ? is_between_streams(c) :
           s->format == VLZ_FORMAT_LZIP && c->trailing == TRAILING_SCANNED && TRAILING_AT(t, s->start) &&
           s->start + t->size == s->offset && t->shows_member == 0)));
    }

    lemma stream_refused: onward: ended: \forall integer format, probs, Part p;
      Status(p) != VLZ_OK && Status(p) != VLZ_END ==> (TRIGGER: Onward(format, probs, p)) == p;

    lemma data_in_file: onward: in_file: data: \forall integer format, probs, Part p; Status(p) == VLZ_OK ==>
      \let whole = (TRIGGER: Onward(format, probs, p));
      Status(whole) == VLZ_OK && BlockOf(whole) == BlockOf(p) &&
      AfterBlock(BlockOf(whole), SequelOf(whole)) ==
      Onward(format, probs, AfterBlock(BlockOf(p), SequelOf(p)));

    lemma lzma_stream_begins: lzma_stream_is: ended: data: lzma1_block: lzma1_members: \forall integer at;
      \let p = (TRIGGER: LzmaStream(at));
      Status(p) != VLZ_END && (Status(p) == VLZ_OK ==> !IsLzma2(PayloadOf(BlockOf(p))));

    lemma probs_counted: cases: Allowances: \forall integer probs, at;
      \let count = File(at) % 9 + File(at) / 9 % 5;
      (TRIGGER: ProbsAfter(probs, at)) == (uint64_t)(probs + probs_needed(count));

    lemma zeros_start_none: ZeroRuns: IsLaterLzma: \forall integer at, from, to;
      (TRIGGER: are_zeros(from, to)) && from <= at && at + 16 <= to ==>
      !(TRIGGER: IsLaterLzma(at)) && File(at) == 0;

    lemma lzma_padding_passed: induction: zeros_start_none: after_lzma: \forall integer at, n, to, probs;
      (TRIGGER: are_zeros(at, to)) && IgnoresTrailing && 0 <= at <= n && n + 15 <= to <= FileSize ==>
      (TRIGGER: AfterLzma(n, probs)) == AfterLzma(at, probs);

    lemma lzma_padding_skipped: ZeroRuns: lzma_padding_passed: \forall integer at, middle, next, to, n, probs;
      (TRIGGER: are_zeros(at, middle)) && (TRIGGER: are_zeros(next, to)) && next <= middle &&
      IgnoresTrailing && 0 <= at <= n && n + 15 <= to <= FileSize ==>
      (are_zeros(at, to) ? (TRIGGER: AfterLzma(n, probs)) == AfterLzma(at, probs) : \false);

    // What its owner needs to know.
    lemma container_shows{L}: Containers: stream_reads: stream_at_payload: data_in_file:
      \forall struct container *c;
      container_holds(c) && container_fits(c) ==> \let rest = container_rest(c);
      is_offset(consumed_by(c)) && (c->stream.stage < STREAM_PAYLOAD ==> c->lead_size == 0) &&
      (c->stage == AT_VERDICT ==> rest == verdict_of(&c->stream.verdict)) &&
      (c->stream.stage == STREAM_PAYLOAD ==> Status(rest) == VLZ_OK && (c->lead_size > 0 ==>
        !IsLzma2(PayloadOf(BlockOf(rest))) && bytes_are(&c->lead[0], 0, c->lead_size, c->stream.offset)));

    lemma container_describes{L}: Containers: stream_at_payload: data_in_file: \forall struct container *c;
      container_holds(c) && container_fits(c) && c->stream.stage == STREAM_PAYLOAD ==>
      BlockOf(container_rest(c)) == BLOCK_OF(c->stream.payload, c->stream.offset);

    axiomatic ContainerKept {
      lemma container_kept{A, B}: Containers: InputBytes: StreamKept: \forall struct container *c;
        (TRIGGER: container_holds{A}(c)) && container_fits{A}(c) && SAME_STRUCT(c) ==>
        (TRIGGER: container_holds{B}(c));

      lemma container_rest_kept{A, B}: Containers: StreamKept: \forall struct container *c;
        SAME_BUT_BYTES(!\separated(cell, c)) ==>
        (TRIGGER: container_rest{B}(c)) == (TRIGGER: container_rest{A}(c));
    }

    predicate same_file{A, B}(struct container *c, integer count) =
      container_holds{B}(c) && container_rest{B}(c) == container_rest{A}(c) &&
      consumed_by{B}(c) == consumed_by{A}(c) + count &&
      (\at(lacks_preset(&c->stream), A) ==> \at(lacks_preset(&c->stream), B));

    predicate container_stays{A, B}(struct container *c) = container_holds{A}(c) ==> same_file{A, B}(c, 0);

    // The bytes are the file's next, and no part of the container.
    predicate is_next_of{L}(struct container *c, uint8_t *bytes, integer at, integer end, integer last) =
      is_file(bytes, at, end, consumed_by(c), last) && \base_addr(bytes) != \base_addr(c);

    // The theorem on the framing: reading any piece of the file leaves the same of it.
    predicate file_read{A, B}(struct container *c, uint8_t *bytes, integer at,
                              integer end, integer last, integer count) =
      container_holds{A}(c) && is_next_of{A}(c, bytes, at, end, last) ==> same_file{A, B}(c, count);

    predicate container_read{A, B}(struct container *c, uint8_t *bytes,
                                   integer at, integer end, integer count) =
      file_read{A, B}(c, bytes, at, end, 0, count);

    predicate bytes_kept{A, B}(uint8_t *bytes, integer at, integer end) =
      \forall integer i; at <= i < end ==> \at(bytes[i], B) == \at(bytes[i], A);

    predicate is_last_verdict{L}(struct container *c, struct fault f) =
      container_holds(c) && consumed_by(c) == FileSize ==> container_rest(c) == Ended(f.status, f.offset);

    predicate stream_entered{A, B}(struct container *c, integer format) =
      \at(has_asked_extent(c) && c->lead_size == 0 && field_holds(&c->stream) &&
          (has_magic(format) ||
            format == VLZ_FORMAT_LZMA && (c->stream.held == 13 || c->stream.held == 16)), A) ==>
        container_holds{B}(c) && consumed_by{B}(c) == consumed_by{A}(c) && \at(lacks_preset(&c->stream), B) &&
        container_rest{B}(c) ==
          \at(Onward(format, probs_in(c, format), stream_from(format, c->stream.offset - c->stream.held)), A);

    predicate is_past_members{L}(struct container *c) =
      \let s = &c->stream;
      c->stage == AFTER_LAST_MEMBER ||
      s->format == VLZ_FORMAT_LZIP && Matched(VLZ_FORMAT_LZIP, s->offset - s->held, 0) == s->held < 4;

    predicate may_start_stream{L}(struct container *c, integer byte) =
      \let s = &c->stream;
      s->format == VLZ_FORMAT_XZ ? s->held > 0 || byte != 0
        : s->format == VLZ_FORMAT_LZIP ==> byte == LzipMagic(s->held);

    predicate padding_skipped{A, B}(struct container *c, uint8_t *bytes,
                                    integer at, integer end, integer count) =
      (\at(c->stage, A) == AFTER_STREAM ==> container_read{A, B}(c, bytes, at, end, count)) &&
      (count == 0 ==> \at(c->stream.format == VLZ_FORMAT_XZ && c->stream.held == 0 ==> bytes[at] != 0, B));

    predicate block_ended{A, B}(struct container *c, struct payload_end end, uint8_t *computed) =
      \let rest = container_rest{A}(c);
      container_holds{A}(c) && \at(is_end_of(&c->stream, BlockOf(rest), end, computed), A) ==>
        container_holds{B}(c) && container_rest{B}(c) == AfterBlock(BlockOf(rest), SequelOf(rest)) &&
        consumed_by{B}(c) == \at(c->stream.offset, A) + end.compressed;
*/

#endif
