/* The chunks of LZMA2, numbered from 0, as their headers describe them. An LZMA1 stream counts as
 * one chunk with no header. An offset is in the input. A position is in the output, where the
 * preset comes first. */
#ifndef VLZ_DEFINITION_CHUNKS_H
#define VLZ_DEFINITION_CHUNKS_H

#include "definition/payload.h"

/*@ // A size is stored less one, with its high byte first.
    logic integer SizeAt(integer offset) = File(offset) * 256 + File(offset + 1) + 1;

    axiomatic Headers {
      logic integer Header(Payload q, integer c); // The offset of its control byte.
      logic integer Control(Payload q, integer c) = File(Header(q, c));

      logic boolean IsStored(Payload q, integer c) = IsLzma2(q) && Control(q, c) < 0x80;
      logic boolean ResetsState(Payload q, integer c) = !IsLzma2(q) || Control(q, c) >= 0xA0;
      logic boolean ResetsDictionary(Payload q, integer c) =
        IsLzma2(q) && (Control(q, c) == 1 || Control(q, c) >= 0xE0);

      logic integer DataStart(Payload q, integer c) =
        !IsLzma2(q) ? Start(q) : Header(q, c) + (Control(q, c) < 0x80 ? 3 : Control(q, c) < 0xC0 ? 5 : 6);
      logic integer DataEnd(Payload q, integer c) =
        DataStart(q, c) + SizeAt(Header(q, c) + (IsStored(q, c) ? 1 : 3));

      // Of its output.
      logic integer Size(Payload q, integer c) =
        !IsLzma2(q) ? StatedSize(q)
        : (IsStored(q, c) ? 0 : Control(q, c) % 32 * 0x10000) + SizeAt(Header(q, c) + 1);

      axiom header: \forall Payload q, integer c; Header(q, c) == (c <= 0 ? Start(q) : DataEnd(q, c - 1));
    }

    logic boolean IsSized(Payload q) = IsLzma2(q) || StatedSize(q) >= 0;
    logic boolean AllowsMarker(Payload q) = !IsLzma2(q) && (StatedMarker(q) || StatedSize(q) < 0);

    axiomatic Positions {
      logic integer Begin(Payload q, integer c);
      logic integer End(Payload q, integer c) = Begin(q, c) + Size(q, c);

      axiom begin: \forall Payload q, integer c; Begin(q, c) == (c <= 0 ? PresetSize(q) : End(q, c - 1));
    }

    axiomatic Resets {
      logic integer Floor(Payload q, integer c);      // The position of the last reset of the dictionary.
      logic integer Properties(Payload q, integer c); // The byte in force, or -1.

      axiom floor: \forall Payload q, integer c;
        Floor(q, c) == (ResetsDictionary(q, c) ? Begin(q, c) : c <= 0 ? 0 : Floor(q, c - 1));
      axiom properties: \forall Payload q, integer c; Properties(q, c) ==
        (Control(q, c) >= 0xC0 ? File(Header(q, c) + 5) :
         ResetsDictionary(q, c) ? -1 : c <= 0 ? -1 : Properties(q, c - 1));
    }

    axiomatic Parameters {
      logic integer Lc(Payload q, integer c) = IsLzma2(q) ? Properties(q, c) % 9 : StatedLc(q);
      logic integer Lp(Payload q, integer c) = IsLzma2(q) ? Properties(q, c) / 9 % 5 : StatedLp(q);
      logic integer Pb(Payload q, integer c) = IsLzma2(q) ? Properties(q, c) / 45 : StatedPb(q);
    }

    axiomatic Chunks {
      logic integer Chunk(Payload q, integer n); // The one that holds position n.

      axiom chunk: \forall Payload q, integer n; Chunk(q, n) ==
        (n <= PresetSize(q) ? 0
          : IsLzma2(q) && n == End(q, Chunk(q, n - 1)) ? Chunk(q, n - 1) + 1 : Chunk(q, n - 1));
    }
*/

#endif
