/* When the LZMA2 framing stands for the definition, within a header or a chunk. */
#ifndef VLZ_CORE_MODEL_LZMA2_H
#define VLZ_CORE_MODEL_LZMA2_H

#include "core/lzma2_state.h"
#include "core/model/lzma.h"

/*@ // A compressed chunk stays open after its last byte, until its range coder has ended.
    logic integer open_chunk{L}(struct lzma2_decoder *f, struct lzma_decoder *l, integer n) =
      f->stage == LZMA2_COMPRESSED && l->left == 0 ? Chunk(n) - 1 : Chunk(n);

    predicate has_properties{L}(struct lzma_decoder *l, integer c) =
      l->properties.lc == Lc(c) && l->properties.lp == Lp(c) && l->properties.pb == Pb(c);

    // What the LZMA decoder keeps from chunk c, unless properties are owed.
    predicate retains{L}(struct lzma2_decoder *f, struct lzma_decoder *l, integer is_owed, integer c, lzma z) =
      (f->properties_owed != 0 <==> is_owed != 0) &&
      (f->properties_owed == 0 ==> l->stage == LZMA_IDLE && l->pending == 0 && has_properties(l, c) &&
        learned(l, c, z));

    logic integer owes_before(integer c) = c <= 0 || Properties(c - 1) < 0 ? 1 : 0;

    predicate at_control{L}(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w, integer c,
                            integer origin, integer offset) =
      origin + w->pos == Begin(c) && offset == Header(c) && window_is(w, c <= 0 ? 0 : Floor(c - 1), origin) &&
      (f->reset_owed != 0 <==> c == 0 && PresetSize == 0) && retains(f, l, owes_before(c), c - 1, Last(Begin(c)));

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

    predicate chunks_at{L}(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w, integer origin,
                           integer offset) =
      \let n = origin + w->pos; \let c = open_chunk(f, l, n);
      IsLzma2 && approached(c) && Reaches(n) && apart(&l->carry[0], w) &&
      (f->stage == LZMA2_CONTROL ? at_control(f, l, w, c, origin, offset) :
       f->stage == LZMA2_HEADER
         ? past_control(f, l, w, c, origin, offset) && f->header_left == DataStart(c) - offset :
       f->stage == LZMA2_STORED ? in_stored(f, l, w, c, origin, offset)
                                : in_compressed(f, l, w, c, origin, offset));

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
      \forall integer origin, base; is_call(origin, base) &&
        chunks_at{A}(f, l, w, origin, base + in.pos) && input_is{A}(in, l, w, base) ==>
        chunks_went{B}(f, l, w, a.status, a.stall, origin, base + a.pos);
*/

#endif
