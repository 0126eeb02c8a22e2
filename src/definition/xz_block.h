/* The header of an .xz block. The sections are those of "The .xz File Format". */
#ifndef VLZ_DEFINITION_XZ_BLOCK_H
#define VLZ_DEFINITION_XZ_BLOCK_H

#include "definition/block.h"
#include "definition/fields.h"

/*@ // In all that follows, the header's fields must lie before end, where its CRC32 starts.
    logic Part IntegerVerdict(integer at, integer end) =
      VliEnd(at) > end ? Ended(VLZ_ERROR_BLOCK_HEADER_SHORT, at) :
      !IsVli(at) ? Ended(VLZ_ERROR_INTEGER, at) : Sound;

    // 5.3: the properties of each filter, which have that size.
    logic integer Lzma2Id = 0x21;

    logic integer Alignment(integer id) =
      id == VLZ_FILTER_IA64 ? 16 : id == VLZ_FILTER_ARM_THUMB || id == VLZ_FILTER_RISCV ? 2 :
      VLZ_FILTER_POWERPC <= id <= VLZ_FILTER_ARM64 ? 4 : 1;

    axiomatic FilterProperties {
      logic boolean AreProperties(integer id, integer at, integer size) =
        id == Lzma2Id ? size == 1 && File(at) <= 40 :
        id == VLZ_FILTER_DELTA ? size == 1 : size == 0 || size == 4 && Le32(at) % Alignment(id) == 0;

      logic integer Lzma2Dictionary(integer code) =
        code == 40 ? 0xFFFFFFFF : (2 + code % 2) << (code / 2 + 11);

      // The dictionary's size, the distance, or the start offset.
      logic integer Parameter(integer id, integer at, integer size) =
        id == Lzma2Id ? Lzma2Dictionary(File(at)) :
        id == VLZ_FILTER_DELTA ? File(at) + 1 : size == 0 ? 0 : Le32(at);
    }

    // 3.1.5: Filter Flags are an ID, the size of the properties, and those. LZMA2 comes last.
    axiomatic FilterFlags {
      logic integer FilterEnd(integer at) = VliEnd(VliEnd(at)) + Vli(VliEnd(at));
      logic integer FilterParameter(integer at) = Parameter(Vli(at), VliEnd(VliEnd(at)), Vli(VliEnd(at)));

      logic Part FilterVerdict(integer at, integer end, boolean is_last) =
        \let id = Vli(at); \let size_at = VliEnd(at);
        Else(IntegerVerdict(at, end), Else(IntegerVerdict(size_at, end),
          FilterEnd(at) > end ? Ended(VLZ_ERROR_BLOCK_HEADER_SHORT, size_at) :
          id != Lzma2Id && (id < VLZ_FILTER_DELTA || id > VLZ_FILTER_RISCV)
            ? Ended(VLZ_ERROR_FILTER_UNKNOWN, at) :
          (is_last ? id != Lzma2Id : id == Lzma2Id) ? Ended(VLZ_ERROR_FILTER_ORDER, at) :
          !AreProperties(id, VliEnd(size_at), Vli(size_at))
            ? Ended(VLZ_ERROR_FILTER_PROPERTIES, size_at) : Sound));
    }

    // The list has count filters and then LZMA2. 3.1.6: Header Padding follows it.
    axiomatic FilterLists {
      logic integer FilterAt(integer at, integer place);
      logic Part FiltersVerdict(integer at, integer end, integer count);

      axiom filter_at: \forall integer at, place;
        FilterAt(at, place) == (place <= 0 ? at : FilterEnd(FilterAt(at, place - 1)));

      axiom filters_verdict: \forall integer at, end, count; FiltersVerdict(at, end, count) ==
        (count > 0 ? Else(FilterVerdict(at, end, \false), FiltersVerdict(FilterEnd(at), end, count - 1))
                   : Else(FilterVerdict(at, end, \true), ZerosEnd(FilterEnd(at), end) < end
                       ? Ended(VLZ_ERROR_BLOCK_HEADER_PADDING, ZerosEnd(FilterEnd(at), end)) : Sound));
    }

    axiomatic FilterChains {
      logic Chain ChainAt(integer at, integer count) =
        \let second = FilterEnd(at); \let third = FilterEnd(second);
        ChainOf(count, Vli(at), FilterParameter(at), Vli(second), FilterParameter(second),
                Vli(third), FilterParameter(third));
    }

    // 3.1.1 to 3.1.4: Block Header Size, Block Flags, Compressed Size and Uncompressed Size.
    logic integer BlockHeaderSize(integer at) = (File(at) + 1) * 4;
    logic integer FilterCount(integer at) = File(at + 1) % 4; // Before LZMA2.
    logic boolean HasReservedFlags(integer at) = File(at + 1) / 4 % 16 != 0;
    logic boolean HasCompressedSize(integer at) = File(at + 1) / 0x40 % 2 != 0;
    logic boolean HasDecodedSize(integer at) = File(at + 1) / 0x80 != 0;

    logic integer DecodedSizeAt(integer at) = HasCompressedSize(at) ? VliEnd(at + 2) : at + 2;
    logic integer FiltersAt(integer at) =
      HasDecodedSize(at) ? VliEnd(DecodedSizeAt(at)) : DecodedSizeAt(at);

    // 4.3.1: the greatest size of a block, but for its padding.
    logic integer UnpaddedMax = VliMax - 3;

    axiomatic BlockHeaders {
      // 3.1.7: the CRC32 is verified first.
      logic Part BlockHeaderVerdict(integer at, integer check) =
        \let end = at + BlockHeaderSize(at) - 4;
        Le32(end) != Crc32(Span(at, end)) ? Ended(VLZ_ERROR_BLOCK_HEADER_CRC, end) :
        HasReservedFlags(at) ? Ended(VLZ_ERROR_BLOCK_FLAGS, at + 1) :
        Else(!HasCompressedSize(at) ? Sound : Else(IntegerVerdict(at + 2, end),
               Vli(at + 2) == 0 || BlockHeaderSize(at) + Vli(at + 2) + CheckSize(check) > UnpaddedMax
                 ? Ended(VLZ_ERROR_BLOCK_SIZE_FIELD, at + 2) : Sound),
        Else(!HasDecodedSize(at) ? Sound : IntegerVerdict(DecodedSizeAt(at), end),
             FiltersVerdict(FiltersAt(at), end, FilterCount(at))));

      // The block that a sound header describes.
      logic Block HeaderBlock(integer at) =
        Lzma2Block(at + BlockHeaderSize(at), FilterParameter(FilterAt(FiltersAt(at), FilterCount(at))), 0,
                   ChainAt(FiltersAt(at), FilterCount(at)),
                   HasCompressedSize(at) ? Vli(at + 2) : VLZ_UNKNOWN,
                   HasDecodedSize(at) ? Vli(DecodedSizeAt(at)) : VLZ_UNKNOWN);
    }
*/

#endif
