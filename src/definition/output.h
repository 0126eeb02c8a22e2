/* The decoded bytes of a payload q: Out(q, n) is the one at position n, in a history that is never
 * cut off. */
#ifndef VLZ_DEFINITION_OUTPUT_H
#define VLZ_DEFINITION_OUTPUT_H

#include "definition/chunks.h"
#include "definition/symbol.h"

/*@ axiomatic Contexts {
      logic integer LowBits(integer x, integer count) = x - (x >> count << count);

      // Positions count from the last reset of the dictionary.
      logic integer PosState(Payload q, integer c, integer n) = LowBits(n - Floor(q, c), Pb(q, c));
      logic integer LiteralRow(Payload q, integer c, integer n, integer previous) =
        (LowBits(n - Floor(q, c), Lp(q, c)) << Lc(q, c)) + (previous >> (8 - Lc(q, c)));
    }

    logic lzma Initial = Lzma(Reset, 0, 0, 0, 0, 0, 0, 0);

    // Each compressed chunk starts a new range coder.
    logic lzma Restart(lzma s, integer offset, integer n) =
      Lzma(Init(Coder(s), offset), State(s), Rep0(s), Rep1(s), Rep2(s), Rep3(s), n, 0);

    axiomatic Output {
      logic integer Out(Payload q, integer n);
      logic lzma Before(Payload q, integer n); // When the byte at n is due.
      logic lzma After(Payload q, integer n);  // Once the symbol that gives it is decoded.

      logic integer Back(Payload q, integer n, integer distance) =
        1 <= distance <= n ? Out(q, n - distance) : 0;

      // After a symbol that starts at n.
      logic lzma Next(Payload q, integer n) =
        \let c = Chunk(q, n); \let previous = n > Floor(q, c) ? Back(q, n, 1) : 0;
        Symbol(Before(q, n), PosState(q, c, n), LiteralRow(q, c, n, previous),
               Back(q, n, Rep0(Before(q, n)) + 1));

      logic lzma Last(Payload q, integer n) = n <= PresetSize(q) ? Initial : After(q, n - 1);

      axiom before: \forall Payload q, integer n; Before(q, n) ==
        (n != Begin(q, Chunk(q, n)) || IsStored(q, Chunk(q, n)) ? Last(q, n)
          : Restart(ResetsState(q, Chunk(q, n)) ? Initial : Last(q, n), DataStart(q, Chunk(q, n)), n));

      axiom after: \forall Payload q, integer n;
        After(q, n) == (IsStored(q, Chunk(q, n)) || n < Until(Before(q, n)) ? Before(q, n) : Next(q, n));

      axiom out: \forall Payload q, integer n; Out(q, n) ==
        (n < PresetSize(q) ? Preset(n) :
         IsStored(q, Chunk(q, n)) ? File(DataStart(q, Chunk(q, n)) + n - Begin(q, Chunk(q, n))) :
         State(After(q, n)) < 7 ? Byte(After(q, n)) : Back(q, n, Rep0(After(q, n)) + 1));
    }
*/

#endif
