/* The walk of a literal after a match. */
#ifndef VLZ_CORE_MODEL_LITERAL_H
#define VLZ_CORE_MODEL_LITERAL_H

#include "core/model/match.h"

/*@ lemma matched_level: MatchedTrees: Bits: \forall integer n, r, match, coder m;
      0 <= n <= 8 ==> power_of_two(n) <= (TRIGGER: MatchedNode(n, m, r, match)) < 2 * power_of_two(n);

    lemma matched_advances: induction: matched_walk: Bits: \forall integer n, r, match, coder m;
      Pos((TRIGGER: MatchedWalk(n, m, r, match))) >= Pos(m);

    // The place in its row of the probability at depth n, where the walk is at that stored node.
    logic integer matched_place(integer n, integer stored, integer match) =
      stored == (511 - match) >> (8 - n) ? 256 + ((511 - match) >> (7 - n)) : stored;

    lemma matched_index: MatchedLiterals: Nodes: \forall integer n, node, match;
      0 <= n < 8 && 0 <= match < 256 && power_of_two(n) <= node < 2 * power_of_two(n) ==>
      \let i = (TRIGGER: MatchedIndex(n, node, match));
      (i == node || i == node + 256 || i == node + 512) &&
      node_place(i) == matched_place(n, 3 * power_of_two(n) - 1 - node, match);

    axiomatic MatchedWalks {
      predicate on_matched_walk(integer n, coder m, integer r, integer match, integer count) =
        is_row(LitProbs, r, count) && 0 <= n < 8 && 0 <= match < 256 && MatchedNode(n, m, r, match) >= 1;
    }

    axiomatic MatchedSteps {
      lemma matched_start: MatchedTrees: \forall integer n, r, match, coder m;
        n <= 0 ==> (TRIGGER: MatchedWalk(n, m, r, match)) == m && MatchedNode(n, m, r, match) == 1;

      lemma matched_step: MatchedWalks: MatchedTrees: matched_level: matched_index: Places: row_size:
        \forall integer n, r, match, count, coder m; on_matched_walk(n, m, r, match, count) ==>
          \let node = MatchedNode(n, m, r, match); \let i = MatchedIndex(n, node, match);
          \let next = Modelled(MatchedWalk(n, m, r, match), LitProbs, r, i);
          MatchedWalk(n + 1, m, r, match) == next &&
          MatchedNode(n + 1, m, r, match) == 2 * node + Bit(next) &&
          power_of_two(n) <= node < 2 * power_of_two(n) && is_node(LitProbs, r, i, count) &&
          prob_rank(LitProbs, i) == 256 * LitProbs + node &&
          place(LitProbs, r, i) ==
            row_start(LitProbs, r) + matched_place(n, 3 * power_of_two(n) - 1 - node, match);
    }

    predicate matched_walked{A, B}(struct range_decoder at, struct range_decoder rc,
                                   struct bit_source s, integer table, integer match, integer n) =
      dry_keeps{A, B}(s) && \forall coder m, integer r, base, known, rank;
        coupled{A}(rc.range, rc.code, rc.pos, s, m, base, known, rank) &&
        is_row(LitProbs, r, s.probs_count) && is_tree(LitProbs, r, s.probs_count, table, 8, rank) ==>
        on_matched_walk(n, m, r, match, s.probs_count) &&
        (at.pos <= known
          ? follows{B}(at, s, MatchedWalk(n, m, r, match), base, known, 256 * LitProbs + power_of_two(n)) &&
            at.value == 3 * power_of_two(n) - 1 - MatchedNode(n, m, r, match)
          : Pos(MatchedWalk(n, m, r, match)) > base + known);

    predicate matched_decoded{A, B}(struct range_decoder after, struct range_decoder rc,
                                    struct bit_source s, integer table, integer match) =
      dry_keeps{A, B}(s) && \forall coder m, integer r, base, known, rank;
        coupled{A}(rc.range, rc.code, rc.pos, s, m, base, known, rank) &&
        is_tree(LitProbs, r, s.probs_count, table, 8, rank) ==>
        reached{B}(after, s, MatchedWalk(8, m, r, match), MatchedNode(8, m, r, match) - 256, base,
                   known, last_rank);

    lemma literal_advances: Literals: LzmaState: TreeFacts: Bits: matched_advances:
      \forall lzma z, coder m, integer row, match;
        Pos(Coder((TRIGGER: Literal(z, m, row, match)))) >= Pos(m);

    lemma symbol_advances: Symbols: literal_advances: match_advances: Bits:
      \forall lzma z, integer pos_state, row, match;
        Pos(Coder((TRIGGER: Symbol(z, pos_state, row, match)))) >= NormalPos(Coder(z));
*/

#endif
