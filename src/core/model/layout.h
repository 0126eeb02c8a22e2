/* Where each probability of the definition lies in our one array. */
#ifndef VLZ_CORE_MODEL_LAYOUT_H
#define VLZ_CORE_MODEL_LAYOUT_H

#include "core/probs.h"
#include "definition/numbers.h"

/*@ axiomatic Rows {
      // Node 1 of a row is one place after this.
      logic integer row_start(integer t, integer r) =
        \let len = t < RepLen ? PROBS_MATCH_LENGTH : PROBS_REP_LENGTH;
        t == IsMatch ? PROBS_IS_MATCH + r - 1 : t == IsRep ? PROBS_IS_REP + r - 1 :
        t == IsRepG0 ? PROBS_IS_REP0 + r - 1 : t == IsRep0Long ? PROBS_IS_REP0_LONG + r - 1 :
        t == IsRepG1 ? PROBS_IS_REP1 + r - 1 : t == IsRepG2 ? PROBS_IS_REP2 + r - 1 :
        t == MatchLen + Choice || t == RepLen + Choice ? len + LENGTH_CHOICE - 1 :
        t == MatchLen + Choice2 || t == RepLen + Choice2 ? len + LENGTH_CHOICE_2 - 1 :
        t == MatchLen + Low || t == RepLen + Low ? len + LENGTH_LOW + 8 * r :
        t == MatchLen + Mid || t == RepLen + Mid ? len + LENGTH_MID + 8 * r :
        t == MatchLen + High || t == RepLen + High ? len + LENGTH_HIGH :
        t == PosSlot ? PROBS_SLOT + 64 * r :
        t == PosDecoders ? PROBS_SPECIAL + ((2 + r % 2) << (r / 2 - 1)) - r :
        t == Align ? PROBS_ALIGN : PROBS_LITERAL + LITERAL_PROBS * r;

      // Of an array of count probabilities.
      predicate is_row(integer t, integer r, integer count) =
        0 <= t <= LitProbs && 0 <= r && PROBS_LITERAL <= count &&
        (t == IsMatch || t == IsRep0Long ? r < LZMA_STATES * POS_STATES :
         t < MatchLen ? r < LZMA_STATES :
         t == MatchLen + Low || t == RepLen + Low || t == MatchLen + Mid || t == RepLen + Mid
           ? r < POS_STATES :
         t == PosSlot ? r < 4 : t == PosDecoders ? 4 <= r < 14 :
         t == LitProbs ? PROBS_LITERAL + LITERAL_PROBS * (r + 1) <= count : r == 0);
    }

    axiomatic Nodes {
      // Each level of a tree is stored in reverse.
      logic integer mirrored(integer i) =
        (i < 2 ? 2 : i < 4 ? 5 : i < 8 ? 11 : i < 16 ? 23 : i < 32 ? 47 : i < 64 ? 95 :
         i < 128 ? 191 : i < 256 ? 383 : 767) - i;

      // A node of a matched literal is kept by its expected child.
      logic integer node_place(integer i) =
        i < 256 ? mirrored(i) : 256 + mirrored(i < 512 ? 2 * (i - 256) : 2 * (i - 512) + 1);

      logic integer row_size(integer t, integer r) =
        t == LitProbs ? LITERAL_PROBS : power_of_two(Depth(t, r));
    }

    axiomatic Places {
      logic integer place(integer t, integer r, integer i) = row_start(t, r) + node_place(i);

      predicate is_node(integer t, integer r, integer i, integer count) =
        is_row(t, r, count) && 1 <= i < row_size(t, r) && i != 256 && i != 512;
    }

    lemma node_in_row: Nodes: Depths: Rows: \forall integer t, r, i, count;
      is_row(t, r, count) && 1 <= i < row_size(t, r) && i != 256 && i != 512 ==>
      1 <= node_place(i) < row_size(t, r);

    lemma nodes_apart: Nodes: \forall integer i, j; 1 <= i < j < 768 && i != 256 && i != 512 &&
      j != 256 && j != 512 ==> (TRIGGER: node_place(i)) != (TRIGGER: node_place(j));

    lemma rows_apart: Rows: row_size: Depths: \forall integer t, r, u, s, count;
      is_row(t, r, count) && is_row(u, s, count) && (t != u || r != s) ==>
      row_start(t, r) + row_size(t, r) <= row_start(u, s) + 1 ||
      row_start(u, s) + row_size(u, s) <= row_start(t, r) + 1;

    lemma row_in_array: Rows: row_size: Depths: \forall integer t, r, count; is_row(t, r, count) ==>
      -1 <= row_start(t, r) && row_start(t, r) + row_size(t, r) <= count && row_size(t, r) <= 768;

    axiomatic PlaceFacts {
      lemma places_apart: Places: node_in_row: nodes_apart: rows_apart: row_in_array:
        \forall integer t, r, i, u, s, j, count; is_node(t, r, i, count) && is_node(u, s, j, count) &&
        place(t, r, i) == place(u, s, j) ==> t == u && r == s && i == j;

      lemma place_in_array: Places: node_in_row: row_in_array: \forall integer t, r, i, count;
        is_node(t, r, i, count) ==> 0 <= place(t, r, i) < count;
    }
*/

#endif
