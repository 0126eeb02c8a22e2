/* What each kind of step of an LZMA decoder does, in the definition's terms. */
#ifndef VLZ_CORE_MODEL_LZMA_STEP_H
#define VLZ_CORE_MODEL_LZMA_STEP_H

#include "core/model/lzma.h"

/*@ predicate end_taken{A, B}(struct advance a, struct lzma_decoder *l, vlz_input in) =
      \forall coder m, integer offset; \at(registers_are(l->range, l->code, offset, m), A) &&
        (in.pos < in.size ==> \at(in.bytes[in.pos], A) == In(offset)) ==>
        \at(registers_are(l->range, l->code, offset + a.pos - in.pos, m), B) &&
        (\at(l->range, A) >= RANGE_TOP
          ? a.pos == in.pos && a.status == (NormalCode(m) == 0 ? VLZ_END : VLZ_ERROR_RANGE_END)
          : a.status == VLZ_OK && a.pos == (a.stall == STALL_NONE ? in.pos + 1 : in.pos));

    predicate match_is_due{L}(struct lzma_decoder *l, struct window *w, integer length) =
      \forall integer c, origin, offset; lzma_at(l, w, c, origin, offset) ==>
        \let n = origin + w->pos; copied(c, n, n + length, n + l->pending);

    predicate pending_copied{A, B}(struct lzma_decoder *l, struct window *w) =
      \forall integer c, origin, offset;
        lzma_at{A}(l, w, c, origin, offset) ==> lzma_at{B}(l, w, c, origin, offset);

    // The next symbol starts at that offset.
    predicate before_symbol{L}(struct lzma_decoder *l, struct window *w, integer c, integer origin,
                               integer offset) =
      in_chunk(l, w, c, origin, offset) && sized_as(l, End(c) - origin - w->pos) &&
      is_past_prefix(c, offset) && decoding(l, w, c, origin, offset);

    predicate symbols_run{A, B}(struct advance a, struct lzma_decoder *l, struct window *w, vlz_input in,
                                integer end) =
      \forall integer c, origin, base, known; is_frame(c, origin, base, known) &&
        before_symbol{A}(l, w, c, origin, base + in.pos) && \at(l->carry_size, A) == 0 &&
        apart{A}(in.bytes, w) && in.pos <= known && bytes_are{A}(in.bytes, in.pos, known, base) &&
        holds_symbol(in.size, end, origin + \at(w->pos, A), base, known) &&
        (IsLzma2 ==> base + known <= DataEnd(c)) && (end < in.size ==> IsLzma2 && base + end >= DataEnd(c)) ==>
        lzma_went{B}(l, w, a.status, STALL_NONE, c, origin, base + a.pos) &&
        (in.size <= SYMBOL_INPUT && end == in.size ==>
          base + a.pos == Pos(Coder(Next(origin + \at(w->pos, A)))));

    // The carry buffer starts at the offset base, and that much of it is input.
    predicate is_peeked{L}(struct lzma_decoder *l, struct window *w, integer c, integer origin, integer base,
                           integer known) =
      before_symbol(l, w, c, origin, base) && is_not_at_end(l) && 0 <= known <= SYMBOL_INPUT &&
      bytes_are(&l->carry[0], 0, known, base) && (IsLzma2 ==> base + known <= DataEnd(c));

    predicate peeked{A, B}(struct lzma_decoder *l, struct window *w, vlz_input in, integer known) =
      \forall integer c, origin, offset; lzma_at{A}(l, w, c, origin, offset) &&
        chunk_given{A}(l, w, in, c, offset) && is_not_at_end{A}(l) ==>
        \let base = offset - \at(l->carry_size, A);
        is_frame(c, origin, base, known) && is_peeked{B}(l, w, c, origin, base, known) &&
        bytes_are{B}(\at(&l->carry[0], B), 0, \at(l->carry_size, A), base);

    predicate carried_run{A, B}(integer status, struct lzma_decoder *l, struct window *w, integer is_marker) =
      \forall integer c, origin, base, known; \let z = Next(origin + \at(w->pos, A));
        is_frame(c, origin, base, known) && is_peeked{A}(l, w, c, origin, base, known) &&
        Pos(Coder(z)) <= base + known && (is_marker != 0 ==> IsMarker(z)) ==>
        lzma_went{B}(l, w, status, STALL_NONE, c, origin, Pos(Coder(z)));

    // The verdict where a symbol is due.
    lemma symbol_judged: standing_state: LzmaVerdict: LzmaNeeds: AtSize: TakesMarker:
      \forall integer c, n, until; (TRIGGER: stands(c, n, until)) && n == until && !StopsAtSize(c, n) ==>
        \let z = Next(n); \let is_taken = IsMarker(z) && AllowsMarker && (!IsSized || n == End(c));
        LzmaNeeds(c, n) == (is_taken ? NormalPos(Coder(z)) : Pos(Coder(z))) &&
        (is_taken ==> LzmaVerdict(c, n) == Finish(z)) &&
        (IsMarker(z) && !is_taken ==>
          LzmaVerdict(c, n) == (AllowsMarker ? VLZ_ERROR_EARLY_END_MARKER : VLZ_ERROR_STRAY_END_MARKER)) &&
        (!IsMarker(z) && IsSized && n == End(c) ==> LzmaVerdict(c, n) == VLZ_ERROR_DATA_OVERRUN) &&
        (!IsMarker(z) && is_astray(c, n) ==> LzmaVerdict(c, n) == VLZ_ERROR_DISTANCE);
*/

#endif
