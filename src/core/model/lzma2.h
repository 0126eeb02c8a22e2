/* When the LZMA2 framing stands for the definition, within a header or a chunk. */
#ifndef VLZ_CORE_MODEL_LZMA2_H
#define VLZ_CORE_MODEL_LZMA2_H

#include "core/lzma2_state.h"
#include "core/model/chunks.h"

/*@ // A compressed chunk stays open after its last byte, until its range coder has ended.
    logic integer open_chunk{L}(Payload q, struct lzma2_decoder *f, struct lzma_decoder *l, integer n) =
      f->stage == LZMA2_COMPRESSED && l->left == 0 ? Chunk(q, n) - 1 : Chunk(q, n);

    // What the LZMA decoder keeps from chunk c, unless properties are owed.
    predicate retains{L}(Payload q, struct lzma2_decoder *f, struct lzma_decoder *l,
                         integer is_owed, integer c, lzma z) =
      (f->properties_owed != 0 <==> is_owed != 0) &&
      (f->properties_owed == 0 ==> l->stage == LZMA_IDLE && l->pending == 0 && has_properties(q, l, c) &&
        learned(q, l, c, z));

    logic integer owes_before(Payload q, integer c) = c <= 0 || Properties(q, c - 1) < 0 ? 1 : 0;

    predicate at_control{L}(Payload q, struct lzma2_decoder *f,
                            struct lzma_decoder *l, struct window *w, integer c,
                            integer origin, integer offset) =
      origin + w->pos == Begin(q, c) && offset == Header(q, c) &&
      window_is(q, w, c <= 0 ? 0 : Floor(q, c - 1), origin) &&
      (f->reset_owed != 0 <==> c == 0 && PresetSize(q) == 0) &&
        retains(q, f, l, owes_before(q, c), c - 1, Last(q, Begin(q, c)));

    // The count bytes at that offset, as a big-endian number.
    logic integer gathered(integer at, integer count) =
      count <= 0 ? 0 : count == 1 ? File(at) : count == 2 ? File(at) * 256 + File(at + 1) :
      count == 3 ? (File(at) * 256 + File(at + 1)) * 256 + File(at + 2) :
      \let four = ((File(at) * 256 + File(at + 1)) * 256 + File(at + 2)) * 256 + File(at + 3);
      count == 4 ? four : four * 256 + File(at + 4);

    predicate past_control{L}(Payload q, struct lzma2_decoder *f,
                              struct lzma_decoder *l, struct window *w, integer c,
                              integer origin, integer offset) =
      origin + w->pos == Begin(q, c) && window_is(q, w, Floor(q, c), origin) && f->control == Control(q, c) &&
      (HeaderVerdict(q, c) == VLZ_OK || HeaderVerdict(q, c) == VLZ_ERROR_CHUNK_PROPERTIES) &&
      Header(q, c) < offset && f->header == gathered(Header(q, c) + 1, offset - Header(q, c) - 1) &&
      retains(q, f, l, ResetsDictionary(q, c) ? 1 : owes_before(q, c), c - 1, Last(q, Begin(q, c)));

    predicate in_stored{L}(Payload q, struct lzma2_decoder *f,
                           struct lzma_decoder *l, struct window *w, integer c,
                           integer origin, integer offset) =
      \let n = origin + w->pos;
      arrived(q, c, n) && IsStored(q, c) &&
      window_is(q, w, Floor(q, c), origin) && f->chunk_left == End(q, c) - n &&
      offset == DataEnd(q, c) - f->chunk_left &&
      retains(q, f, l, owes_before(q, c + 1), c, Last(q, Begin(q, c)));

    predicate in_compressed{L}(Payload q, struct lzma2_decoder *f,
                               struct lzma_decoder *l, struct window *w, integer c,
                               integer origin, integer offset) =
      l->stage != LZMA_UNSET && lzma_at(q, l, w, c, origin, offset) &&
      f->chunk_left == DataEnd(q, c) - offset &&
      Properties(q, c) >= 0 && has_properties(q, l, c);

    axiomatic Lzma2Decoders {
      predicate chunks_at{L}(Payload q, struct lzma2_decoder *f,
                             struct lzma_decoder *l, struct window *w, integer origin,
                             integer offset) =
        \let n = origin + w->pos; \let c = open_chunk(q, f, l, n);
        IsLzma2(q) && approached(q, c) && Reaches(q, n) && apart(&l->carry[0], w) &&
        (f->stage == LZMA2_CONTROL ? at_control(q, f, l, w, c, origin, offset) :
         f->stage == LZMA2_HEADER
           ? past_control(q, f, l, w, c, origin, offset) && f->header_left == DataStart(q, c) - offset :
         f->stage == LZMA2_STORED ? in_stored(q, f, l, w, c, origin, offset)
                                  : in_compressed(q, f, l, w, c, origin, offset));
    }

    lemma chunks_placed{L}: Lzma2Decoders: header_needed: chunk_judged: chunk_extent: ChunkNeeds:
      \forall Payload q, struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w,
        integer origin, offset;
      chunks_at(q, f, l, w, origin, offset) && lzma2_coupled(f, l) && f->stage != LZMA2_STOPPED ==>
      \let n = origin + w->pos;
      IsLzma2(q) && (f->stage == LZMA2_COMPRESSED
        ? in_compressed(q, f, l, w, open_chunk(q, f, l, n), origin, offset)
                                               : offset < Needs(q, n));

    lemma chunks_started{L}: Lzma2Decoders:
      \forall Payload q, struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w,
        integer origin, offset;
      chunks_at(q, f, l, w, origin, offset) ==> IsLzma2(q) && apart(&l->carry[0], w);

    predicate has_verdict{L}(Payload q, struct window *w, integer status, integer origin, integer offset) =
      \let n = origin + w->pos;
      output_is(q, w->bytes, 0, w->pos, origin) &&
      PresetSize(q) <= n && Reaches(q, n) && status == Verdict(q, n) &&
      offset == Needs(q, n);

    predicate chunks_went{L}(Payload q, struct lzma2_decoder *f,
                             struct lzma_decoder *l, struct window *w, integer status,
                             integer stall, integer origin, integer offset) =
      status != VLZ_OK ? has_verdict(q, w, status, origin, offset)
        : chunks_at(q, f, l, w, origin, offset) &&
          (stall == STALL_INPUT ==> offset < Needs(q, origin + w->pos));

    // The theorem on LZMA2: what vlz_lzma2_decode ensures.
    predicate chunks_advanced{A, B}(struct advance a, struct lzma2_decoder *f, struct lzma_decoder *l,
                                    struct window *w, vlz_input in) =
      \forall Payload q, integer origin, offset; chunks_at{A}(q, f, l, w, origin, offset) &&
        input_is{A}(q, in, l, w, offset - in.pos) ==>
        chunks_went{B}(q, f, l, w, a.status, a.stall, origin, offset + a.pos - in.pos);

    // The same for one byte of a header.
    predicate header_advanced{A, B}(integer status, struct lzma2_decoder *f, struct lzma_decoder *l,
                                    struct window *w, integer byte) =
      \forall Payload q, integer origin, offset;
      chunks_at{A}(q, f, l, w, origin, offset) && byte == File(offset) ==>
        chunks_went{B}(q, f, l, w, status, STALL_NONE, origin, offset + 1);

    // As an equation, the bound on offset would be substituted, and spoil the trigger.
    predicate booked{A, B}(integer status, struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w,
                           struct advance a) =
      \forall Payload q, integer c, origin, offset;
      lzma_went{A}(q, l, w, a.status, a.stall, c, origin, offset) && IsLzma2(q) &&
        offset <= DataEnd(q, c) - \at(f->chunk_left, B) <= offset &&
        Properties(q, c) >= 0 && has_properties{A}(q, l, c) ==>
        chunks_went{B}(q, f, l, w, status, a.status == VLZ_OK ? a.stall : STALL_NONE, origin, offset);

    logic integer whole_header(Payload q, integer c) =
      gathered(Header(q, c) + 1, DataStart(q, c) - Header(q, c) - 1);

    predicate sizes_parsed(integer input, integer decoded, integer control, integer header) =
      \forall Payload q, integer c;
      approached(q, c) && IsLzma2(q) && control == Control(q, c) && header == whole_header(q, c) ==>
        input == DataEnd(q, c) - DataStart(q, c) && (IsStored(q, c) ? input : decoded) == Size(q, c);

    predicate made_ready{A, B}(integer is_ready, struct lzma_decoder *l, integer control, integer byte) =
      \forall Payload q, integer c;
      approached(q, c) && IsLzma2(q) && CONTROL_LZMA <= control == Control(q, c) &&
        (control >= CONTROL_LZMA_PROPERTIES ? byte == Properties(q, c)
          : c > 0 && \at(l->pending == 0 && has_properties(q, l, c - 1) &&
            learned(q, l, c - 1, Last(q, Begin(q, c))), A)) ==>
        (is_ready != 0 <==> Lc(q, c) + Lp(q, c) <= 4 && Pb(q, c) <= 4) &&
        (is_ready != 0 ==>
          \at(l->pending == 0 && has_properties(q, l, c) &&
              learned(q, l, c, Before(q, Begin(q, c))), B));

    predicate header_ended{A, B}(integer status, struct lzma2_decoder *f, struct lzma_decoder *l,
                                      struct window *w) =
      \forall Payload q, integer c;
      approached(q, c) && IsLzma2(q) && Reaches(q, Begin(q, c)) && \at(apart(&l->carry[0], w), A) &&
        past_control{A}(q, f, l, w, c, Begin(q, c) - \at(w->pos, A), DataStart(q, c)) ==>
        chunks_went{B}(q, f, l, w, status, STALL_NONE, Begin(q, c) - \at(w->pos, A), DataStart(q, c));

    predicate stored_is_due{L}(struct lzma2_decoder *f, struct lzma_decoder *l,
                               struct window *w, vlz_input in,
                               integer count) =
      \forall Payload q, integer origin, offset; chunks_at(q, f, l, w, origin, offset) &&
        input_is(q, in, l, w, offset - in.pos) ==>
        \let n = origin + w->pos;
        arrived(q, Chunk(q, n), n + count) && output_is(q, in.bytes, in.pos, in.pos + count, n - in.pos);
*/

#endif
