/* When the LZMA2 framing stands for the definition, within a header or a chunk. */
#ifndef VLZ_CORE_MODEL_LZMA2_H
#define VLZ_CORE_MODEL_LZMA2_H

#include "core/lzma2_state.h"
#include "core/model/chunks.h"

/*@ // A compressed chunk stays open after its last byte, until its range coder has ended.
    logic integer open_chunk{L}(struct lzma2_decoder *f, struct lzma_decoder *l, integer n) =
      f->stage == LZMA2_COMPRESSED && l->left == 0 ? Chunk(n) - 1 : Chunk(n);

    // What the LZMA decoder keeps from chunk c, unless properties are owed.
    predicate retains{L}(struct lzma2_decoder *f, struct lzma_decoder *l, integer is_owed, integer c, lzma z) =
      (f->properties_owed != 0 <==> is_owed != 0) &&
      (f->properties_owed == 0 ==> l->stage == LZMA_IDLE && l->pending == 0 && has_properties(l, c) &&
        learned(l, c, z));

    logic integer owes_before(integer c) = c <= 0 || Properties(c - 1) < 0 ? 1 : 0;

    predicate at_control{L}(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w, integer c,
                            integer origin, integer offset) =
      origin + w->pos == Begin(c) && offset == Header(c) && window_is(w, c <= 0 ? 0 : Floor(c - 1), origin) &&
      (f->reset_owed != 0 <==> c == 0 && PresetSize == 0) &&
        retains(f, l, owes_before(c), c - 1, Last(Begin(c)));

    // The count bytes at that offset, as a big-endian number.
    logic integer gathered(integer at, integer count) =
      count <= 0 ? 0 : count == 1 ? In(at) : count == 2 ? In(at) * 256 + In(at + 1) :
      count == 3 ? (In(at) * 256 + In(at + 1)) * 256 + In(at + 2) :
      \let four = ((In(at) * 256 + In(at + 1)) * 256 + In(at + 2)) * 256 + In(at + 3);
      count == 4 ? four : four * 256 + In(at + 4);

    predicate past_control{L}(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w, integer c,
                              integer origin, integer offset) =
      origin + w->pos == Begin(c) && window_is(w, Floor(c), origin) && f->control == Control(c) &&
      (HeaderVerdict(c) == VLZ_OK || HeaderVerdict(c) == VLZ_ERROR_CHUNK_PROPERTIES) &&
      Header(c) < offset && f->header == gathered(Header(c) + 1, offset - Header(c) - 1) &&
      retains(f, l, ResetsDictionary(c) ? 1 : owes_before(c), c - 1, Last(Begin(c)));

    predicate in_stored{L}(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w, integer c,
                           integer origin, integer offset) =
      \let n = origin + w->pos;
      arrived(c, n) && IsStored(c) && window_is(w, Floor(c), origin) && f->chunk_left == End(c) - n &&
      offset == DataEnd(c) - f->chunk_left && retains(f, l, owes_before(c + 1), c, Last(Begin(c)));

    predicate in_compressed{L}(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w, integer c,
                               integer origin, integer offset) =
      l->stage != LZMA_UNSET && lzma_at(l, w, c, origin, offset) && f->chunk_left == DataEnd(c) - offset &&
      Properties(c) >= 0 && has_properties(l, c);

    axiomatic Lzma2Decoders {
      predicate chunks_at{L}(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w, integer origin,
                             integer offset) =
        \let n = origin + w->pos; \let c = open_chunk(f, l, n);
        IsLzma2 && approached(c) && Reaches(n) && apart(&l->carry[0], w) &&
        (f->stage == LZMA2_CONTROL ? at_control(f, l, w, c, origin, offset) :
         f->stage == LZMA2_HEADER
           ? past_control(f, l, w, c, origin, offset) && f->header_left == DataStart(c) - offset :
         f->stage == LZMA2_STORED ? in_stored(f, l, w, c, origin, offset)
                                  : in_compressed(f, l, w, c, origin, offset));
    }

    lemma chunks_placed{L}: Lzma2Decoders: header_needed: chunk_judged: chunk_extent: ChunkNeeds:
      \forall struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w, integer origin, offset;
      chunks_at(f, l, w, origin, offset) && lzma2_coupled(f, l) && f->stage != LZMA2_STOPPED ==>
      \let n = origin + w->pos;
      IsLzma2 && (f->stage == LZMA2_COMPRESSED ? in_compressed(f, l, w, open_chunk(f, l, n), origin, offset)
                                               : offset < Needs(n));

    lemma chunks_started{L}: Lzma2Decoders:
      \forall struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w, integer origin, offset;
      chunks_at(f, l, w, origin, offset) ==> IsLzma2 && apart(&l->carry[0], w);

    predicate has_verdict{L}(struct window *w, integer status, integer origin, integer offset) =
      \let n = origin + w->pos;
      output_is(w->bytes, 0, w->pos, origin) && PresetSize <= n && Reaches(n) && status == Verdict(n) &&
      offset == Needs(n);

    predicate chunks_went{L}(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w, integer status,
                             integer stall, integer origin, integer offset) =
      status != VLZ_OK ? has_verdict(w, status, origin, offset)
        : chunks_at(f, l, w, origin, offset) && (stall == STALL_INPUT ==> offset < Needs(origin + w->pos));

    // Theorem 3.
    predicate chunks_advanced{A, B}(struct advance a, struct lzma2_decoder *f, struct lzma_decoder *l,
                                    struct window *w, vlz_input in) =
      \forall integer origin, offset; chunks_at{A}(f, l, w, origin, offset) &&
        input_is{A}(in, l, w, offset - in.pos) ==>
        chunks_went{B}(f, l, w, a.status, a.stall, origin, offset + a.pos - in.pos);

    // The same for one byte of a header.
    predicate header_advanced{A, B}(integer status, struct lzma2_decoder *f, struct lzma_decoder *l,
                                    struct window *w, integer byte) =
      \forall integer origin, offset; chunks_at{A}(f, l, w, origin, offset) && byte == In(offset) ==>
        chunks_went{B}(f, l, w, status, STALL_NONE, origin, offset + 1);

    // As an equation, the bound on offset would be substituted, and spoil the trigger.
    predicate booked{A, B}(integer status, struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w,
                           struct advance a) =
      \forall integer c, origin, offset; lzma_went{A}(l, w, a.status, a.stall, c, origin, offset) && IsLzma2 &&
        offset <= DataEnd(c) - \at(f->chunk_left, B) <= offset &&
        Properties(c) >= 0 && has_properties{A}(l, c) ==>
        chunks_went{B}(f, l, w, status, a.status == VLZ_OK ? a.stall : STALL_NONE, origin, offset);

    logic integer whole_header(integer c) = gathered(Header(c) + 1, DataStart(c) - Header(c) - 1);

    predicate sizes_parsed(integer input, integer decoded, integer control, integer header) =
      \forall integer c; approached(c) && IsLzma2 && control == Control(c) && header == whole_header(c) ==>
        input == DataEnd(c) - DataStart(c) && (IsStored(c) ? input : decoded) == Size(c);

    predicate made_ready{A, B}(integer is_ready, struct lzma_decoder *l, integer control, integer byte) =
      \forall integer c; approached(c) && IsLzma2 && CONTROL_LZMA <= control == Control(c) &&
        (control >= CONTROL_LZMA_PROPERTIES ? byte == Properties(c)
          : c > 0 && \at(l->pending == 0 && has_properties(l, c - 1) &&
            learned(l, c - 1, Last(Begin(c))), A)) ==>
        (is_ready != 0 <==> Lc(c) + Lp(c) <= 4 && Pb(c) <= 4) &&
        (is_ready != 0 ==> \at(l->pending == 0 && has_properties(l, c) && learned(l, c, Before(Begin(c))), B));

    predicate compressed_opened{A, B}(integer status, struct lzma2_decoder *f, struct lzma_decoder *l,
                                      struct window *w) =
      \forall integer c; approached(c) && IsLzma2 && Reaches(Begin(c)) && \at(apart(&l->carry[0], w), A) &&
        past_control{A}(f, l, w, c, Begin(c) - \at(w->pos, A), DataStart(c)) ==>
        chunks_went{B}(f, l, w, status, STALL_NONE, Begin(c) - \at(w->pos, A), DataStart(c));

    predicate stored_is_due{L}(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w, vlz_input in,
                               integer count) =
      \forall integer origin, offset; chunks_at(f, l, w, origin, offset) &&
        input_is(in, l, w, offset - in.pos) ==>
        \let n = origin + w->pos;
        arrived(Chunk(n), n + count) && output_is(in.bytes, in.pos, in.pos + count, n - in.pos);
*/

#endif
