/* A payload: LZMA1 or LZMA2 data at some offset of the file, and the parameters to decode it with. */
#ifndef VLZ_DEFINITION_PAYLOAD_H
#define VLZ_DEFINITION_PAYLOAD_H

#include "definition/input.h"

/*@ axiomatic Payloads {
      type Payload;
      logic Payload Lzma2(integer start, integer end, integer dictionary, integer preset);
      logic Payload Lzma1(integer start, integer end, integer dictionary, integer preset,
                          integer lc, integer lp, integer pb, integer size, boolean marker);

      logic boolean IsLzma2(Payload q);
      logic integer Start(Payload q);
      logic integer InputEnd(Payload q);   // It may use no byte from this offset on.
      logic integer Dictionary(Payload q); // The greatest distance.
      logic integer PresetSize(Payload q); // Of the history that it starts with. It is usually 0.

      // LZMA1 alone has these.
      logic integer StatedLc(Payload q);
      logic integer StatedLp(Payload q);
      logic integer StatedPb(Payload q);
      logic integer StatedSize(Payload q);   // It is negative if it is unknown.
      logic boolean StatedMarker(Payload q); // An end marker may follow a known size.

      axiom lzma2_members: \forall integer s, e, d, h;
        IsLzma2(Lzma2(s, e, d, h)) == \true && Start(Lzma2(s, e, d, h)) == s &&
        InputEnd(Lzma2(s, e, d, h)) == e && Dictionary(Lzma2(s, e, d, h)) == d &&
        PresetSize(Lzma2(s, e, d, h)) == h;

      axiom lzma1_members: \forall integer s, e, d, h, lc, lp, pb, n, boolean m;
        IsLzma2(Lzma1(s, e, d, h, lc, lp, pb, n, m)) == \false &&
        Start(Lzma1(s, e, d, h, lc, lp, pb, n, m)) == s &&
        InputEnd(Lzma1(s, e, d, h, lc, lp, pb, n, m)) == e &&
        Dictionary(Lzma1(s, e, d, h, lc, lp, pb, n, m)) == d &&
        PresetSize(Lzma1(s, e, d, h, lc, lp, pb, n, m)) == h &&
        StatedLc(Lzma1(s, e, d, h, lc, lp, pb, n, m)) == lc &&
        StatedLp(Lzma1(s, e, d, h, lc, lp, pb, n, m)) == lp &&
        StatedPb(Lzma1(s, e, d, h, lc, lp, pb, n, m)) == pb &&
        StatedSize(Lzma1(s, e, d, h, lc, lp, pb, n, m)) == n &&
        StatedMarker(Lzma1(s, e, d, h, lc, lp, pb, n, m)) == m;
    }
*/

#endif
