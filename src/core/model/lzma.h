/* When an LZMA decoder stands for the definition, at any stage and after any split of the input. */
#ifndef VLZ_CORE_MODEL_LZMA_H
#define VLZ_CORE_MODEL_LZMA_H

#include "core/model/symbols.h"
#include "core/range_step.h"

/*@ // The buffer starts at the offset base, and decoding does not write to it.
    predicate input_is{L}(Payload q, vlz_input in, struct lzma_decoder *l, struct window *w, integer base) =
      bytes_are(in.bytes, in.pos, in.size, base) && base + in.size <= InputEnd(q) &&
      (in.pos < in.size ==> apart(in.bytes, w) &&
        \separated(in.bytes + (in.pos .. in.size - 1), &l->carry[0 .. SYMBOL_INPUT - 1]));

    // The code, once count bytes of the prefix at that offset are read.
    logic integer prefix_code(integer at, integer count) =
      count < 2 ? 0 : count == 2 ? File(at + 1) : count == 3 ? File(at + 1) * 256 + File(at + 2) :
      (File(at + 1) * 256 + File(at + 2)) * 256 + File(at + 3);

    axiomatic LzmaSteps {
      lemma chunk_begun: Arrival: Approach: before: LzmaState: init: Current: \forall Payload q, integer c, n;
        (TRIGGER: arrived(q, c, n)) && n == Begin(q, c) && !IsStored(q, c) ==>
        \let z = Before(q, n); \let at = DataStart(q, c);
        Current(q, c, n) == z && Until(z) == n && Range(Coder(z)) == UINT32_MAX && Pos(Coder(z)) == at + 5 &&
        Code(Coder(z)) == prefix_code(at, 4) * 256 + File(at + 4);

      lemma next_advances: state_inside: Next: symbol_advances: \forall Payload q, integer c, n;
        (TRIGGER: arrived(q, c, n)) && has_next(q, c, n) && !IsStored(q, c) ==>
        Pos(Coder(Next(q, n))) >= NormalPos(Coder(Current(q, c, n)));

      lemma standing_state: Standing: \forall Payload q, integer c, n, until; stands(q, c, n, until) ==>
        arrived(q, c, n) && !IsStored(q, c) && !HasBadPrefix(q, c) && Until(now(q, c, n, until)) == until &&
        (n == until || !has_room(q, c, n) ==> now(q, c, n, until) == Current(q, c, n));
    }

    lemma prefix_needed: LzmaSteps: NormalPos: Arrival: LzmaNeeds: StopsAtSize: AtSize:
      \forall Payload q, integer c, n;
      (TRIGGER: arrived(q, c, n)) && n == Begin(q, c) && !IsStored(q, c) ==>
      LzmaNeeds(q, c, n) >= DataStart(q, c) + (HasBadPrefix(q, c) ? 1 : RANGE_PREFIX_SIZE);

    lemma normal_registers: Registers: \forall integer range, code, offset, coder m;
      registers_are(range, code, offset, m) ==>
      (range >= RANGE_TOP ? code == NormalCode(m) && offset == NormalPos(m) : offset + 1 == NormalPos(m));

    lemma end_has_prefix: LzmaVerdict: \forall Payload q, integer c, n;
      (TRIGGER: LzmaVerdict(q, c, n)) == VLZ_END ==> !HasBadPrefix(q, c);

    lemma symbols_begun: chunk_begun: Standing: Registers: NormalRange: NormalCode: NormalPos:
      \forall Payload q, integer c, n;
      (TRIGGER: arrived(q, c, n)) && n == Begin(q, c) && !IsStored(q, c) && !HasBadPrefix(q, c) ==>
        \let at = DataStart(q, c);
        stands(q, c, n, n) && now(q, c, n, n) == Before(q, n) &&
        registers_are(UINT32_MAX, prefix_code(at, 4) * 256 + File(at + 4), at + 5, Coder(Before(q, n)));

    predicate has_properties{L}(Payload q, struct lzma_decoder *l, integer c) =
      l->properties.lc == Lc(q, c) && l->properties.lp == Lp(q, c) && l->properties.pb == Pb(q, c);

    predicate sized_as{L}(Payload q, struct lzma_decoder *l, integer left) =
      (IsSized(q) ? l->left == left && left != VLZ_UNKNOWN : l->left == VLZ_UNKNOWN) &&
      (l->marker_allowed != 0 <==> AllowsMarker(q));

    // In all that follows, the input before that offset has been consumed.
    predicate in_prefix{L}(Payload q, struct lzma_decoder *l, integer c, integer n, integer offset) =
      \let count = RANGE_PREFIX_SIZE - l->prefix_left;
      n == Begin(q, c) && offset == DataStart(q, c) + count && (count > 0 ==> !HasBadPrefix(q, c)) &&
      l->range == UINT32_MAX && l->code == prefix_code(DataStart(q, c), count) &&
      l->pending == 0 && l->carry_size == 0 && learned(q, l, c, Before(q, n));

    predicate is_past_prefix(Payload q, integer c, integer offset) =
      offset >= DataStart(q, c) + RANGE_PREFIX_SIZE;

    // A symbol is due, since the code is normalised and does not say that the data ends.
    predicate is_not_at_end{L}(struct lzma_decoder *l) =
      l->left == 0 ==> l->range >= RANGE_TOP && l->code != 0 && l->marker_allowed != 0;

    predicate in_symbols{L}(Payload q, struct lzma_decoder *l, struct window *w, integer c, integer origin,
                            integer offset) =
      \let n = origin + w->pos;
      decoding(q, l, w, c, origin, offset - l->carry_size) && is_past_prefix(q, c, offset - l->carry_size) &&
      (l->pending > 0 ==> l->carry_size == 0 && offset == Pos(Coder(now(q, c, n, n + l->pending)))) &&
      (l->carry_size > 0 ==> bytes_are(&l->carry[0], 0, l->carry_size, offset - l->carry_size) &&
        Pos(Coder(Next(q, n))) > offset && is_not_at_end(l));

    // What pending holds after the end.
    logic integer flush_length(Payload q, integer c, integer n) =
      !StopsAtSize(q, c, n) && Until(Next(q, n)) == n + 3 ? 3 : 0;

    predicate past_marker{L}(Payload q, struct lzma_decoder *l, integer c, integer n, integer offset) =
      LzmaVerdict(q, c, n) == Finish(Next(q, n)) && LzmaNeeds(q, c, n) == NormalPos(Coder(Next(q, n))) &&
      registers_are(l->range, l->code, offset, Coder(Next(q, n))) && l->pending == flush_length(q, c, n) &&
      is_past_prefix(q, c, offset);

    predicate in_chunk{L}(Payload q, struct lzma_decoder *l, struct window *w,
                          integer c, integer origin, integer offset) =
      window_is(q, w, Floor(q, c), origin) && apart(&l->carry[0], w) && arrived(q, c, origin + w->pos) &&
      !IsStored(q, c) && (IsLzma2(q) ==> offset <= DataEnd(q, c));

    axiomatic LzmaDecoders {
      predicate lzma_at{L}(Payload q, struct lzma_decoder *l, struct window *w, integer c, integer origin,
                           integer offset) =
        \let n = origin + w->pos;
        in_chunk(q, l, w, c, origin, offset) && sized_as(q, l, End(q, c) - n) &&
        (l->stage == LZMA_PREFIX ? in_prefix(q, l, c, n, offset) :
         l->stage == LZMA_SYMBOLS ? in_symbols(q, l, w, c, origin, offset) : past_marker(q, l, c, n, offset));
    }

    lemma lzma_placed{L}: LzmaDecoders:
      \forall Payload q, struct lzma_decoder *l, struct window *w, integer c,
      origin, offset;
      lzma_at(q, l, w, c, origin, offset) ==> in_chunk(q, l, w, c, origin, offset) &&
        sized_as(q, l, End(q, c) - origin - w->pos) &&
        (l->stage == LZMA_PREFIX || is_past_prefix(q, c, offset));

    predicate lzma_ended{L}(Payload q, struct lzma_decoder *l, struct window *w, integer status, integer c,
                            integer origin, integer offset) =
      \let n = origin + w->pos;
      in_chunk(q, l, w, c, origin, offset) &&
      status == LzmaVerdict(q, c, n) && offset == LzmaNeeds(q, c, n) &&
      (is_past_prefix(q, c, offset) || HasBadPrefix(q, c)) &&
      (status == VLZ_END ==> l->pending == flush_length(q, c, n) &&
        (!AllowsMarker(q) ==> n == End(q, c) && l->pending == 0 && learned(q, l, c, Current(q, c, n))));

    // The definition needs more than the chunk has.
    predicate lzma_cut{L}(Payload q, struct lzma_decoder *l, struct window *w,
                          integer c, integer origin, integer offset) =
      in_chunk(q, l, w, c, origin, offset) && IsLzma2(q) && is_past_prefix(q, c, offset) &&
      DataEnd(q, c) <= offset < LzmaNeeds(q, c, origin + w->pos);

    // It waits for input only if the definition needs more.
    axiomatic LzmaResults {
      predicate lzma_went{L}(Payload q, struct lzma_decoder *l,
                             struct window *w, integer status, integer stall,
                             integer c, integer origin, integer offset) =
        status != VLZ_OK ? lzma_ended(q, l, w, status, c, origin, offset) ||
            status == VLZ_ERROR_CHUNK_TOO_SHORT && lzma_cut(q, l, w, c, origin, offset)
          : lzma_at(q, l, w, c, origin, offset) && (stall == STALL_ROOM ==> l->stage != LZMA_PREFIX) &&
            (stall == STALL_INPUT ==> offset < LzmaNeeds(q, c, origin + w->pos));
    }

    // The buffer holds the input from that offset on, and none of it lies past the chunk.
    predicate chunk_given{L}(Payload q, struct lzma_decoder *l, struct window *w, vlz_input in, integer c,
                             integer offset) =
      input_is(q, in, l, w, offset - in.pos) && is_within(q, c, offset + in.size - in.pos);

    // The theorem on LZMA: what vlz_lzma_decode ensures.
    predicate lzma_advanced{A, B}(struct advance a, struct lzma_decoder *l, struct window *w, vlz_input in,
                                  integer ends_chunk) =
      \forall Payload q, integer c, origin, offset; lzma_at{A}(q, l, w, c, origin, offset) &&
        chunk_given{A}(q, l, w, in, c, offset) &&
        (ends_chunk != 0 ==> IsLzma2(q) && offset + in.size - in.pos >= DataEnd(q, c)) ==>
        lzma_went{B}(q, l, w, a.status, a.stall, c, origin, offset + a.pos - in.pos);

    lemma chunk_restarts: Approach: before: \forall Payload q, integer c;
      (TRIGGER: approached(q, c)) && !IsStored(q, c) ==>
      Before(q, Begin(q, c)) ==
        Restart(ResetsState(q, c) ? Initial : Last(q, Begin(q, c)), DataStart(q, c), Begin(q, c));

    lemma probs_unchanged{A, B}: Probabilities: PlaceFacts:
      \forall uint16_t *probs, *moved, integer count, rank, coder m;
      (TRIGGER: probs_are{A}(probs, count, m, rank)) &&
      (\forall integer i; 0 <= i < count ==> \at(moved[i], B) == \at(probs[i], A)) ==>
      (TRIGGER: probs_are{B}(moved, count, m, rank));

    lemma probs_restarted{L}: Probabilities: init_prob: \forall uint16_t *probs, integer count, at, rank,
      coder m;
      probs_are(probs, count, m, rank) ==> (TRIGGER: probs_are(probs, count, Init(m, at), rank));

    predicate lzma_was_reset{L}(struct lzma_decoder *l) =
      probs_are(l->probs, l->probs_used, Reset, 0) && \forall Payload q, integer c;
        has_properties(q, l, c) ==>
        masks_for(q, l->masks.pos_state, l->masks.literal, l->masks.literal_scale, c);
*/

#endif
