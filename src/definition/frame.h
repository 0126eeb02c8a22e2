/* What a container says of the payload, and when the payload bears that out. */
#ifndef VLZ_DEFINITION_FRAME_H
#define VLZ_DEFINITION_FRAME_H

#include "definition/check.h"
#include "definition/verdict.h"
#include "vlz/types.h"

/*@ // Nothing is assumed of these either.
    axiomatic Frame {
      logic integer Format;           // A vlz_format.
      logic integer Check;            // The kind that is verified.
      logic integer StatedCompressed; // Or VLZ_UNKNOWN.
      logic integer StatedDecoded;
      logic integer BlockHeaderSize; // Of .xz.
      logic boolean InputEnds; // The caller may have said that no more input follows.
      logic boolean IsFiltered;
      logic integer Filtered(integer n); // What the filters make of the output, at position n.
      logic integer Sha256Byte(integer i); // Of the SHA-256 that is computed for the payload.
    }

    logic integer CheckSha256 = 10;

    predicate IsCompared(integer check) = IsCrc(check) || check == CheckSha256;

    predicate IsRaw = Format == VLZ_FORMAT_RAW_LZMA1 || Format == VLZ_FORMAT_RAW_LZMA2;

    logic integer Handed(integer n) = IsFiltered ? Filtered(n) : Out(n);

    // The bytes handed out before position n. The preset is not among them.
    axiomatic DecodedMessages {
      logic message Decoded(integer n);

      axiom decoded: \forall integer n;
        Decoded(n) == (n <= PresetSize ? Empty : Append(Decoded(n - 1), Handed(n - 1)));
    }

    predicate EndsAt(integer n) = PresetSize <= n && Reaches(n) && Verdict(n) == VLZ_END;

    predicate MeetsSizes(integer n) =
      (StatedCompressed == VLZ_UNKNOWN || StatedCompressed == Needs(n)) &&
      (StatedDecoded == VLZ_UNKNOWN || StatedDecoded == n - PresetSize);

    logic integer WordAt(integer offset) =
      In(offset) + In(offset + 1) * 0x100 + In(offset + 2) * 0x10000 + In(offset + 3) * 0x1000000;

    // After its CRC, an .lz member has the size of its data and, but for version 0, its own.
    axiomatic Trailers {
      predicate MeetsTrailer(integer n) =
        \let at = Needs(n);
        WordAt(at + 4) + WordAt(at + 8) * 0x100000000 == n - PresetSize &&
        (In(-2) != 0 ==> WordAt(at + 12) + WordAt(at + 16) * 0x100000000 == (uint64_t)(6 + at + 20));
    }

    // .xz pads a payload to a multiple of four bytes.
    axiomatic CheckOffsets {
      logic integer CheckOffset(integer n) =
        Format == VLZ_FORMAT_XZ ? (Needs(n) + 3) / 4 * 4 : Needs(n);
    }

    axiomatic Acceptance {
      predicate Accepts(integer n) =
        EndsAt(n) && MeetsSizes(n) && (Format == VLZ_FORMAT_LZIP ==> MeetsTrailer(n)) &&
        (IsCompared(Check) ==> \forall integer i; 0 <= i < CheckSize(Check) ==>
          In(CheckOffset(n) + i) == (Check == CheckSha256 ? Sha256Byte(i) : CheckByte(Check, Decoded(n), i)));
    }

    // How far back a match may reach. As in xz, that is at least 4 KiB, and a multiple of 16.
    axiomatic Histories {
      logic integer History(integer dictionary, integer decoded, integer preset) =
        \let wanted = \max(4096, \min(dictionary, decoded + preset));
        wanted > 0xFFFFFFF0 ? wanted : (wanted + 15) / 16 * 16;
    }

    // The 13 bytes before the payload are the header of an .lzma file, and say what the constants do.
    axiomatic LzmaHeaders {
      predicate HasLzmaHeader =
        Format == VLZ_FORMAT_LZMA && !IsLzma2 && PresetSize == 0 && Check == 0 && StatedMarker &&
        !IsFiltered && In(-13) < 9 * 5 * 5 && StatedLc == In(-13) % 9 && StatedLp == In(-13) / 9 % 5 &&
        StatedPb == In(-13) / 45 && StatedCompressed == VLZ_UNKNOWN &&
        StatedDecoded == WordAt(-8) + WordAt(-4) * 0x100000000 &&
        StatedSize == (StatedDecoded == VLZ_UNKNOWN ? -1 : StatedDecoded) &&
        Dictionary == History(WordAt(-12), StatedDecoded, 0);
    }

    // A power of two, less some sixteenths of it. It is 0 if that is out of range.
    axiomatic LzipDictionaries {
      logic integer LzipDictionary(integer code) =
        \let size = (16 - code / 32) << (code % 32 - 4);
        12 <= code % 32 <= 29 && size >= 4096 ? size : 0;
    }

    // The same of the 6 bytes that start an .lz member.
    axiomatic LzipHeaders {
      predicate HasLzipHeader =
        Format == VLZ_FORMAT_LZIP && !IsLzma2 && PresetSize == 0 && (Check == CheckCrc32 || Check == 0) &&
        In(-6) == 'L' && In(-5) == 'Z' && In(-4) == 'I' && In(-3) == 'P' && In(-2) <= 1 &&
        StatedLc == 3 && StatedLp == 0 && StatedPb == 2 && StatedSize == -1 && !IsFiltered &&
        StatedCompressed == VLZ_UNKNOWN && StatedDecoded == VLZ_UNKNOWN &&
        LzipDictionary(In(-1)) != 0 && Dictionary == History(LzipDictionary(In(-1)), VLZ_UNKNOWN, 0);
    }

    // Of all that lies before a file's first payload.
    logic integer HeaderSize =
      Format == VLZ_FORMAT_XZ ? 12 + BlockHeaderSize : Format == VLZ_FORMAT_LZIP ? 6 : 13;
*/

#endif
