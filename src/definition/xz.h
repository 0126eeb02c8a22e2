/* One .xz stream. The sections are those of "The .xz File Format". Each equation reads the field at
 * the offset `at`, and names what comes next. `check` is the ID of the stream's kind of check. */
#ifndef VLZ_DEFINITION_XZ_H
#define VLZ_DEFINITION_XZ_H

#include "definition/xz_block.h"
#include "definition/xz_records.h"

/*@ // 2.1.1.1: Header Magic Bytes.
    logic integer XzMagic(integer i) =
      i == 0 ? 0xFD : i == 1 ? '7' : i == 2 ? 'z' : i == 3 ? 'X' : i == 4 ? 'Z' : 0;

    logic boolean HasXzMagic(integer at) =
      File(at) == XzMagic(0) && File(at + 1) == XzMagic(1) && File(at + 2) == XzMagic(2) &&
      File(at + 3) == XzMagic(3) && File(at + 4) == XzMagic(4) && File(at + 5) == XzMagic(5);

    // 2.1.1.2: Stream Flags are twelve reserved bits, and the check's ID.
    logic Part FlagsVerdict(integer at) =
      File(at) != 0 || File(at + 1) > 15 ? Ended(VLZ_ERROR_STREAM_FLAGS, at) : Sound;

    // 2.1.1: Stream Header.
    axiomatic StreamHeaders {
      logic Part StreamHeaderVerdict(integer at) =
        !HasXzMagic(at) ? Ended(VLZ_ERROR_FORMAT, at) :
        Le32(at + 8) != Crc32(Span(at + 6, at + 8)) ? Ended(VLZ_ERROR_STREAM_HEADER_CRC, at + 8) :
        FlagsVerdict(at + 6);
    }

    // 2.1.2: Stream Footer.
    axiomatic StreamFooters {
      logic Part StreamFooterVerdict(integer at) =
        File(at + 10) != 'Y' || File(at + 11) != 'Z' ? Ended(VLZ_ERROR_FOOTER_MAGIC, at + 10) :
        Le32(at) != Crc32(Span(at + 4, at + 10)) ? Ended(VLZ_ERROR_FOOTER_CRC, at) :
        FlagsVerdict(at + 8);
    }

    // An index, with what it and the footer must agree with.
    axiomatic Indexes {
      type Index;
      logic Index IndexAt(integer start, integer check, Records blocks);

      logic integer IndexStart(Index x);
      logic integer IndexCheck(Index x);
      logic Records IndexBlocks(Index x);

      axiom index_at: \forall integer s, c, Records r; IndexStart(IndexAt(s, c, r)) == s &&
        IndexCheck(IndexAt(s, c, r)) == c && IndexBlocks(IndexAt(s, c, r)) == r;
    }

    logic Part IndexIntegerVerdict(integer at) =
      VliEnd(at) > FileSize ? Truncated : !IsVli(at) ? Ended(VLZ_ERROR_INTEGER, at) : Sound;

    logic integer Padded(integer size) = (size + 3) / 4 * 4;

    axiomatic XzStreams {
      logic Part XzStream(integer at);
      logic Part XzBlock(integer at, integer check, Records blocks);
      logic Sequel XzSequel(integer check, integer overhead, Records blocks); // Of the header and the check.
      logic Part XzBlockPadding(integer at, integer size, Block b, integer check, Records blocks);
      logic Part XzCheck(integer at, Block b, integer check, Records blocks);
      logic Part XzIndex(Index x);
      // That many records are left. Those before are listed, and their blocks have the size `padded`.
      logic Part XzUnpaddedSize(Index x, integer at, integer left, integer padded, Records listed);
      logic Part XzDecodedSize(Index x, integer at, integer left, integer padded, integer unpadded,
                               Records listed);
      logic Part XzIndexPadding(Index x, integer at, Records listed);
      logic Part XzIndexCrc(Index x, integer at, Records listed);
      logic Part XzFooter(integer at, integer index_size, integer check);

      // 2.1: a stream is a header, any number of blocks, an index and a footer.
      axiom xz_stream: \forall integer at; XzStream(at) ==
        (at + 12 > FileSize ? Truncated :
         Else(StreamHeaderVerdict(at), XzBlock(at + 12, File(at + 7), NoRecords)));

      // 3: a block is a header and its data. 4.1: a zero in its place is the Index Indicator.
      axiom xz_block: \forall integer at, check, Records blocks; XzBlock(at, check, blocks) ==
        (at >= FileSize ? Truncated :
         File(at) == 0 ? XzIndex(IndexAt(at, check, blocks)) :
         at + BlockHeaderSize(at) > FileSize ? Truncated :
         Else(BlockHeaderVerdict(at, check),
              Data(HeaderBlock(at), XzSequel(check, BlockHeaderSize(at) + CheckSize(check), blocks))));

      axiom after_xz_block: \forall Block b, integer check, overhead, Records blocks;
        AfterBlock(b, XzSequel(check, overhead, blocks)) ==
          (\let size = BlockEnd(b) - BlockStart(b);
           XzBlockPadding(BlockEnd(b), Padded(size) - size, b, check,
                          Recorded(blocks, overhead + size, DecodedSize(b))));

      // 3.3: Block Padding.
      axiom xz_block_padding: \forall integer at, size, check, Block b, Records blocks;
        XzBlockPadding(at, size, b, check, blocks) ==
          (at + size > FileSize ? Truncated :
           ZerosEnd(at, at + size) < at + size ? Ended(VLZ_ERROR_BLOCK_PADDING, ZerosEnd(at, at + size)) :
           XzCheck(at + size, b, check, blocks));

      // 3.4: Check.
      axiom xz_check: \forall integer at, check, Block b, Records blocks; XzCheck(at, b, check, blocks) ==
        (at + CheckSize(check) > FileSize ? Truncated :
         !CheckHolds(b, check, at) ? Ended(VLZ_ERROR_CHECK, at) :
         XzBlock(at + CheckSize(check), check, blocks));

      // 4.2: Number of Records.
      axiom xz_index: \forall Index x; XzIndex(x) ==
        (\let at = IndexStart(x) + 1;
         Else(IndexIntegerVerdict(at),
           Vli(at) != Count(IndexBlocks(x)) ? Ended(VLZ_ERROR_INDEX_COUNT, at) :
           XzUnpaddedSize(x, VliEnd(at), Vli(at), 0, NoRecords)));

      // 4.3.1: Unpadded Size.
      axiom xz_unpadded_size: \forall Index x, integer at, left, padded, Records listed;
        XzUnpaddedSize(x, at, left, padded, listed) ==
          (left <= 0 ? XzIndexPadding(x, at, listed) :
           IsFault(IndexIntegerVerdict(at)) ? IndexIntegerVerdict(at) :
           Vli(at) < 5 || padded + Padded(Vli(at)) > UnpaddedMax ? Ended(VLZ_ERROR_INDEX_RECORD, at) :
           XzDecodedSize(x, VliEnd(at), left, padded + Padded(Vli(at)), Vli(at), listed));

      // 4.3.2: Uncompressed Size.
      axiom xz_decoded_size: \forall Index x, integer at, left, padded, unpadded, Records listed;
        XzDecodedSize(x, at, left, padded, unpadded, listed) ==
          (IsFault(IndexIntegerVerdict(at)) ? IndexIntegerVerdict(at) :
           DecodedSum(listed) + Vli(at) > VliMax ? Ended(VLZ_ERROR_INDEX_RECORD, at) :
           XzUnpaddedSize(x, VliEnd(at), left - 1, padded, Recorded(listed, unpadded, Vli(at))));

      // 4.4: Index Padding.
      axiom xz_index_padding: \forall Index x, integer at, Records listed; XzIndexPadding(x, at, listed) ==
        ((at - IndexStart(x)) % 4 == 0 ? XzIndexCrc(x, at, listed) :
         at >= FileSize ? Truncated :
         File(at) != 0 ? Ended(VLZ_ERROR_INDEX_PADDING, at) : XzIndexPadding(x, at + 1, listed));

      // 4.5: CRC32. The records are compared after it, so that a damaged index is called that.
      axiom xz_index_crc: \forall Index x, integer at, Records listed; XzIndexCrc(x, at, listed) ==
        (at + 4 > FileSize ? Truncated :
         Le32(at) != Crc32(Span(IndexStart(x), at)) ? Ended(VLZ_ERROR_INDEX_CRC, at) :
         Else(RecordsVerdict(listed, IndexBlocks(x), IndexStart(x)),
              XzFooter(at + 4, at + 4 - IndexStart(x), IndexCheck(x))));

      // 2.1.2.2 and 2.1.2.3: the footer's Backward Size and Stream Flags.
      axiom xz_footer: \forall integer at, index_size, check; XzFooter(at, index_size, check) ==
        (at + 12 > FileSize ? Truncated :
         Else(StreamFooterVerdict(at),
           (Le32(at + 4) + 1) * 4 != index_size ? Ended(VLZ_ERROR_BACKWARD_SIZE, at + 4) :
           File(at + 9) != check ? Ended(VLZ_ERROR_FOOTER_FLAGS, at + 8) : Ended(VLZ_END, at + 12)));
    }
*/

#endif
