/* The chunks of LZMA2, numbered from 0, as their headers describe them. An LZMA1 stream counts as
 * one chunk with no header. An offset is in the input. A position is in the output, where the
 * preset comes first. */
#ifndef VLZ_DEFINITION_CHUNKS_H
#define VLZ_DEFINITION_CHUNKS_H

#include "definition/payload.h"

/*@ // A size is stored less one, with its high byte first.
    logic integer SizeAt(integer offset) = In(offset) * 256 + In(offset + 1) + 1;

    axiomatic Headers {
      logic integer Header(integer c); // The offset of its control byte.
      logic integer Control(integer c) = In(Header(c));

      logic boolean IsStored(integer c) = IsLzma2 && Control(c) < 0x80;
      logic boolean ResetsState(integer c) = !IsLzma2 || Control(c) >= 0xA0;
      logic boolean ResetsDictionary(integer c) = IsLzma2 && (Control(c) == 1 || Control(c) >= 0xE0);

      logic integer DataStart(integer c) =
        !IsLzma2 ? 0 : Header(c) + (Control(c) < 0x80 ? 3 : Control(c) < 0xC0 ? 5 : 6);
      logic integer DataEnd(integer c) = DataStart(c) + SizeAt(Header(c) + (IsStored(c) ? 1 : 3));

      // Of its output.
      logic integer Size(integer c) =
        !IsLzma2 ? StatedSize : (IsStored(c) ? 0 : Control(c) % 32 * 0x10000) + SizeAt(Header(c) + 1);

      axiom header: \forall integer c; Header(c) == (c <= 0 ? 0 : DataEnd(c - 1));
    }

    logic boolean IsSized = IsLzma2 || StatedSize >= 0;
    logic boolean AllowsMarker = !IsLzma2 && (StatedMarker || StatedSize < 0);

    axiomatic Positions {
      logic integer Begin(integer c);
      logic integer End(integer c) = Begin(c) + Size(c);

      axiom begin: \forall integer c; Begin(c) == (c <= 0 ? PresetSize : End(c - 1));
    }

    axiomatic Resets {
      logic integer Floor(integer c);      // The position of the last reset of the dictionary.
      logic integer Properties(integer c); // The byte in force, or -1.

      axiom floor: \forall integer c;
        Floor(c) == (ResetsDictionary(c) ? Begin(c) : c <= 0 ? 0 : Floor(c - 1));
      axiom properties: \forall integer c; Properties(c) ==
        (Control(c) >= 0xC0 ? In(Header(c) + 5) :
         ResetsDictionary(c) ? -1 : c <= 0 ? -1 : Properties(c - 1));
    }

    axiomatic Parameters {
      logic integer Lc(integer c) = IsLzma2 ? Properties(c) % 9 : StatedLc;
      logic integer Lp(integer c) = IsLzma2 ? Properties(c) / 9 % 5 : StatedLp;
      logic integer Pb(integer c) = IsLzma2 ? Properties(c) / 45 : StatedPb;
    }

    axiomatic Chunks {
      logic integer Chunk(integer n); // The one that holds position n.

      axiom chunk: \forall integer n; Chunk(n) ==
        (n <= PresetSize ? 0 : IsLzma2 && n == End(Chunk(n - 1)) ? Chunk(n - 1) + 1 : Chunk(n - 1));
    }
*/

#endif
