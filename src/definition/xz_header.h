/* What the headers of .xz say of the payload after them. The sections are those of its specification.
 * Whether a header is well formed is not defined: a decoder may refuse any. */
#ifndef VLZ_DEFINITION_XZ_HEADER_H
#define VLZ_DEFINITION_XZ_HEADER_H

#include "definition/frame.h"

/*@ // An integer has seven bits a byte, the lowest first. It ends with the first byte below 128 (1.2).
    // One of more than nine bytes is not well formed, so its value does not matter.
    axiomatic Integers {
      logic integer VliEndWithin(integer at, integer most);
      logic integer VliDigits(integer at, integer count);

      axiom vli_end: \forall integer at, most;
        VliEndWithin(at, most) == (most <= 0 || In(at) < 128 ? at + 1 : VliEndWithin(at + 1, most - 1));
      axiom vli_digits: \forall integer at, count; VliDigits(at, count) ==
        (count <= 0 ? 0 : VliDigits(at, count - 1) + In(at + count - 1) % 128 * (1 << 7 * (count - 1)));
    }

    logic integer VliEnd(integer at) = VliEndWithin(at, 9);
    logic integer Vli(integer at) = VliDigits(at, VliEnd(at) - at);

    // The block's header ends at offset 0. Its flags say which sizes follow them (3.1.2).
    logic integer BlockFlags = In(1 - BlockHeaderSize);
    logic integer CompressedSizeAt = 2 - BlockHeaderSize;
    logic integer DecodedSizeAt = (BlockFlags & 0x40) == 0 ? CompressedSizeAt : VliEnd(CompressedSizeAt);
    logic integer FiltersAt = (BlockFlags & 0x80) == 0 ? DecodedSizeAt : VliEnd(DecodedSizeAt);

    logic integer BlockCompressedSize = (BlockFlags & 0x40) == 0 ? VLZ_UNKNOWN : Vli(CompressedSizeAt);
    logic integer BlockDecodedSize = (BlockFlags & 0x80) == 0 ? VLZ_UNKNOWN : Vli(DecodedSizeAt);

    // A filter is its ID, the size of its properties, and those (3.1.5).
    axiomatic FilterEnds {
      logic integer FilterEnd(integer at) = VliEnd(VliEnd(at)) + Vli(VliEnd(at));
    }

    // Of filters that start there, the one at that place.
    logic integer FilterAt(integer at, integer place) =
      place == 0 ? at : place == 1 ? FilterEnd(at) : place == 2 ? FilterEnd(FilterEnd(at)) :
      FilterEnd(FilterEnd(FilterEnd(at)));

    // The last filter is LZMA2, whose one property byte gives the dictionary's size (5.3.1).
    axiomatic Lzma2Dictionaries {
      logic integer Lzma2Dictionary(integer code) =
        code == 40 ? 0xFFFFFFFF : (2 + code % 2) << (code / 2 + 11);
    }

    logic integer BlockDictionary = Lzma2Dictionary(In(FilterEnd(FilterAt(FiltersAt, BlockFlags % 4)) - 1));

    // The constants are what that header says.
    axiomatic BlockHeaders {
      predicate HasBlockHeader =
        Format == VLZ_FORMAT_XZ && IsLzma2 && PresetSize == 0 &&
        In(-BlockHeaderSize) != 0 && BlockHeaderSize == (In(-BlockHeaderSize) + 1) * 4 &&
        StatedCompressed == BlockCompressedSize && StatedDecoded == BlockDecodedSize &&
        (IsFiltered <==> BlockFlags % 4 != 0) && Dictionary == History(BlockDictionary, StatedDecoded, 0);
    }

    // The 12 bytes before it start a stream, and name the kind of check (2.1.1).
    logic integer StreamCheck = In(7 - HeaderSize) % 16;

    predicate HasXzHeader = HasBlockHeader && In(-HeaderSize) == 0xFD && (Check == StreamCheck || Check == 0);
*/

#endif
