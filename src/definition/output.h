/* The decoded bytes: Out(n) is the one at position n, in a history that is never cut off. */
#ifndef VLZ_DEFINITION_OUTPUT_H
#define VLZ_DEFINITION_OUTPUT_H

#include "definition/chunks.h"
#include "definition/symbol.h"

/*@ axiomatic Contexts {
      logic integer LowBits(integer x, integer count) = x - (x >> count << count);

      // Positions count from the last reset of the dictionary.
      logic integer PosState(integer c, integer n) = LowBits(n - Floor(c), Pb(c));
      logic integer LiteralRow(integer c, integer n, integer previous) =
        (LowBits(n - Floor(c), Lp(c)) << Lc(c)) + (previous >> (8 - Lc(c)));
    }

    logic lzma Initial = Lzma(Reset, 0, 0, 0, 0, 0, 0, 0);

    // Each compressed chunk starts a new range coder.
    logic lzma Restart(lzma s, integer offset, integer n) =
      Lzma(Init(Coder(s), offset), State(s), Rep0(s), Rep1(s), Rep2(s), Rep3(s), n, 0);

    axiomatic Output {
      logic integer Out(integer n);
      logic lzma Before(integer n); // When the byte at n is due.
      logic lzma After(integer n);  // Once the symbol that gives it is decoded.

      logic integer Back(integer n, integer distance) = 1 <= distance <= n ? Out(n - distance) : 0;

      // After a symbol that starts at n.
      logic lzma Next(integer n) =
        \let c = Chunk(n); \let previous = n > Floor(c) ? Back(n, 1) : 0;
        Symbol(Before(n), PosState(c, n), LiteralRow(c, n, previous), Back(n, Rep0(Before(n)) + 1));

      logic lzma Last(integer n) = n <= PresetSize ? Initial : After(n - 1);

      axiom before: \forall integer n; Before(n) ==
        (n != Begin(Chunk(n)) || IsStored(Chunk(n)) ? Last(n)
          : Restart(ResetsState(Chunk(n)) ? Initial : Last(n), DataStart(Chunk(n)), n));

      axiom after: \forall integer n;
        After(n) == (IsStored(Chunk(n)) || n < Until(Before(n)) ? Before(n) : Next(n));

      axiom out: \forall integer n; Out(n) ==
        (n < PresetSize ? Preset(n) :
         IsStored(Chunk(n)) ? In(DataStart(Chunk(n)) + n - Begin(Chunk(n))) :
         State(After(n)) < 7 ? Byte(After(n)) : Back(n, Rep0(After(n)) + 1));
    }
*/

#endif
