/* Numbers of several bits. Each comes as two functions: the coder after it, and its value. */
#ifndef VLZ_DEFINITION_NUMBERS_H
#define VLZ_DEFINITION_NUMBERS_H

#include "definition/range_coder.h"

/*@ // The tables of probabilities. Each row of one is a tree, whose root is node 1.
    logic integer IsMatch = 0;      // A row for each state * 16 + pos_state.
    logic integer IsRep = 1;        // For each state.
    logic integer IsRepG0 = 2;      // For each state.
    logic integer IsRep0Long = 3;   // For each state * 16 + pos_state.
    logic integer IsRepG1 = 4;      // For each state.
    logic integer IsRepG2 = 5;      // For each state.
    logic integer MatchLen = 6;     // The five tables of a length.
    logic integer RepLen = 11;      // Five more.
    logic integer PosSlot = 16;     // For each of four lengths.
    logic integer PosDecoders = 17; // For each slot from 4 to 13.
    logic integer Align = 18;
    logic integer LitProbs = 19;    // For each context.

    // To be added to MatchLen or RepLen. Low and Mid have a row for each pos_state.
    logic integer Choice = 0;
    logic integer Choice2 = 1;
    logic integer Low = 2;
    logic integer Mid = 3;
    logic integer High = 4;

    logic coder Flag(coder c, integer table, integer row) = Modelled(c, table, row, 1);

    axiomatic Trees {
      // After n bits, most significant first.
      logic coder Walk(integer n, coder c, integer table, integer row);
      logic integer Node(integer n, coder c, integer table, integer row);

      axiom walk: \forall integer n, coder c, integer t, r;
        Walk(n, c, t, r) == (n <= 0 ? c : Modelled(Walk(n - 1, c, t, r), t, r, Node(n - 1, c, t, r)));
      axiom node: \forall integer n, coder c, integer t, r;
        Node(n, c, t, r) == (n <= 0 ? 1 : 2 * Node(n - 1, c, t, r) + Bit(Walk(n, c, t, r)));
    }

    axiomatic Depths {
      logic integer Depth(integer table, integer row) =
        table == MatchLen + Low || table == MatchLen + Mid ? 3 :
        table == RepLen + Low || table == RepLen + Mid ? 3 :
        table == MatchLen + High || table == RepLen + High || table == LitProbs ? 8 :
        table == PosSlot ? 6 : table == PosDecoders ? row / 2 - 1 : table == Align ? 4 : 1;
    }

    axiomatic WholeTrees {
      logic coder AfterTree(coder c, integer t, integer r) = Walk(Depth(t, r), c, t, r);
      logic integer Tree(coder c, integer t, integer r) =
        Node(Depth(t, r), c, t, r) - (1 << Depth(t, r));

      // The same bits, least significant first. There are at most five.
      logic integer ReverseTree(coder c, integer t, integer r) =
        \let v = Tree(c, t, r);
        (v % 2 * 16 + v / 2 % 2 * 8 + v / 4 % 2 * 4 + v / 8 % 2 * 2 + v / 16) >> (5 - Depth(t, r));
    }

    axiomatic MatchedLiterals {
      // The first n bits of a byte, as a node.
      logic integer Prefix(integer n, integer byte) = (256 + byte) >> (8 - n);

      // While the bits so far are those of the match byte, its next bit picks one of two more trees.
      logic integer MatchedIndex(integer n, integer node, integer match) =
        node == Prefix(n, match) ? 256 * (1 + Prefix(n + 1, match) % 2) + node : node;
    }

    axiomatic MatchedTrees {
      logic coder MatchedWalk(integer n, coder c, integer row, integer match);
      logic integer MatchedNode(integer n, coder c, integer row, integer match);

      axiom matched_walk: \forall integer n, coder c, integer r, m;
        MatchedWalk(n, c, r, m) == (n <= 0 ? c :
          Modelled(MatchedWalk(n - 1, c, r, m), LitProbs, r,
                   MatchedIndex(n - 1, MatchedNode(n - 1, c, r, m), m)));
      axiom matched_node: \forall integer n, coder c, integer r, m;
        MatchedNode(n, c, r, m) ==
          (n <= 0 ? 1 : 2 * MatchedNode(n - 1, c, r, m) + Bit(MatchedWalk(n, c, r, m)));
    }

    axiomatic DirectRuns {
      logic coder AfterDirectBits(integer n, coder c);
      logic integer DirectBits(integer n, coder c);

      axiom after_direct_bits: \forall integer n, coder c;
        AfterDirectBits(n, c) == (n <= 0 ? c : Direct(AfterDirectBits(n - 1, c)));
      axiom direct_bits: \forall integer n, coder c;
        DirectBits(n, c) == (n <= 0 ? 0 : 2 * DirectBits(n - 1, c) + Bit(AfterDirectBits(n, c)));
    }

    axiomatic Lengths {
      logic coder AfterLength(coder c, integer len, integer pos_state) =
        \let a = Flag(c, len + Choice, 0); \let b = Flag(a, len + Choice2, 0);
        Bit(a) == 0 ? AfterTree(a, len + Low, pos_state) :
        Bit(b) == 0 ? AfterTree(b, len + Mid, pos_state) : AfterTree(b, len + High, 0);

      logic integer Length(coder c, integer len, integer pos_state) =
        \let a = Flag(c, len + Choice, 0); \let b = Flag(a, len + Choice2, 0);
        Bit(a) == 0 ? 2 + Tree(a, len + Low, pos_state) :
        Bit(b) == 0 ? 10 + Tree(b, len + Mid, pos_state) : 18 + Tree(b, len + High, 0);
    }

    // A distance counts from 0: a slot, and then its low bits.
    axiomatic Distances {
      logic coder AfterDistance(coder c, integer length) =
        \let row = \min(length - 2, 3);
        \let a = AfterTree(c, PosSlot, row); \let slot = Tree(c, PosSlot, row);
        slot < 4 ? a : slot < 14 ? AfterTree(a, PosDecoders, slot)
                                 : AfterTree(AfterDirectBits(slot / 2 - 5, a), Align, 0);

      logic integer Distance(coder c, integer length) =
        \let row = \min(length - 2, 3);
        \let a = AfterTree(c, PosSlot, row); \let slot = Tree(c, PosSlot, row);
        \let least = (2 + slot % 2) << (slot / 2 - 1);
        slot < 4 ? slot : slot < 14 ? least + ReverseTree(a, PosDecoders, slot)
          : least + 16 * DirectBits(slot / 2 - 5, a) +
            ReverseTree(AfterDirectBits(slot / 2 - 5, a), Align, 0);
    }
*/

#endif
