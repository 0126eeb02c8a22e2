/* One symbol of LZMA: a literal, a match, or the repeat of a recent distance. */
#ifndef VLZ_DEFINITION_SYMBOL_H
#define VLZ_DEFINITION_SYMBOL_H

#include "definition/numbers.h"

/*@ // What LZMA knows between two symbols. A state below 7 follows a literal, whose value is byte.
    // The last symbol's bytes end at the position until.
    axiomatic LzmaState {
      type lzma;
      logic lzma Lzma(coder c, integer state, integer rep0, integer rep1, integer rep2, integer rep3,
                      integer until, integer byte);

      logic coder Coder(lzma s);
      logic integer State(lzma s);
      logic integer Rep0(lzma s);
      logic integer Rep1(lzma s);
      logic integer Rep2(lzma s);
      logic integer Rep3(lzma s);
      logic integer Until(lzma s);
      logic integer Byte(lzma s);

      axiom members: \forall coder c, integer s, a, b, d, e, u, y;
        Coder(Lzma(c, s, a, b, d, e, u, y)) == c && State(Lzma(c, s, a, b, d, e, u, y)) == s &&
        Rep0(Lzma(c, s, a, b, d, e, u, y)) == a && Rep1(Lzma(c, s, a, b, d, e, u, y)) == b &&
        Rep2(Lzma(c, s, a, b, d, e, u, y)) == d && Rep3(Lzma(c, s, a, b, d, e, u, y)) == e &&
        Until(Lzma(c, s, a, b, d, e, u, y)) == u && Byte(Lzma(c, s, a, b, d, e, u, y)) == y;
    }

    axiomatic Repeats {
      // Which recent distance, from 0 to 3; or 4 for a single byte at the first.
      logic integer Which(coder c, integer state, integer pos_state) =
        \let g0 = Flag(c, IsRepG0, state); \let g1 = Flag(g0, IsRepG1, state);
        Bit(g0) == 0 ? (Bit(Flag(g0, IsRep0Long, state * 16 + pos_state)) == 0 ? 4 : 0) :
        Bit(g1) == 0 ? 1 : 2 + Bit(Flag(g1, IsRepG2, state));

      logic coder AfterWhich(coder c, integer state, integer pos_state) =
        \let g0 = Flag(c, IsRepG0, state); \let g1 = Flag(g0, IsRepG1, state);
        Bit(g0) == 0 ? Flag(g0, IsRep0Long, state * 16 + pos_state) :
        Bit(g1) == 0 ? g1 : Flag(g1, IsRepG2, state);
    }

    // In each of these, c is the coder after the flags that chose the kind of symbol.
    axiomatic Literals {
      logic lzma Literal(lzma s, coder c, integer row, integer match) =
        Lzma(State(s) < 7 ? AfterTree(c, LitProbs, row) : MatchedWalk(8, c, row, match),
             State(s) < 4 ? 0 : State(s) < 10 ? State(s) - 3 : State(s) - 6,
             Rep0(s), Rep1(s), Rep2(s), Rep3(s), Until(s) + 1,
             State(s) < 7 ? Tree(c, LitProbs, row) : MatchedNode(8, c, row, match) - 256);
    }

    axiomatic Matches {
      logic lzma NewMatch(lzma s, coder c, integer pos_state) =
        \let a = AfterLength(c, MatchLen, pos_state); \let length = Length(c, MatchLen, pos_state);
        Lzma(AfterDistance(a, length), State(s) < 7 ? 7 : 10,
             Distance(a, length), Rep0(s), Rep1(s), Rep2(s), Until(s) + length, 0);

      // The repeated distance moves to the front.
      logic lzma Repeat(lzma s, coder c, integer pos_state) =
        \let a = AfterWhich(c, State(s), pos_state); \let which = Which(c, State(s), pos_state);
        which == 4
          ? Lzma(a, State(s) < 7 ? 9 : 11, Rep0(s), Rep1(s), Rep2(s), Rep3(s), Until(s) + 1, 0)
          : Lzma(AfterLength(a, RepLen, pos_state), State(s) < 7 ? 8 : 11,
                 which == 0 ? Rep0(s) : which == 1 ? Rep1(s) : which == 2 ? Rep2(s) : Rep3(s),
                 which < 1 ? Rep1(s) : Rep0(s), which < 2 ? Rep2(s) : Rep1(s),
                 which < 3 ? Rep3(s) : Rep2(s), Until(s) + Length(a, RepLen, pos_state), 0);

      logic lzma Match(lzma s, coder c, integer pos_state) =
        \let a = Flag(c, IsRep, State(s));
        Bit(a) == 0 ? NewMatch(s, a, pos_state) : Repeat(s, a, pos_state);
    }

    // A literal uses that row, and after a match the byte that would have continued it.
    axiomatic Symbols {
      logic lzma Symbol(lzma s, integer pos_state, integer row, integer match) =
        \let a = Flag(Coder(s), IsMatch, State(s) * 16 + pos_state);
        Bit(a) == 0 ? Literal(s, a, row, match) : Match(s, a, pos_state);
    }
*/

#endif
