/* When an LZMA decoder stands for the definition, at any stage and after any split of the input. */
#ifndef VLZ_CORE_MODEL_LZMA_H
#define VLZ_CORE_MODEL_LZMA_H

#include "core/model/symbols.h"
#include "core/range_step.h"

/*@ // The buffer starts at the offset base, and decoding does not write to it.
    predicate input_is{L}(vlz_input in, struct lzma_decoder *l, struct window *w, integer base) =
      bytes_are(in.bytes, in.pos, in.size, base) && (in.pos < in.size ==> apart(in.bytes, w) &&
        \separated(in.bytes + (in.pos .. in.size - 1), &l->carry[0 .. SYMBOL_INPUT - 1]));

    // The code, once count bytes of the prefix at that offset are read.
    logic integer prefix_code(integer at, integer count) =
      count < 2 ? 0 : count == 2 ? In(at + 1) : count == 3 ? In(at + 1) * 256 + In(at + 2) :
      (In(at + 1) * 256 + In(at + 2)) * 256 + In(at + 3);

    axiomatic LzmaSteps {
      lemma chunk_begun: Arrival: Approach: before: LzmaState: init: Current: \forall integer c, n;
        (TRIGGER: arrived(c, n)) && n == Begin(c) && !IsStored(c) ==>
        \let z = Before(n); \let at = DataStart(c);
        Current(c, n) == z && Until(z) == n && Range(Coder(z)) == UINT32_MAX && Pos(Coder(z)) == at + 5 &&
        Code(Coder(z)) == prefix_code(at, 4) * 256 + In(at + 4);

      lemma next_advances: state_inside: Next: symbol_advances: \forall integer c, n;
        (TRIGGER: arrived(c, n)) && has_next(c, n) && !IsStored(c) ==>
        Pos(Coder(Next(n))) >= NormalPos(Coder(Current(c, n)));

      lemma standing_state: Standing: \forall integer c, n, until; stands(c, n, until) ==>
        arrived(c, n) && !IsStored(c) && !HasBadPrefix(c) && Until(now(c, n, until)) == until &&
        (n == until || !has_room(c, n) ==> now(c, n, until) == Current(c, n));
    }

    lemma prefix_needed: LzmaSteps: NormalPos: Arrival: LzmaNeeds: StopsAtSize: AtSize: \forall integer c, n;
      (TRIGGER: arrived(c, n)) && n == Begin(c) && !IsStored(c) ==>
      LzmaNeeds(c, n) >= DataStart(c) + (HasBadPrefix(c) ? 1 : RANGE_PREFIX_SIZE);

    lemma normal_registers: Registers: \forall integer range, code, offset, coder m;
      registers_are(range, code, offset, m) ==>
      (range >= RANGE_TOP ? code == NormalCode(m) && offset == NormalPos(m) : offset + 1 == NormalPos(m));

    lemma symbols_begun: chunk_begun: Standing: Registers: NormalRange: NormalCode: NormalPos:
      \forall integer c, n; (TRIGGER: arrived(c, n)) && n == Begin(c) && !IsStored(c) && !HasBadPrefix(c) ==>
        \let at = DataStart(c);
        stands(c, n, n) && now(c, n, n) == Before(n) &&
        registers_are(UINT32_MAX, prefix_code(at, 4) * 256 + In(at + 4), at + 5, Coder(Before(n)));

    predicate has_properties{L}(struct lzma_decoder *l, integer c) =
      l->properties.lc == Lc(c) && l->properties.lp == Lp(c) && l->properties.pb == Pb(c);

    predicate sized_as{L}(struct lzma_decoder *l, integer left) =
      (IsSized ? l->left == left && left != VLZ_UNKNOWN : l->left == VLZ_UNKNOWN) &&
      (l->marker_allowed != 0 <==> AllowsMarker);

    // In all that follows, the input before that offset has been consumed.
    predicate in_prefix{L}(struct lzma_decoder *l, integer c, integer n, integer offset) =
      \let count = RANGE_PREFIX_SIZE - l->prefix_left;
      n == Begin(c) && offset == DataStart(c) + count && (count > 0 ==> !HasBadPrefix(c)) &&
      l->range == UINT32_MAX && l->code == prefix_code(DataStart(c), count) &&
      l->pending == 0 && l->carry_size == 0 && learned(l, c, Before(n));

    predicate is_past_prefix(integer c, integer offset) = offset >= DataStart(c) + RANGE_PREFIX_SIZE;

    // A symbol is due, since the code is normalised and does not say that the data ends.
    predicate is_not_at_end{L}(struct lzma_decoder *l) =
      l->left == 0 ==> l->range >= RANGE_TOP && l->code != 0 && l->marker_allowed != 0;

    predicate in_symbols{L}(struct lzma_decoder *l, struct window *w, integer c, integer origin,
                            integer offset) =
      \let n = origin + w->pos;
      decoding(l, w, c, origin, offset - l->carry_size) && is_past_prefix(c, offset - l->carry_size) &&
      (l->pending > 0 ==> l->carry_size == 0 && offset == Pos(Coder(now(c, n, n + l->pending)))) &&
      (l->carry_size > 0 ==> bytes_are(&l->carry[0], 0, l->carry_size, offset - l->carry_size) &&
        Pos(Coder(Next(n))) > offset && is_not_at_end(l));

    // What pending holds after the end.
    logic integer flush_length(integer c, integer n) =
      !StopsAtSize(c, n) && Until(Next(n)) == n + 3 ? 3 : 0;

    predicate past_marker{L}(struct lzma_decoder *l, integer c, integer n, integer offset) =
      LzmaVerdict(c, n) == Finish(Next(n)) && LzmaNeeds(c, n) == NormalPos(Coder(Next(n))) &&
      registers_are(l->range, l->code, offset, Coder(Next(n))) && l->pending == flush_length(c, n) &&
      is_past_prefix(c, offset);

    predicate in_chunk{L}(struct lzma_decoder *l, struct window *w, integer c, integer origin, integer offset) =
      window_is(w, Floor(c), origin) && apart(&l->carry[0], w) && arrived(c, origin + w->pos) &&
      !IsStored(c) && (IsLzma2 ==> offset <= DataEnd(c));

    axiomatic LzmaDecoders {
      predicate lzma_at{L}(struct lzma_decoder *l, struct window *w, integer c, integer origin,
                           integer offset) =
        \let n = origin + w->pos;
        in_chunk(l, w, c, origin, offset) && sized_as(l, End(c) - n) &&
        (l->stage == LZMA_PREFIX ? in_prefix(l, c, n, offset) :
         l->stage == LZMA_SYMBOLS ? in_symbols(l, w, c, origin, offset) : past_marker(l, c, n, offset));
    }

    lemma lzma_placed{L}: LzmaDecoders: \forall struct lzma_decoder *l, struct window *w, integer c,
      origin, offset;
      lzma_at(l, w, c, origin, offset) ==> in_chunk(l, w, c, origin, offset) &&
        sized_as(l, End(c) - origin - w->pos) && (l->stage == LZMA_PREFIX || is_past_prefix(c, offset));

    predicate lzma_ended{L}(struct lzma_decoder *l, struct window *w, integer status, integer c,
                            integer origin, integer offset) =
      \let n = origin + w->pos;
      in_chunk(l, w, c, origin, offset) && status == LzmaVerdict(c, n) && offset == LzmaNeeds(c, n) &&
      (is_past_prefix(c, offset) || HasBadPrefix(c)) &&
      (status == VLZ_END ==> l->pending == flush_length(c, n) &&
        (!AllowsMarker ==> n == End(c) && l->pending == 0 && learned(l, c, Current(c, n))));

    // The definition needs more than the chunk has.
    predicate lzma_cut{L}(struct lzma_decoder *l, struct window *w, integer c, integer origin, integer offset) =
      in_chunk(l, w, c, origin, offset) && IsLzma2 && is_past_prefix(c, offset) &&
      DataEnd(c) <= offset < LzmaNeeds(c, origin + w->pos);

    // It waits for input only if the definition needs more.
    axiomatic LzmaResults {
      predicate lzma_went{L}(struct lzma_decoder *l, struct window *w, integer status, integer stall,
                             integer c, integer origin, integer offset) =
        status != VLZ_OK ? lzma_ended(l, w, status, c, origin, offset) ||
            status == VLZ_ERROR_CHUNK_TOO_SHORT && lzma_cut(l, w, c, origin, offset)
          : lzma_at(l, w, c, origin, offset) && (stall == STALL_ROOM ==> l->stage != LZMA_PREFIX) &&
            (stall == STALL_INPUT ==> offset < LzmaNeeds(c, origin + w->pos));
    }

    // The buffer holds the input from that offset on, and none of it lies past the chunk.
    predicate chunk_given{L}(struct lzma_decoder *l, struct window *w, vlz_input in, integer c,
                             integer offset) =
      input_is(in, l, w, offset - in.pos) && (IsLzma2 ==> offset + in.size - in.pos <= DataEnd(c));

    // Theorem 2.
    predicate lzma_advanced{A, B}(struct advance a, struct lzma_decoder *l, struct window *w, vlz_input in,
                                  integer ends_chunk) =
      \forall integer c, origin, offset; lzma_at{A}(l, w, c, origin, offset) &&
        chunk_given{A}(l, w, in, c, offset) &&
        (ends_chunk != 0 ==> IsLzma2 && offset + in.size - in.pos >= DataEnd(c)) ==>
        lzma_went{B}(l, w, a.status, a.stall, c, origin, offset + a.pos - in.pos);

    lemma chunk_restarts: Approach: before: \forall integer c; (TRIGGER: approached(c)) && !IsStored(c) ==>
      Before(Begin(c)) == Restart(ResetsState(c) ? Initial : Last(Begin(c)), DataStart(c), Begin(c));

    lemma probs_unchanged{A, B}: Probabilities: PlaceFacts:
      \forall uint16_t *probs, *moved, integer count, rank, coder m;
      (TRIGGER: probs_are{A}(probs, count, m, rank)) &&
      (\forall integer i; 0 <= i < count ==> \at(moved[i], B) == \at(probs[i], A)) ==>
      (TRIGGER: probs_are{B}(moved, count, m, rank));

    lemma probs_restarted{L}: Probabilities: init_prob: \forall uint16_t *probs, integer count, at, rank,
      coder m;
      probs_are(probs, count, m, rank) ==> (TRIGGER: probs_are(probs, count, Init(m, at), rank));

    predicate lzma_was_reset{L}(struct lzma_decoder *l) =
      probs_are(l->probs, l->probs_used, Reset, 0) && \forall integer c;
        has_properties(l, c) ==> masks_for(l->masks.pos_state, l->masks.literal, l->masks.literal_scale, c);
*/

#endif
