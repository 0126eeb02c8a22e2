/* One .lz member, as "File format" in the lzip manual describes it. */
#ifndef VLZ_DEFINITION_LZIP_H
#define VLZ_DEFINITION_LZIP_H

#include "definition/block.h"
#include "definition/fields.h"

/*@ // ID string.
    logic integer LzipMagic(integer i) = i == 0 ? 'L' : i == 1 ? 'Z' : i == 2 ? 'I' : 'P';

    logic boolean HasLzipMagic(integer at) =
      File(at) == LzipMagic(0) && File(at + 1) == LzipMagic(1) && File(at + 2) == LzipMagic(2) &&
      File(at + 3) == LzipMagic(3);

    // DS, the coded dictionary size: a power of two, less some sixteenths of it. 0 is out of range.
    axiomatic LzipDictionaries {
      logic integer LzipDictionary(integer code) =
        \let size = (16 - code / 32) << (code % 32 - 4);
        12 <= code % 32 <= 29 && size >= 4096 ? size : 0;
    }

    // VN, the version number, comes before DS. Version 0 is older than the manual.
    logic Part LzipVersionVerdict(integer at) =
      !HasLzipMagic(at) ? Ended(VLZ_ERROR_FORMAT, at) :
      File(at + 4) > 1 ? Ended(VLZ_ERROR_LZIP_VERSION, at + 4) : Sound;

    logic Part LzipHeaderVerdict(integer at) = Else(LzipVersionVerdict(at),
      LzipDictionary(File(at + 5)) == 0 ? Ended(VLZ_ERROR_LZIP_DICTIONARY, at + 5) : Sound);

    // The LZMA stream has lc = 3, lp = 0 and pb = 2, and ends with a marker.
    logic Block LzipBlock(integer at) =
      Lzma1Block(at + 6, LzipDictionary(File(at + 5)), 0, Unfiltered, VLZ_UNKNOWN, VLZ_UNKNOWN,
                 3, 0, 2, \true);

    // lzlib's sync flush is a marker whose length is 3. Its manual describes it.
    axiomatic SyncFlushes {
      logic boolean EndsWithSyncFlush(Block b) =
        \let q = PayloadOf(b); \let n = PresetSize(q) + DecodedSize(b);
        !IsLzma2(q) && !StopsAtSize(q, 0, n) && Until(Next(q, n)) == n + 3;
    }

    axiomatic LzipMembers {
      logic Part LzipMember(integer at);
      logic Sequel LzipSequel(integer member); // The offset of its header.
      logic Part LzipTrailer(integer at, Block b, integer member);

      axiom lzip_member: \forall integer at; LzipMember(at) ==
        (at + 5 > FileSize ? Truncated : Else(LzipVersionVerdict(at),
         at + 6 > FileSize ? Truncated : Else(LzipHeaderVerdict(at), Data(LzipBlock(at), LzipSequel(at)))));

      axiom after_lzip_block: \forall Block b, integer member; AfterBlock(b, LzipSequel(member)) ==
        (EndsWithSyncFlush(b) ? Ended(VLZ_ERROR_LZIP_SYNC_FLUSH, BlockEnd(b) - 1)
                              : LzipTrailer(BlockEnd(b), b, member));

      // CRC32, Data size and, but for version 0, Member size.
      axiom lzip_trailer: \forall integer at, member, Block b; LzipTrailer(at, b, member) ==
        (\let is_old = File(member + 4) == 0; \let end = at + (is_old ? 12 : 20);
         end > FileSize ? Truncated :
         !CheckHolds(b, CheckCrc32, at) ? Ended(VLZ_ERROR_CHECK, at) :
         Le64(at + 4) != DecodedSize(b) ? Ended(VLZ_ERROR_LZIP_DATA_SIZE, at + 4) :
         !is_old && Le64(at + 12) != end - member ? Ended(VLZ_ERROR_LZIP_MEMBER_SIZE, at + 12) :
         Ended(VLZ_END, end));
    }
*/

#endif
