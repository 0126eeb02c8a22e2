/* What each kind of step of an LZMA decoder does, in the definition's terms. */
#ifndef VLZ_CORE_MODEL_LZMA_STEP_H
#define VLZ_CORE_MODEL_LZMA_STEP_H

#include "core/model/lzma.h"

/*@ predicate end_taken{A, B}(struct advance a, struct lzma_decoder *l, vlz_input in) =
      \forall coder m, integer offset; \at(registers_are(l->range, l->code, offset, m), A) &&
        (in.pos < in.size ==> \at(in.bytes[in.pos], A) == File(offset)) ==>
        \at(registers_are(l->range, l->code, offset + a.pos - in.pos, m), B) &&
        (\at(l->range, A) >= RANGE_TOP
          ? a.pos == in.pos && a.status == (NormalCode(m) == 0 ? VLZ_END : VLZ_ERROR_RANGE_END)
          : a.status == VLZ_OK && a.pos == (a.stall == STALL_NONE ? in.pos + 1 : in.pos));

    predicate match_is_due{L}(struct lzma_decoder *l, struct window *w, integer length) =
      \forall Payload q, integer c, origin, offset; lzma_at(q, l, w, c, origin, offset) ==>
        \let n = origin + w->pos; copied(q, c, n, n + length, n + l->pending);

    predicate pending_copied{A, B}(struct lzma_decoder *l, struct window *w) =
      \forall Payload q, integer c, origin, offset;
        lzma_at{A}(q, l, w, c, origin, offset) ==> lzma_at{B}(q, l, w, c, origin, offset);

    // The next symbol starts at that offset.
    predicate before_symbol{L}(Payload q, struct lzma_decoder *l, struct window *w, integer c, integer origin,
                               integer offset) =
      in_chunk(q, l, w, c, origin, offset) && sized_as(q, l, End(q, c) - origin - w->pos) &&
      is_past_prefix(q, c, offset) && decoding(q, l, w, c, origin, offset);

    predicate symbols_run{A, B}(struct advance a, struct lzma_decoder *l, struct window *w, vlz_input in,
                                integer end) =
      \forall Payload q, integer c, origin, base, known; is_frame(q, c, origin, base, known) &&
        before_symbol{A}(q, l, w, c, origin, base + in.pos) && \at(l->carry_size, A) == 0 &&
        apart{A}(in.bytes, w) && in.pos <= known && bytes_are{A}(in.bytes, in.pos, known, base) &&
        holds_symbol(q, in.size, end, origin + \at(w->pos, A), base, known) &&
        is_within(q, c, base + known) && (end < in.size ==> IsLzma2(q) && base + end >= DataEnd(q, c)) ==>
        lzma_went{B}(q, l, w, a.status, STALL_NONE, c, origin, base + a.pos) &&
        (in.size <= SYMBOL_INPUT && end == in.size ==>
          base + a.pos == Pos(Coder(Next(q, origin + \at(w->pos, A)))));

    // The carry buffer starts at the offset base, and that much of it is input.
    predicate is_peeked{L}(Payload q, struct lzma_decoder *l, struct window *w,
                           integer c, integer origin, integer base,
                           integer known) =
      before_symbol(q, l, w, c, origin, base) && is_not_at_end(l) && 0 <= known <= SYMBOL_INPUT &&
      bytes_are(&l->carry[0], 0, known, base) && is_within(q, c, base + known);

    predicate peeked{A, B}(struct lzma_decoder *l, struct window *w, vlz_input in, integer known) =
      \forall Payload q, integer c, origin, offset; lzma_at{A}(q, l, w, c, origin, offset) &&
        chunk_given{A}(q, l, w, in, c, offset) && is_not_at_end{A}(l) ==>
        \let base = offset - \at(l->carry_size, A);
        is_frame(q, c, origin, base, known) && is_peeked{B}(q, l, w, c, origin, base, known) &&
        bytes_are{B}(\at(&l->carry[0], B), 0, \at(l->carry_size, A), base);

    predicate carried_run{A, B}(integer status, struct lzma_decoder *l, struct window *w, integer is_marker) =
      \forall Payload q, integer c, origin, base, known; \let z = Next(q, origin + \at(w->pos, A));
        is_frame(q, c, origin, base, known) && is_peeked{A}(q, l, w, c, origin, base, known) &&
        Pos(Coder(z)) <= base + known && (is_marker != 0 ==> IsMarker(z)) ==>
        lzma_went{B}(q, l, w, status, STALL_NONE, c, origin, Pos(Coder(z)));

    // The verdict where a symbol is due.
    lemma symbol_judged: standing_state: LzmaVerdict: LzmaNeeds: AtSize: TakesMarker:
      \forall Payload q, integer c, n, until;
      (TRIGGER: stands(q, c, n, until)) && n == until && !StopsAtSize(q, c, n) ==>
        \let z = Next(q, n);
        \let is_taken = IsMarker(z) && AllowsMarker(q) && (!IsSized(q) || n == End(q, c));
        LzmaNeeds(q, c, n) == (is_taken ? NormalPos(Coder(z)) : Pos(Coder(z))) &&
        (is_taken ==> LzmaVerdict(q, c, n) == Finish(z)) &&
        (IsMarker(z) && !is_taken ==>
          LzmaVerdict(q, c, n) ==
            (AllowsMarker(q) ? VLZ_ERROR_EARLY_END_MARKER : VLZ_ERROR_STRAY_END_MARKER)) &&
        (!IsMarker(z) && IsSized(q) && n == End(q, c) ==> LzmaVerdict(q, c, n) == VLZ_ERROR_DATA_OVERRUN) &&
        (!IsMarker(z) && is_astray(q, c, n) ==> LzmaVerdict(q, c, n) == VLZ_ERROR_DISTANCE);
*/

#endif
