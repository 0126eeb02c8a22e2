/* A whole file: its first stream, what may follow a stream, and the bytes and the verdict of it all. */
#ifndef VLZ_DEFINITION_FILE_H
#define VLZ_DEFINITION_FILE_H

#include "definition/detection.h"

/*@ logic Part Garbage(integer at) = Ended(IgnoresTrailing ? VLZ_END : VLZ_ERROR_TRAILING_GARBAGE, at);

    // Setting up probabilities takes time, so the later .lzma streams are allowed only so many.
    axiomatic Allowances {
      logic integer ProbsAfter(integer probs, integer at) =
        (uint64_t)(probs + 1847 + (768 << (File(at) % 9 + File(at) / 9 % 5)));
    }

    logic boolean AreTooMany(integer probs, integer offset) =
      probs > 1 << 28 && (probs - (1 << 28)) / 1024 > offset;

    axiomatic Files {
      // The file, from a part of one of its streams on. probs counts those of the later .lzma streams.
      logic Part Onward(integer format, integer probs, Part p);
      logic Sequel InFile(integer format, integer probs, Sequel s);

      logic Part AfterXz(integer end, integer at); // Zeros lie from the stream's end up to at.
      logic Part AfterLzip(integer at);
      logic Part LzipTrailing(integer from, integer header, integer at);
      logic Part AfterLzma(integer at, integer probs);

      axiom onward: \forall integer format, probs, Part p; Onward(format, probs, p) ==
        (Status(p) == VLZ_OK ? Data(BlockOf(p), InFile(format, probs, SequelOf(p))) :
         Status(p) != VLZ_END || SingleStream ? p :
         format == VLZ_FORMAT_XZ ? AfterXz(Offset(p), ZerosEnd(Offset(p), FileSize)) :
         format == VLZ_FORMAT_LZIP ? AfterLzip(Offset(p)) :
         format == VLZ_FORMAT_LZMA ? AfterLzma(Offset(p), probs) :
         Offset(p) < FileSize ? Garbage(Offset(p)) : p);

      axiom in_file: \forall Block b, integer format, probs, Sequel s;
        AfterBlock(b, InFile(format, probs, s)) == Onward(format, probs, AfterBlock(b, s));

      // .xz, 2.2: Stream Padding is a multiple of four zeros.
      axiom after_xz: \forall integer end, at; AfterXz(end, at) ==
        (\let is_padded = (at - end) % 4 == 0; \let matched = Matched(VLZ_FORMAT_XZ, at, 0);
         at >= FileSize
           ? (is_padded || IgnoresTrailing ? Ended(VLZ_END, at) : Ended(VLZ_ERROR_STREAM_PADDING, end)) :
         matched == 6
           ? (is_padded ? Onward(VLZ_FORMAT_XZ, 0, XzStream(at)) : Ended(VLZ_ERROR_STREAM_PADDING, end)) :
         at + matched == FileSize && is_padded && !IgnoresTrailing ? Truncated : Garbage(at));

      // .lz: any data may follow the last member.
      axiom after_lzip: \forall integer at; AfterLzip(at) ==
        (\let matched = Matched(VLZ_FORMAT_LZIP, at, 0);
         matched == 4 ? Onward(VLZ_FORMAT_LZIP, 0, LzipMember(at)) :
         at + matched < FileSize && ScansTrailing && !IgnoresTrailing ? LzipTrailing(at, at, at) :
         Ended(VLZ_END, at));

      axiom lzip_trailing: \forall integer from, header, at; LzipTrailing(from, header, at) ==
        (at >= FileSize ? Ended(VLZ_END, from) :
         ShowsMember(from, header, at + 1) ? Ended(VLZ_ERROR_LZIP_MAGIC, from) :
         LzipTrailing(from, MagicBytesRight(from, at - 6) == 4 ? at - 6 : header, at + 1));

      // .lzma: zeros are padding only if trailing data is ignored. A header may start with some.
      axiom after_lzma: \forall integer at, probs; AfterLzma(at, probs) ==
        (at + 16 > FileSize
           ? (\let next = ZerosEnd(at, FileSize);
              next > at && !IgnoresTrailing ? Ended(VLZ_ERROR_LZMA_PADDING, at) :
              next < FileSize ? Garbage(next) : Ended(VLZ_END, next)) :
         IsLaterLzma(at)
           ? (AreTooMany(ProbsAfter(probs, at), at + 16) ? Ended(VLZ_ERROR_LZMA_STREAMS, at)
               : Onward(VLZ_FORMAT_LZMA, ProbsAfter(probs, at), LzmaStream(at))) :
         File(at) != 0 ? Garbage(at) :
         IgnoresTrailing ? AfterLzma(at + 1, probs) : Ended(VLZ_ERROR_LZMA_PADDING, at));
    }

    // The first stream, at that offset. The format may be VLZ_FORMAT_AUTO.
    logic Part Unrecognized(integer at) = Ended(VLZ_ERROR_FORMAT, at);

    logic integer Suspected(integer format, integer at) =
      format != VLZ_FORMAT_AUTO ? format : File(at) == XzMagic(0) ? VLZ_FORMAT_XZ : VLZ_FORMAT_LZIP;

    axiomatic FirstStreams {
      logic Part FirstLzma(integer format, integer at) =
        \let stream = Onward(VLZ_FORMAT_LZMA, 0, LzmaStream(at));
        at + 13 <= FileSize && IsUsualLzma(at) ? stream :
        at + 16 > FileSize ? (format == VLZ_FORMAT_LZMA ? Truncated : Unrecognized(at)) :
        (format == VLZ_FORMAT_LZMA ? File(at + 13) == 0 && ZerosEnd(at, at + 13) < at + 13
                                   : IsPlausibleLzma(at)) ? stream : Unrecognized(at);

      logic Part FirstStream(integer format, integer at) =
        \let f = Suspected(format, at); \let matched = Matched(f, at, 0);
        at >= FileSize ? Unrecognized(at) :
        format == VLZ_FORMAT_LZMA ? FirstLzma(format, at) :
        matched == MagicSize(f) ? Onward(f, 0, f == VLZ_FORMAT_XZ ? XzStream(at) : LzipMember(at)) :
        at + matched == FileSize ? Truncated :
        format == VLZ_FORMAT_AUTO && f == VLZ_FORMAT_LZIP ? FirstLzma(format, at) : Unrecognized(at);
    }

    logic boolean IsRaw(integer format) = format == VLZ_FORMAT_RAW_LZMA1 || format == VLZ_FORMAT_RAW_LZMA2;

    logic Part WholeFile = IsRaw(Format) ? Onward(Format, 0, RawStream) : FirstStream(Format, 0);

    // What a part has at position n of its output: a byte, or else its verdict.
    axiomatic Outcomes {
      logic Part Decoded(integer byte);
      logic integer ByteIn(Part p);

      axiom decoded: \forall integer byte; Status(Decoded(byte)) == VLZ_OK && ByteIn(Decoded(byte)) == byte;

      logic Part Outcome(Part p, integer n);

      axiom outcome: \forall Part p, integer n; Outcome(p, n) ==
        (\let b = BlockOf(p);
         Status(p) != VLZ_OK ? p :
         n < OutputSize(b) ? Decoded(BlockOut(b, n)) :
         Status(BlockVerdict(b)) != VLZ_END ? BlockVerdict(b) :
         Outcome(AfterBlock(b, SequelOf(p)), n - OutputSize(b)));
    }

    // What the file has at position n of its output: Decoded(byte), or else Ended(status, offset).
    axiomatic FileOutcomes {
      logic Part FileOutcome(integer n) = Outcome(WholeFile, n);
    }
*/

#endif
