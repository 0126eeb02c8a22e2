/* One modelled bit. */
#ifndef VLZ_CORE_MODEL_BIT_H
#define VLZ_CORE_MODEL_BIT_H

#include "core/model/coder.h"

/*@ axiomatic Bits {
      lemma normal_pos: NormalPos: \forall coder m; Pos(m) <= (TRIGGER: NormalPos(m)) <= Pos(m) + 1;

      lemma bit_taken: modelled: \forall coder m, integer t, r, i;
        Pos((TRIGGER: Modelled(m, t, r, i))) == NormalPos(m) && 0 <= Bit(Modelled(m, t, r, i)) <= 1;
    }

    lemma bound_inside: products: \forall coder m, integer t, r, i;
      0x1000000 <= NormalRange(m) && 31 <= (TRIGGER: Prob(m, t, r, i)) <= 2017 ==>
      0x20000 <= NormalRange(m) / 2048 * Prob(m, t, r, i) <= NormalRange(m) - 0x20000;

    axiomatic Splits {
      lemma prob_adapted: modelled: modelled_prob: \forall coder m, integer t, r, i, u, s, j;
        (TRIGGER: Prob(Modelled(m, t, r, i), u, s, j)) ==
          (u == t && s == r && j == i ? adapted(Prob(m, t, r, i), Bit(Modelled(m, t, r, i)))
                                      : Prob(m, u, s, j));

      lemma range_split: RangeCoder: Registers: bound_inside:
        \forall integer range, code, offset, t, r, i, coder m;
        (TRIGGER: registers_are(range, code, offset, m)) ==>
          \let after = (TRIGGER: Modelled(m, t, r, i));
          \let wide = refilled_range(range); \let full = refilled_code(range, code, File(offset));
          \let bound = range_bound(wide, Prob(m, t, r, i));
          NormalPos(m) == refilled_pos(range, offset) && (31 <= Prob(m, t, r, i) <= 2017 ==>
            Bit(after) == range_bit(full, bound) &&
            registers_are(full < bound ? bound : wide - bound, full < bound ? full : full - bound,
                          NormalPos(m), after));
    }

    // Each flag is node 1 of its row.
    axiomatic Flags {
      lemma flag_place: Places: Nodes: \forall coder m, integer t, r, count;
        (TRIGGER: is_row(t, r, count)) && t != LitProbs && Depth(t, r) == 1 ==>
        is_node(t, r, 1, count) && place(t, r, 1) == row_start(t, r) + 1;
    }

    predicate dry_keeps{A, B}(struct bit_source s) = s.path == PATH_DRY ==>
      \forall integer i; 0 <= i < s.probs_count ==> \at(s.probs[i], B) == \at(s.probs[i], A);

    // That row is a tree of so many bits at that place, and the symbol has not used it yet.
    predicate is_tree(integer t, integer r, integer count, integer start, integer bits, integer rank) =
      is_row(t, r, count) && row_start(t, r) == start && Depth(t, r) == bits && rank <= 256 * t;

    predicate node_decided{A, B}(struct range_decoder after, struct range_decoder rc,
                                 struct bit_source s, integer prob, uint16_t *slot) =
      (s.path == PATH_DRY ==> \at(*slot, B) == \at(*slot, A)) &&
      \forall coder m, integer t, r, i, base, known, rank;
        coupled{A}(rc.range, rc.code, rc.pos, s, m, base, known, rank) &&
        is_node(t, r, i, s.probs_count) && rank <= prob_rank(t, i) && 0 <= prob_rank(t, i) &&
        slot == s.probs + place(t, r, i) && prob == \at(*slot, A) ==>
        reached{B}(after, s, Modelled(m, t, r, i), 2 * rc.value + 1 - Bit(Modelled(m, t, r, i)),
                   base, known, prob_rank(t, i) + 1);

    predicate flag_decoded{A, B}(struct range_decoder after, struct range_decoder rc,
                                 struct bit_source s, integer at) =
      dry_keeps{A, B}(s) && \forall coder m, integer t, r, base, known, rank;
        coupled{A}(rc.range, rc.code, rc.pos, s, m, base, known, rank) &&
        is_tree(t, r, s.probs_count, at - 1, 1, rank) && 0 <= t < LitProbs ==>
        reached{B}(after, s, Modelled(m, t, r, 1), Bit(Modelled(m, t, r, 1)), base, known, 256 * (t + 1));
*/

#endif
