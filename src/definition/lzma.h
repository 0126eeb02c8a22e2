/* One .lzma stream, as "The .lzma File Format" describes it; and one raw stream, which has no
 * header. */
#ifndef VLZ_DEFINITION_LZMA_H
#define VLZ_DEFINITION_LZMA_H

#include "definition/block.h"
#include "definition/fields.h"

/*@ // 1.1: Properties, Dictionary Size and Uncompressed Size. An end marker may follow a known size.
    logic Part LzmaHeaderVerdict(integer at) = File(at) >= 9 * 5 * 5 ? Ended(VLZ_ERROR_FORMAT, at) : Sound;

    logic Block LzmaBlock(integer at) =
      Lzma1Block(at + 13, Le32(at + 1), 0, Unfiltered, VLZ_UNKNOWN, Le64(at + 5),
                 File(at) % 9, File(at) / 9 % 5, File(at) / 45, \true);

    logic Chain RawFilters =
      ChainOf(RawFilterCount, RawFilter(0), RawParameter(0), RawFilter(1), RawParameter(1),
                                     RawFilter(2), RawParameter(2));

    logic Block RawBlock = Format == VLZ_FORMAT_RAW_LZMA2
      ? Lzma2Block(0, RawDictionary, RawPresetSize, RawFilters, VLZ_UNKNOWN, VLZ_UNKNOWN)
      : Lzma1Block(0, RawDictionary, RawPresetSize, RawFilters,
                   VLZ_UNKNOWN, RawSize, RawLc, RawLp, RawPb, RawMarker);

    axiomatic LzmaStreams {
      logic Part LzmaStream(integer at);
      logic Sequel NoSequel;

      axiom lzma_stream_is: \forall integer at; LzmaStream(at) ==
        (at + 13 > FileSize ? Truncated : Else(LzmaHeaderVerdict(at), Data(LzmaBlock(at), NoSequel)));

      axiom after_last_block: \forall Block b; AfterBlock(b, NoSequel) == Ended(VLZ_END, BlockEnd(b));
    }

    logic Part RawStream = Data(RawBlock, NoSequel);
*/

#endif
