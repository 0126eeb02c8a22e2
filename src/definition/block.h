/* A block: one payload, with the filters and the sizes that its header states. The data of an .lz
 * member, of an .lzma stream and of a raw stream counts as a block too. */
#ifndef VLZ_DEFINITION_BLOCK_H
#define VLZ_DEFINITION_BLOCK_H

#include "definition/check.h"
#include "definition/options.h"
#include "definition/part.h"
#include "definition/verdict.h"
#include "vlz/types.h"

/*@ // The filters that come before LZMA, in the encoder's order.
    axiomatic Chains {
      type Chain;
      logic Chain Unfiltered;
      logic Chain Chained(integer id, integer parameter, Chain rest);

      logic boolean IsFiltered(Chain f);

      axiom unfiltered: IsFiltered(Unfiltered) == \false;
      axiom chained: \forall integer id, parameter, Chain rest;
        IsFiltered(Chained(id, parameter, rest)) == \true;
    }

    // The first count of three filters, each with its parameter.
    logic Chain ChainOf(integer count, integer a, integer pa, integer b, integer pb, integer c, integer pc) =
      count <= 0 ? Unfiltered : Chained(a, pa,
      count <= 1 ? Unfiltered : Chained(b, pb,
      count <= 2 ? Unfiltered : Chained(c, pc, Unfiltered)));

    // How far back a match may reach. As in xz, that is at least 4 KiB, and a multiple of 16.
    axiomatic Histories {
      logic integer History(integer dictionary, integer decoded, integer preset) =
        \let wanted = \max(4096, \min(dictionary, decoded + preset));
        wanted > 0xFFFFFFF0 ? wanted : (wanted + 15) / 16 * 16;
    }

    // A size that is not stated is VLZ_UNKNOWN, which is 2^64 - 1.
    axiomatic Blocks {
      logic Block Lzma2Block(integer start, integer dictionary, integer preset, Chain f,
                             integer compressed, integer decoded);
      logic Block Lzma1Block(integer start, integer dictionary, integer preset, Chain f,
                             integer compressed, integer decoded,
                             integer lc, integer lp, integer pb, boolean marker);

      logic Payload PayloadOf(Block b);
      logic Chain Filters(Block b);
      logic integer StatedCompressed(Block b);
      logic integer StatedDecoded(Block b);

      axiom lzma2_block: \forall integer s, d, h, c, n, Chain f;
        PayloadOf(Lzma2Block(s, d, h, f, c, n)) ==
          Lzma2(s, \min(s + c, FileSize), History(d, n, h), \min(h, History(d, n, h))) &&
        Filters(Lzma2Block(s, d, h, f, c, n)) == f &&
        StatedCompressed(Lzma2Block(s, d, h, f, c, n)) == c &&
        StatedDecoded(Lzma2Block(s, d, h, f, c, n)) == n;

      axiom lzma1_block: \forall integer s, d, h, c, n, lc, lp, pb, Chain f, boolean m;
        PayloadOf(Lzma1Block(s, d, h, f, c, n, lc, lp, pb, m)) ==
          Lzma1(s, \min(s + c, FileSize), History(d, n, h), \min(h, History(d, n, h)),
                lc, lp, pb, n == VLZ_UNKNOWN ? -1 : n, m) &&
        Filters(Lzma1Block(s, d, h, f, c, n, lc, lp, pb, m)) == f &&
        StatedCompressed(Lzma1Block(s, d, h, f, c, n, lc, lp, pb, m)) == c &&
        StatedDecoded(Lzma1Block(s, d, h, f, c, n, lc, lp, pb, m)) == n;
    }

    logic integer BlockStart(Block b) = Start(PayloadOf(b));

    // Sound if the payload has another byte after its first count.
    axiomatic Stops {
      logic Part Stop(Block b, integer count) =
        \let q = PayloadOf(b); \let n = PresetSize(q) + count;
        Needs(q, n) > InputEnd(q)
          ? (InputEnd(q) == Start(q) + StatedCompressed(b) ? Ended(VLZ_ERROR_COMPRESSED_OVERRUN, Start(q))
                                                           : Truncated) :
        Verdict(q, n) == VLZ_END ? Ended(VLZ_END, Needs(q, n)) :
        Verdict(q, n) != VLZ_OK ? Ended(Verdict(q, n), (uint64_t)(Needs(q, n) - 1)) :
        count >= StatedDecoded(b) ? Ended(VLZ_ERROR_DECODED_OVERRUN, Start(q)) : Sound;
    }

    axiomatic DecodedSizes {
      logic integer FirstStop(Block b, integer count);

      axiom first_stop: \forall Block b, integer count;
        FirstStop(b, count) == (IsFault(Stop(b, count)) ? count : FirstStop(b, count + 1));
    }

    // How many bytes the payload has, before its end or its fault.
    logic integer DecodedSize(Block b) = FirstStop(b, 0);
    logic Part PayloadVerdict(Block b) = Stop(b, DecodedSize(b));

    // A payload that ends must have the stated sizes.
    axiomatic BlockVerdicts {
      logic Part BlockVerdict(Block b) =
        \let end = PayloadVerdict(b);
        Status(end) != VLZ_END ? end :
        StatedCompressed(b) != VLZ_UNKNOWN && StatedCompressed(b) != Offset(end) - BlockStart(b)
          ? Ended(VLZ_ERROR_COMPRESSED_UNDERRUN, BlockStart(b)) :
        StatedDecoded(b) != VLZ_UNKNOWN && StatedDecoded(b) != DecodedSize(b)
          ? Ended(VLZ_ERROR_DECODED_UNDERRUN, BlockStart(b)) : end;
    }

    logic integer BlockEnd(Block b) = Offset(BlockVerdict(b));

    // The filters have no definition. These stand for what they make of the payload's bytes, and
    // for how many of the last may be half an instruction, so that they do not come out before a
    // fault.
    axiomatic Filtering {
      logic integer Filtered(Block b, integer position);
      logic integer Undecided(Block b);
    }

    logic integer OutputSize(Block b) = DecodedSize(b) -
      (IsFiltered(Filters(b)) && Status(PayloadVerdict(b)) != VLZ_END ? Undecided(b) : 0);

    axiomatic BlockOutputs {
      logic integer BlockOut(Block b, integer position) =
        IsFiltered(Filters(b)) ? Filtered(b, position)
                               : Out(PayloadOf(b), PresetSize(PayloadOf(b)) + position);
    }

    // Its first bytes, as a message.
    axiomatic BlockMessages {
      logic message BlockOutput(Block b, integer size);

      axiom block_output: \forall Block b, integer size; BlockOutput(b, size) ==
        (size <= 0 ? Empty : Append(BlockOutput(b, size - 1), BlockOut(b, size - 1)));
    }

    // Whether the check that is stored at that offset is the output's, from its byte i on.
    axiomatic StoredChecks {
      logic boolean IsCheckOf(Block b, integer check, integer at, integer i);

      axiom is_check_of: \forall Block b, integer check, at, i; IsCheckOf(b, check, at, i) ==
        (i >= CheckSize(check) ? \true :
         File(at + i) != CheckByte(check, BlockOutput(b, DecodedSize(b)), i) ? \false :
         IsCheckOf(b, check, at, i + 1));
    }

    logic boolean CheckHolds(Block b, integer check, integer at) =
      IgnoresCheck || !IsComputed(check) || IsCheckOf(b, check, at, 0);
*/

#endif
