/* A file of each format, which holds the one byte 'v', with its true parameters. Offsets count from
 * its payload. checks/proof/trusted/witnesses.py sees that some choice of the constants meets each. */
#ifndef VLZ_DECODER_WITNESS_MODEL_FILES_H
#define VLZ_DECODER_WITNESS_MODEL_FILES_H

#include "decoder/public.h"

// clang-format off
#define BYTE(at, a) AnyInput(at) == a
#define BYTES_4(at, a, b, c, d) BYTE(at, a) && BYTE(at + 1, b) && BYTE(at + 2, c) && BYTE(at + 3, d)
#define BYTES_8(at, a, b, c, d, e, f, g, h) BYTES_4(at, a, b, c, d) && BYTES_4(at + 4, e, f, g, h)
#define PLAIN_PAYLOAD InputEnds && !IsFiltered && PresetSize == 0 && \
    StatedCompressed == VLZ_UNKNOWN && StatedDecoded == VLZ_UNKNOWN
#define USUAL_LZMA1 !IsLzma2 && StatedLc == 3 && StatedLp == 0 && StatedPb == 2 && \
    StatedSize == -1 && StatedMarker
// clang-format on

/*@ axiomatic Witnesses {
      predicate IsXzWitness =
        Format == VLZ_FORMAT_XZ && PLAIN_PAYLOAD && IsLzma2 && Dictionary == 4096 && Check == 1 &&
        BlockHeaderSize == 12 &&
        BYTES_8(-24, 0xFD, 0x37, 0x7A, 0x58, 0x5A, 0x00, 0x00, 0x01) &&
        BYTES_8(-16, 0x69, 0x22, 0xDE, 0x36, 0x02, 0x00, 0x21, 0x01) &&
        BYTES_8(-8, 0x00, 0x00, 0x00, 0x00, 0x37, 0x27, 0x97, 0xD6) &&
        BYTES_8(0, 0x01, 0x00, 0x00, 0x76, 0x00, 0x00, 0x00, 0x00) &&
        BYTES_8(8, 0x84, 0x3B, 0x64, 0x6B, 0x00, 0x01, 0x15, 0x01) &&
        BYTES_8(16, 0xA9, 0x63, 0x34, 0x60, 0x90, 0x42, 0x99, 0x0D) &&
        BYTES_8(24, 0x01, 0x00, 0x00, 0x00, 0x00, 0x01, 0x59, 0x5A);

      predicate IsLzmaWitness =
        Format == VLZ_FORMAT_LZMA && PLAIN_PAYLOAD && USUAL_LZMA1 && Dictionary == 4096 && Check == 0 &&
        BYTES_8(-13, 0x5D, 0x00, 0x10, 0x00, 0x00, 0xFF, 0xFF, 0xFF) &&
        BYTES_8(-5, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00, 0x3B, 0x41) &&
        BYTES_8(3, 0xFB, 0xFF, 0xFF, 0xFF, 0xE0, 0x00, 0x00, 0x00);

      predicate IsLzipWitness =
        Format == VLZ_FORMAT_LZIP && PLAIN_PAYLOAD && USUAL_LZMA1 && Dictionary == 4096 && Check == 1 &&
        BYTES_8(-6, 0x4C, 0x5A, 0x49, 0x50, 0x01, 0x0C, 0x00, 0x3B) &&
        BYTES_8(2, 0x41, 0xFB, 0xFF, 0xFF, 0xFF, 0xE0, 0x00, 0x00) &&
        BYTES_8(10, 0x00, 0x84, 0x3B, 0x64, 0x6B, 0x01, 0x00, 0x00) &&
        BYTES_8(18, 0x00, 0x00, 0x00, 0x00, 0x00, 0x25, 0x00, 0x00) &&
        BYTES_4(26, 0x00, 0x00, 0x00, 0x00) && BYTE(30, 0x00);

      predicate IsRawLzma1Witness =
        Format == VLZ_FORMAT_RAW_LZMA1 && PLAIN_PAYLOAD && USUAL_LZMA1 && Dictionary == 0x800000 &&
        Check == 0 &&
        BYTES_8(0, 0x00, 0x3B, 0x41, 0xFB, 0xFF, 0xFF, 0xFF, 0xE0) &&
        BYTE(8, 0x00) && BYTE(9, 0x00) && BYTE(10, 0x00);

      predicate IsRawLzma2Witness =
        Format == VLZ_FORMAT_RAW_LZMA2 && PLAIN_PAYLOAD && IsLzma2 && Dictionary == 0x800000 &&
        Check == 0 &&
        BYTES_4(0, 0x01, 0x00, 0x00, 0x76) && BYTE(4, 0x00);
    }

    // The format that the caller asks for, the size of the file, and where its payload starts.
    axiomatic WitnessFiles {
      predicate is_witness(integer format, integer size, integer start) =
        IsXzWitness && format == VLZ_FORMAT_AUTO && size == 56 && start == 24 ||
        IsLzmaWitness && format == VLZ_FORMAT_AUTO && size == 24 && start == 13 ||
        IsLzipWitness && format == VLZ_FORMAT_AUTO && size == 37 && start == 6 ||
        IsRawLzma1Witness && format == VLZ_FORMAT_RAW_LZMA1 && size == 11 && start == 0 ||
        IsRawLzma2Witness && format == VLZ_FORMAT_RAW_LZMA2 && size == 5 && start == 0;
    }

    // It uses no predicate of the theorems, so that a slip in one of those cannot make it empty.
    predicate holds_witness{L}(vlz_input *input, integer format, integer start) =
      is_witness(format, input->size, start) && input->pos == 0 &&
      \forall integer i; 0 <= i < input->size ==> input->bytes[i] == In(i - start);

    lemma no_size_flags: cases: \forall integer flags;
      0 <= flags < 4 ==> (flags & 0x40) == 0 && (flags & 0x80) == 0;

    lemma xz_is_read: Witnesses: no_size_flags: BlockHeaders: Integers: FilterEnds:
      Lzma2Dictionaries: Histories: products:
      IsXzWitness ==> reads_xz(VLZ_FORMAT_AUTO) && HeaderSize == 24;

    lemma lzma_is_read: Witnesses: LzmaHeaders: Histories:
      IsLzmaWitness ==> reads_lzma(VLZ_FORMAT_AUTO);

    lemma lzip_is_read: Witnesses: LzipHeaders: LzipDictionaries: Histories:
      IsLzipWitness ==> reads_lzip(VLZ_FORMAT_AUTO);

    lemma first_is_stored: Witnesses: Ends: HeaderEnds: ChunkEnds: Chunks: Headers: Positions:
      IsXzWitness || IsRawLzma2Witness ==> Verdict(0) == VLZ_OK;

    lemma first_is_literal: Witnesses: Ends: HeaderEnds: ChunkEnds: LzmaEnds: Chunks: Headers:
      Positions: Output: Symbols: Literals: LzmaState: RangeCoder: products:
      IsLzmaWitness || IsLzipWitness || IsRawLzma1Witness ==> Verdict(0) == VLZ_OK;

    lemma first_is_not_passed: Passing: Acceptance:
      PresetSize == 0 && Verdict(0) == VLZ_OK ==> !passed(0);

    lemma witness_meets_guards: Witnesses: WitnessFiles: xz_is_read: lzma_is_read: lzip_is_read:
      first_is_stored: first_is_literal: first_is_not_passed: \forall integer format, size, start;
      is_witness(format, size, start) ==>
        size <= 56 && PLAIN_PAYLOAD && !passed(0) && Check != CheckSha256 &&
        (format == VLZ_FORMAT_AUTO ? reads_header(format) && start == HeaderSize
          : format == Format && IsRaw && start == 0 && Check == 0 && Dictionary == 0x800000 &&
            (format == VLZ_FORMAT_RAW_LZMA2 ? IsLzma2 : USUAL_LZMA1));
*/

#endif
