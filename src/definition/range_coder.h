/* The range decoder, with all its probabilities. A value of type coder is the list of what was
 * done to it. It normalises before each bit, and once at the end. The specification does so after
 * each bit, which gives the same bits, but reads a byte before it is needed. */
#ifndef VLZ_DEFINITION_RANGE_CODER_H
#define VLZ_DEFINITION_RANGE_CODER_H

#include "definition/input.h"

/*@ axiomatic RangeCoder {
      type coder;
      logic coder Reset;
      logic coder Init(coder c, integer offset);
      logic coder Modelled(coder c, integer table, integer row, integer node);
      logic coder Direct(coder c);

      logic integer Range(coder c);
      logic integer Code(coder c);
      logic integer Pos(coder c); // Of the next byte of input.
      logic integer Bit(coder c); // The last one.
      logic integer Prob(coder c, integer table, integer row, integer node);

      logic integer NormalRange(coder c) = Range(c) < 0x1000000 ? Range(c) * 256 : Range(c);
      logic integer NormalCode(coder c) =
        Range(c) < 0x1000000 ? (uint32_t)(Code(c) * 256 + File(Pos(c))) : Code(c);
      logic integer NormalPos(coder c) = Range(c) < 0x1000000 ? Pos(c) + 1 : Pos(c);

      axiom reset_prob: \forall integer t, r, i; Prob(Reset, t, r, i) == 1024;

      // The first of the five bytes must be 0, which verdict.h checks.
      axiom init: \forall coder c, integer at;
        Range(Init(c, at)) == 0xFFFFFFFF && Pos(Init(c, at)) == at + 5 &&
        Code(Init(c, at)) == ((File(at + 1) * 256 + File(at + 2)) * 256 + File(at + 3)) * 256 + File(at + 4);
      axiom init_prob: \forall coder c, integer at, t, r, i;
        Prob(Init(c, at), t, r, i) == Prob(c, t, r, i);

      logic integer Bound(coder c, integer t, integer r, integer i) =
        NormalRange(c) / 2048 * Prob(c, t, r, i);
      logic boolean IsZero(coder c, integer t, integer r, integer i) = NormalCode(c) < Bound(c, t, r, i);

      axiom modelled: \forall coder c, integer t, r, i;
        Bit(Modelled(c, t, r, i)) == (IsZero(c, t, r, i) ? 0 : 1) &&
        Range(Modelled(c, t, r, i)) ==
          (IsZero(c, t, r, i) ? Bound(c, t, r, i) : NormalRange(c) - Bound(c, t, r, i)) &&
        Code(Modelled(c, t, r, i)) ==
          (IsZero(c, t, r, i) ? NormalCode(c) : NormalCode(c) - Bound(c, t, r, i)) &&
        Pos(Modelled(c, t, r, i)) == NormalPos(c);
      axiom modelled_prob: \forall coder c, integer t, r, i, u, s, j;
        Prob(Modelled(c, t, r, i), u, s, j) ==
          (u != t || s != r || j != i ? Prob(c, u, s, j) :
           IsZero(c, t, r, i) ? Prob(c, t, r, i) + (2048 - Prob(c, t, r, i)) / 32
                              : Prob(c, t, r, i) - Prob(c, t, r, i) / 32);

      // A direct bit is the sign of this difference, in 32 bits.
      logic integer Lowered(coder c) = (uint32_t)(NormalCode(c) - NormalRange(c) / 2);

      axiom direct: \forall coder c;
        Bit(Direct(c)) == (Lowered(c) < 0x80000000 ? 1 : 0) &&
        Range(Direct(c)) == NormalRange(c) / 2 &&
        Code(Direct(c)) == (Lowered(c) < 0x80000000 ? Lowered(c) : NormalCode(c)) &&
        Pos(Direct(c)) == NormalPos(c);
      axiom direct_prob: \forall coder c, integer t, r, i;
        Prob(Direct(c), t, r, i) == Prob(c, t, r, i);
    }
*/

#endif
