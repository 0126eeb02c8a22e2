/* When the symbol loop's cursor stands for the definition's state. */
#ifndef VLZ_CORE_MODEL_CURSOR_H
#define VLZ_CORE_MODEL_CURSOR_H

#include "core/cursor.h"
#include "core/model/symbols.h"

/*@ predicate owes_older{L}(struct cursor k, struct window *w, integer origin) =
      w->pos < k.start ==> output_repeats(origin + w->pos, origin + k.start, k.older + 1);

    predicate owes_newer(struct cursor k, integer origin) =
      k.start < k.next ==> output_repeats(origin + k.start, origin + k.next, k.recent.rep0 + 1);

    predicate older_settled{A, B}(struct cursor k, struct window *w) =
      \forall integer origin; \at(WINDOW_HOLDS(w, origin) && owes_older(k, w, origin), A) ==>
        \at(WINDOW_HOLDS(w, origin), B);

    predicate newer_settled{A, B}(struct cursor k, struct window *w) =
      \forall integer origin; \at(WINDOW_HOLDS(w, origin), A) && owes_newer(k, origin) ==>
        \at(WINDOW_HOLDS(w, origin), B);

    predicate seam_settled{A, B}(integer last_byte, integer match_byte, struct cursor k, struct window *w) =
      \forall integer origin;
        \at(WINDOW_HOLDS(w, origin) && owes_older(k, w, origin), A) && owes_newer(k, origin) ==>
        \at(WINDOW_HOLDS(w, origin), B) && last_byte == Out(origin + k.next - 1) &&
        match_byte == Out(origin + k.next - k.recent.rep0 - 1);

    // A store into the window leaves the input alone.
    predicate coder_kept{A, B}(struct window *w) =
      \forall integer range, code, pos, base, known, rank, struct bit_source s, coder m;
        coupled{A}(range, code, pos, s, m, base, known, rank) && apart{A}(s.in, w) ==>
        coupled{B}(range, code, pos, s, m, base, known, rank);

    // What stays the same throughout the loop.
    predicate setting{L}(struct bit_source s, struct window *w, struct lzma_masks m, integer c,
                         integer origin, integer base, integer known) =
      masks_for(m.pos_state, m.literal, m.literal_scale, c) && window_placed(w, Floor(c), origin) &&
      apart(s.in, w) && s.path != PATH_DRY && (IsLzma2 ==> base + known <= DataEnd(c));

    logic lzma state_of(struct cursor k, integer c, integer origin) =
      k.astray != 0 ? Next(origin + k.start) : now(c, origin + k.start, origin + k.next);

    // All but the range decoder.
    predicate cursor_stands{L}(struct cursor k, struct window *w, integer c, integer origin) =
      WINDOW_HOLDS(w, origin) && owes_older(k, w, origin) && stands(c, origin + k.start, origin + k.next) &&
      recent_is(k.recent, state_of(k, c, origin)) &&
      (k.astray != 0
        ? is_astray(c, origin + k.start) && k.rc.value == Until(Next(origin + k.start)) - origin - k.start
        : k.recent.state < LITERAL_STATES ==>
            PROBS_LITERAL <= k.table == PROBS_LITERAL + LITERAL_PROBS * row_at(c, origin + k.next));

    predicate cursor_is{L}(struct cursor k, struct bit_source s, struct window *w, integer c, integer origin,
                           integer base, integer known) =
      cursor_stands(k, w, c, origin) && follows(k.rc, s, Coder(state_of(k, c, origin)), base, known, 0);

    predicate after_symbol{L}(struct cursor k, struct bit_source s, struct window *w, integer c,
                              integer origin, integer base, integer known) =
      cursor_is(k, s, w, c, origin, base, known) && base + k.rc.pos == Pos(Coder(state_of(k, c, origin)));

    // The last symbol has read past the input, and counts for nothing.
    predicate is_cut{L}(struct cursor k, struct window *w, integer end, integer c, integer origin,
                        integer base, integer known) =
      known == end && WINDOW_HOLDS(w, origin) && owes_older(k, w, origin) &&
      lacks_input(c, origin + k.start, base + known);

    predicate symbol_taken{L}(struct cursor after, struct cursor k, struct bit_source s, struct window *w,
                              integer end, integer c, integer origin, integer base, integer known) =
      after.rc.pos > end ? is_cut(after, w, end, c, origin, base, known)
        : after_symbol(after, s, w, c, origin, base, known) &&
          state_of(after, c, origin) == Next(origin + k.next);

    // The symbol's first bit has been decoded, and is that one.
    predicate symbol_begun{L}(struct cursor k, struct bit_source s, struct window *w, integer bit, integer c,
                              integer origin, integer base, integer known) =
      \let n = origin + k.next; \let z = state_of(k, c, origin);
      \let m = Flag(Coder(z), IsMatch, State(z) * 16 + PosState(c, n));
      cursor_stands(k, w, c, origin) && follows(k.rc, s, m, base, known, 256) && Bit(m) == bit &&
      has_room(c, n);

    predicate literal_read{A, B}(struct range_decoder rc, struct cursor k, struct bit_source s,
                                 struct window *w, struct lzma_masks m, integer position) =
      \forall integer c, origin, base, known; is_frame(c, origin, base, known) &&
        setting{A}(s, w, m, c, origin, base, known) && symbol_begun{A}(k, s, w, 0, c, origin, base, known) &&
        congruent(position, origin + k.next - Floor(c)) ==>
        \let z = Next(origin + k.next);
        \at(WINDOW_HOLDS(w, origin), B) && reached{B}(rc, s, Coder(z), Byte(z), base, known, 0) &&
        State(z) == state_after_literal(k.recent.state) && Until(z) == origin + k.next + 1 &&
        reps_are(k.recent, Rep0(z), Rep1(z), Rep2(z), Rep3(z));

    predicate literal_decoded{A, B}(struct cursor after, struct cursor k, struct bit_source s,
                                    struct window *w, struct lzma_masks m, integer end) =
      \forall integer c, origin, base, known; is_frame(c, origin, base, known) &&
        setting{A}(s, w, m, c, origin, base, known) && symbol_begun{A}(k, s, w, 0, c, origin, base, known) &&
        holds_symbol(s.in_size, end, origin + k.next, base, known) ==>
        symbol_taken{B}(after, k, s, w, end, c, origin, base, known);

    predicate match_owed{A, B}(struct cursor after, struct cursor k, struct bit_source s, struct window *w,
                               integer pos_state, integer end) =
      \forall integer c, origin, base, known; is_frame(c, origin, base, known) &&
        window_placed{A}(w, Floor(c), origin) && apart{A}(s.in, w) && s.path != PATH_DRY &&
        (IsLzma2 ==> base + known <= DataEnd(c)) && pos_state == PosState(c, origin + k.next) &&
        symbol_begun{A}(k, s, w, 1, c, origin, base, known) &&
        holds_symbol(s.in_size, end, origin + k.next, base, known) ==>
        symbol_taken{B}(after, k, s, w, end, c, origin, base, known);

    predicate may_loop{L}(struct cursor k, struct bit_source s, struct window *w, struct lzma_masks m,
                          integer end, integer stop, integer c, integer origin, integer base, integer known) =
      setting(s, w, m, c, origin, base, known) && cursor_is(k, s, w, c, origin, base, known) &&
      holds_symbol(s.in_size, end, origin + k.next, base, known) && (IsSized ==> origin + stop <= End(c));

    predicate looping{A, B}(struct cursor at, struct cursor k, struct bit_source s, struct window *w,
                            struct lzma_masks m, integer end, integer stop) =
      \forall integer c, origin, base, known; is_frame(c, origin, base, known) &&
        may_loop{A}(k, s, w, m, end, stop, c, origin, base, known) ==>
        cursor_is{B}(at, s, w, c, origin, base, known) && (s.in_size <= SYMBOL_INPUT ==> at.next == k.next);

    predicate looped{A, B}(struct cursor after, struct cursor k, struct bit_source s, struct window *w,
                           struct lzma_masks m, integer end, integer stop) =
      \forall integer c, origin, base, known; is_frame(c, origin, base, known) &&
        may_loop{A}(k, s, w, m, end, stop, c, origin, base, known) ==>
        (after.rc.pos > end ? is_cut{B}(after, w, end, c, origin, base, known)
          : after_symbol{B}(after, s, w, c, origin, base, known) &&
            (s.in_size <= SYMBOL_INPUT ==> state_of(after, c, origin) == Next(origin + k.next)));

    // The first term of a chain of calls, which the provers must see.
    predicate trial_begun{L}(struct range_decoder rc, struct bit_source s, struct lzma_decoder *l,
                             struct window *w) =
      \forall integer c, origin, base, known; is_frame(c, origin, base, known) &&
        may_try(l, w, c, origin, base, known) ==>
        follows(rc, s, Coder(now(c, origin + w->pos, origin + w->pos)), base, known, 0);
*/

#endif
