/* When the symbol loop's cursor stands for the definition's state. */
#ifndef VLZ_CORE_MODEL_CURSOR_H
#define VLZ_CORE_MODEL_CURSOR_H

#include "core/cursor.h"
#include "core/model/symbols.h"

/*@ predicate owes_older{L}(Payload q, struct cursor k, struct window *w, integer origin) =
      w->pos < k.start ==> output_repeats(q, origin + w->pos, origin + k.start, k.older + 1);

    predicate owes_newer(Payload q, struct cursor k, integer origin) =
      k.start < k.next ==> output_repeats(q, origin + k.start, origin + k.next, k.recent.rep0 + 1);

    predicate older_settled{A, B}(struct cursor k, struct window *w) =
      \forall Payload q, integer origin; \at(WINDOW_HOLDS(q, w, origin) && owes_older(q, k, w, origin), A) ==>
        \at(WINDOW_HOLDS(q, w, origin), B);

    predicate newer_settled{A, B}(struct cursor k, struct window *w) =
      \forall Payload q, integer origin; \at(WINDOW_HOLDS(q, w, origin), A) && owes_newer(q, k, origin) ==>
        \at(WINDOW_HOLDS(q, w, origin), B);

    predicate seam_settled{A, B}(integer last_byte, integer match_byte, struct cursor k, struct window *w) =
      \forall Payload q, integer origin;
        \at(WINDOW_HOLDS(q, w, origin) && owes_older(q, k, w, origin), A) && owes_newer(q, k, origin) ==>
        \at(WINDOW_HOLDS(q, w, origin), B) && last_byte == Out(q, origin + k.next - 1) &&
        match_byte == Out(q, origin + k.next - k.recent.rep0 - 1);

    // A store into the window leaves the input alone.
    predicate coder_kept{A, B}(struct window *w) =
      \forall integer range, code, pos, base, known, rank, struct bit_source s, coder m;
        coupled{A}(range, code, pos, s, m, base, known, rank) && apart{A}(s.in, w) ==>
        coupled{B}(range, code, pos, s, m, base, known, rank);

    // What stays the same throughout the loop.
    predicate setting{L}(Payload q, struct bit_source s, struct window *w, struct lzma_masks m, integer c,
                         integer origin, integer base, integer known) =
      masks_for(q, m.pos_state, m.literal, m.literal_scale, c) && window_placed(q, w, Floor(q, c), origin) &&
      apart(s.in, w) && s.path != PATH_DRY && is_within(q, c, base + known);

    logic lzma state_of(Payload q, struct cursor k, integer c, integer origin) =
      k.astray != 0 ? Next(q, origin + k.start) : now(q, c, origin + k.start, origin + k.next);

    // All but the range decoder.
    predicate cursor_stands{L}(Payload q, struct cursor k, struct window *w, integer c, integer origin) =
      WINDOW_HOLDS(q, w, origin) && owes_older(q, k, w, origin) &&
      stands(q, c, origin + k.start, origin + k.next) &&
      recent_is(k.recent, state_of(q, k, c, origin)) &&
      (k.astray != 0
        ? is_astray(q, c, origin + k.start) &&
          k.rc.value == Until(Next(q, origin + k.start)) - origin - k.start
        : k.recent.state < LITERAL_STATES ==>
            PROBS_LITERAL <= k.table == PROBS_LITERAL + LITERAL_PROBS * row_at(q, c, origin + k.next));

    predicate cursor_is{L}(Payload q, struct cursor k, struct bit_source s,
                           struct window *w, integer c, integer origin,
                           integer base, integer known) =
      cursor_stands(q, k, w, c, origin) && follows(k.rc, s, Coder(state_of(q, k, c, origin)), base, known, 0);

    predicate after_symbol{L}(Payload q, struct cursor k, struct bit_source s, struct window *w, integer c,
                              integer origin, integer base, integer known) =
      cursor_is(q, k, s, w, c, origin, base, known) &&
      base + k.rc.pos == Pos(Coder(state_of(q, k, c, origin)));

    // The last symbol has read past the input, and counts for nothing.
    predicate is_cut{L}(Payload q, struct cursor k, struct window *w, integer end, integer c, integer origin,
                        integer base, integer known) =
      known == end && WINDOW_HOLDS(q, w, origin) && owes_older(q, k, w, origin) &&
      lacks_input(q, c, origin + k.start, base + known);

    predicate symbol_taken{L}(Payload q, struct cursor after, struct cursor k,
                              struct bit_source s, struct window *w,
                              integer end, integer c, integer origin, integer base, integer known) =
      after.rc.pos > end ? is_cut(q, after, w, end, c, origin, base, known)
        : after_symbol(q, after, s, w, c, origin, base, known) &&
          state_of(q, after, c, origin) == Next(q, origin + k.next);

    // The symbol's first bit has been decoded, and is that one.
    predicate symbol_begun{L}(Payload q, struct cursor k, struct bit_source s,
                              struct window *w, integer bit, integer c,
                              integer origin, integer base, integer known) =
      \let n = origin + k.next; \let z = state_of(q, k, c, origin);
      \let m = Flag(Coder(z), IsMatch, State(z) * 16 + PosState(q, c, n));
      cursor_stands(q, k, w, c, origin) && follows(k.rc, s, m, base, known, 256) && Bit(m) == bit &&
      has_room(q, c, n);

    predicate literal_read{A, B}(struct range_decoder rc, struct cursor k, struct bit_source s,
                                 struct window *w, struct lzma_masks m, integer position) =
      \forall Payload q, integer c, origin, base, known; is_frame(q, c, origin, base, known) &&
        setting{A}(q, s, w, m, c, origin, base, known) &&
        symbol_begun{A}(q, k, s, w, 0, c, origin, base, known) &&
        congruent(position, origin + k.next - Floor(q, c)) ==>
        \let z = Next(q, origin + k.next);
        \at(WINDOW_HOLDS(q, w, origin), B) && reached{B}(rc, s, Coder(z), Byte(z), base, known, 0) &&
        State(z) == state_after_literal(k.recent.state) && Until(z) == origin + k.next + 1 &&
        reps_are(k.recent, Rep0(z), Rep1(z), Rep2(z), Rep3(z));

    predicate literal_decoded{A, B}(struct cursor after, struct cursor k, struct bit_source s,
                                    struct window *w, struct lzma_masks m, integer end) =
      \forall Payload q, integer c, origin, base, known; is_frame(q, c, origin, base, known) &&
        setting{A}(q, s, w, m, c, origin, base, known) &&
        symbol_begun{A}(q, k, s, w, 0, c, origin, base, known) &&
        holds_symbol(q, s.in_size, end, origin + k.next, base, known) ==>
        symbol_taken{B}(q, after, k, s, w, end, c, origin, base, known);

    predicate match_owed{A, B}(struct cursor after, struct cursor k, struct bit_source s, struct window *w,
                               integer pos_state, integer end) =
      \forall Payload q, integer c, origin, base, known; is_frame(q, c, origin, base, known) &&
        window_placed{A}(q, w, Floor(q, c), origin) && apart{A}(s.in, w) && s.path != PATH_DRY &&
        is_within(q, c, base + known) && pos_state == PosState(q, c, origin + k.next) &&
        symbol_begun{A}(q, k, s, w, 1, c, origin, base, known) &&
        holds_symbol(q, s.in_size, end, origin + k.next, base, known) ==>
        symbol_taken{B}(q, after, k, s, w, end, c, origin, base, known);

    predicate may_loop{L}(Payload q, struct cursor k, struct bit_source s,
                          struct window *w, struct lzma_masks m,
                          integer end, integer stop, integer c, integer origin, integer base, integer known) =
      setting(q, s, w, m, c, origin, base, known) && cursor_is(q, k, s, w, c, origin, base, known) &&
      holds_symbol(q, s.in_size, end, origin + k.next, base, known) &&
      (IsSized(q) ==> origin + stop <= End(q, c));

    predicate looping{A, B}(struct cursor at, struct cursor k, struct bit_source s, struct window *w,
                            struct lzma_masks m, integer end, integer stop) =
      \forall Payload q, integer c, origin, base, known; is_frame(q, c, origin, base, known) &&
        may_loop{A}(q, k, s, w, m, end, stop, c, origin, base, known) ==>
        cursor_is{B}(q, at, s, w, c, origin, base, known) &&
        (s.in_size <= SYMBOL_INPUT ==> at.next == k.next);

    predicate looped{A, B}(struct cursor after, struct cursor k, struct bit_source s, struct window *w,
                           struct lzma_masks m, integer end, integer stop) =
      \forall Payload q, integer c, origin, base, known; is_frame(q, c, origin, base, known) &&
        may_loop{A}(q, k, s, w, m, end, stop, c, origin, base, known) ==>
        (after.rc.pos > end ? is_cut{B}(q, after, w, end, c, origin, base, known)
          : after_symbol{B}(q, after, s, w, c, origin, base, known) &&
            (s.in_size <= SYMBOL_INPUT ==> state_of(q, after, c, origin) == Next(q, origin + k.next)));

    // The first term of a chain of calls, which the provers must see.
    predicate trial_begun{L}(struct range_decoder rc, struct bit_source s, struct lzma_decoder *l,
                             struct window *w) =
      \forall Payload q, integer c, origin, base, known; is_frame(q, c, origin, base, known) &&
        may_try(q, l, w, c, origin, base, known) ==>
        follows(rc, s, Coder(now(q, c, origin + w->pos, origin + w->pos)), base, known, 0);
*/

#endif
