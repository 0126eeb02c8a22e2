/* A walk down a tree of bits. */
#ifndef VLZ_CORE_MODEL_TREE_H
#define VLZ_CORE_MODEL_TREE_H

#include "core/model/bit.h"

/*@ lemma node_level: Trees: Bits: \forall integer n, t, r, coder m;
      0 <= n <= 8 ==> power_of_two(n) <= (TRIGGER: Node(n, m, t, r)) < 2 * power_of_two(n);

    lemma walk_advances: induction: Trees: Bits: \forall integer n, t, r, coder m;
      Pos((TRIGGER: Walk(n, m, t, r))) >= (n > 0 ? NormalPos(m) : Pos(m));

    axiomatic Walks {
      predicate on_walk(integer n, coder m, integer t, integer r, integer count) =
        is_row(t, r, count) && 0 <= n < Depth(t, r) && Node(n, m, t, r) >= 1;
    }

    axiomatic WalkSteps {
      lemma walk_start: Trees: \forall integer n, t, r, coder m;
        n <= 0 ==> (TRIGGER: Walk(n, m, t, r)) == m && Node(n, m, t, r) == 1;

      lemma walk_step: Walks: Trees: node_level: Places: Nodes: Depths: is_row:
        \forall integer n, t, r, count, coder m; on_walk(n, m, t, r, count) ==>
          \let i = Node(n, m, t, r); \let next = Modelled(Walk(n, m, t, r), t, r, i);
          Walk(n + 1, m, t, r) == next && Node(n + 1, m, t, r) == 2 * i + Bit(next) &&
          0 <= t && n < 8 && power_of_two(n) <= i < 2 * power_of_two(n) && is_node(t, r, i, count) &&
          place(t, r, i) == row_start(t, r) + 3 * power_of_two(n) - 1 - i;
    }

    axiomatic TreeFacts {
      lemma tree_advances: WholeTrees: walk_advances: \forall integer t, r, coder m;
        Pos((TRIGGER: AfterTree(m, t, r))) >= (Depth(t, r) > 0 ? NormalPos(m) : Pos(m));
    }

    predicate tree_walked{A, B}(struct range_decoder at, struct range_decoder rc, struct bit_source s,
                                integer tree, integer bits, integer n) =
      dry_keeps{A, B}(s) && \forall coder m, integer t, r, base, known, rank;
        coupled{A}(rc.range, rc.code, rc.pos, s, m, base, known, rank) &&
        is_row(t, r, s.probs_count) && is_tree(t, r, s.probs_count, tree, bits, rank) ==>
        on_walk(n, m, t, r, s.probs_count) &&
        (at.pos <= known ? follows{B}(at, s, Walk(n, m, t, r), base, known, 256 * t + power_of_two(n)) &&
                           at.value == 3 * power_of_two(n) - 1 - Node(n, m, t, r)
                         : Pos(Walk(n, m, t, r)) > base + known);

    predicate tree_decoded{A, B}(struct range_decoder after, struct range_decoder rc,
                                 struct bit_source s, integer tree, integer bits) =
      dry_keeps{A, B}(s) && \forall coder m, integer t, r, base, known, rank;
        coupled{A}(rc.range, rc.code, rc.pos, s, m, base, known, rank) &&
        is_tree(t, r, s.probs_count, tree, bits, rank) ==>
        reached{B}(after, s, AfterTree(m, t, r), Tree(m, t, r), base, known, 256 * (t + 1));
*/

#endif
