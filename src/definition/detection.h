/* What a stream is known by. No specification has these rules: "Detection" and "Trailing data" in
 * docs/formats.md give their reasons. */
#ifndef VLZ_DEFINITION_DETECTION_H
#define VLZ_DEFINITION_DETECTION_H

#include "definition/lzip.h"
#include "definition/lzma.h"
#include "definition/xz.h"

/*@ logic integer MagicSize(integer format) = format == VLZ_FORMAT_XZ ? 6 : 4;
    logic integer Magic(integer format, integer i) = format == VLZ_FORMAT_XZ ? XzMagic(i) : LzipMagic(i);

    // How many of a format's magic bytes the file has at that offset, given that it has the first i.
    axiomatic MagicBytes {
      logic integer Matched(integer format, integer at, integer i);

      axiom matched: \forall integer format, at, i; Matched(format, at, i) ==
        (i >= MagicSize(format) || at + i >= FileSize || File(at + i) != Magic(format, i) ? i
                                                                          : Matched(format, at, i + 1));
    }

    axiomatic OddParts {
      logic integer OddPart(integer size);

      axiom odd_part: \forall integer size;
        OddPart(size) == (size <= 0 || size % 2 != 0 ? size : OddPart(size / 2));
    }

    logic boolean IsUsualDictionary(integer size) =
      size == 0xFFFFFFFF || OddPart(size) == 1 || OddPart(size) == 3;

    // .lzma has no magic bytes. These look at a header, and at up to three bytes after it.
    logic boolean HasNoSize(integer at) = Le64(at + 5) == VLZ_UNKNOWN;
    logic boolean IsInRange(integer at) = File(at) < 9 * 5 * 5 && (HasNoSize(at) || Le64(at + 5) <= 1 << 38);
    logic boolean StartsWithLiteral(integer at) =
      File(at + 14) < 0x80 && (File(at + 14) != 0 || File(at + 15) != 0);

    axiomatic LzmaSigns {
      logic boolean IsUsualLzma(integer at) = IsInRange(at) && IsUsualDictionary(Le32(at + 1));

      logic boolean IsPlausibleLzma(integer at) =
        IsUsualLzma(at) || IsInRange(at) && File(at + 13) == 0 &&
          (HasNoSize(at) || Le32(at + 1) != 0 && Le32(at + 1) % 4096 == 0 || StartsWithLiteral(at));

      logic boolean IsLaterLzma(integer at) =
        File(at + 13) == 0 && Le32(at + 1) >= 4096 &&
        (File(at) == 0 ? HasNoSize(at) && IsUsualLzma(at)
          : (HasNoSize(at) || StartsWithLiteral(at) || File(at) == 0x5D) && IsPlausibleLzma(at));
    }

    // The data after the last .lz member starts at the offset `from`. What lies before counts as zeros.
    axiomatic TrailingBytes {
      logic integer Trailing(integer from, integer at) = at < from ? 0 : File(at);
    }

    axiomatic TrailingNumbers {
      logic integer TrailingLe64(integer from, integer at) =
        Trailing(from, at) + 256 * (Trailing(from, at + 1) + 256 * (Trailing(from, at + 2) +
        256 * (Trailing(from, at + 3) + 256 * (Trailing(from, at + 4) + 256 * (Trailing(from, at + 5) +
        256 * (Trailing(from, at + 6) + 256 * Trailing(from, at + 7)))))));
    }

    // How many magic bytes are right in a header whose other fields are, and which a zero follows.
    axiomatic TrailingHeaders {
      logic integer MagicBytesRight(integer from, integer at) =
        Trailing(from, at + 4) > 1 || LzipDictionary(Trailing(from, at + 5)) == 0 ||
        Trailing(from, at + 6) != 0 ? 0 :
        (Trailing(from, at) == 'L' ? 1 : 0) + (Trailing(from, at + 1) == 'Z' ? 1 : 0) +
        (Trailing(from, at + 2) == 'I' ? 1 : 0) + (Trailing(from, at + 3) == 'P' ? 1 : 0);
    }

    // A member that is not empty could have these sizes.
    logic boolean AreBelievable(integer data, integer member) =
      0 < data <= VliMax && 36 <= member && data / 8192 <= member && (member - 36) / 16 <= data;

    // Whether the bytes before end show a member. The last header among them is at the offset `header`.
    axiomatic TrailingMembers {
      logic boolean ShowsMember(integer from, integer header, integer end) =
        end == from + 7 && MagicBytesRight(from, from) >= 2 ||
        TrailingLe64(from, end - 8) == end - header &&
          AreBelievable(TrailingLe64(from, end - 16), end - header);
    }
*/

#endif
