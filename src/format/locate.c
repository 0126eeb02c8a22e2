#include "format/locate.h"

/* No encoder makes data this many times larger, beyond a member's fixed cost. */
#define INFLATION_MAX 16U

bool vlz_locate_could_yield(uint64_t size, uint64_t decoded_size)
{
    const bool could = decoded_size <= VLI_MAX && decoded_size / EXPANSION_MAX <= size;
    ENSURES(decides,
            could == (decoded_size <= VLI_MAX && (size > VLI_MAX / EXPANSION_MAX ||
                                                  decoded_size < (size + 1) * EXPANSION_MAX)),
            size, decoded_size);
    return could;
}

uint64_t vlz_locate_index(uint64_t footer, uint64_t index_size)
{
    REQUIRES(in_63_bits, footer <= VLI_MAX, footer);

    const bool fits = index_size <= footer && footer - index_size >= XZ_HEADER_SIZE;
    const uint64_t index = fits ? footer - index_size : VLZ_UNKNOWN;
    ENSURES(placed, index == VLZ_UNKNOWN || (index >= XZ_HEADER_SIZE && index <= footer), index,
            footer);
    return index;
}

uint64_t vlz_locate_stream(uint64_t index, uint64_t blocks_size)
{
    REQUIRES(in_63_bits, index <= VLI_MAX, index);

    const uint64_t blocks = vlz_locate_index(index, blocks_size);
    const uint64_t stream = blocks != VLZ_UNKNOWN ? blocks - XZ_HEADER_SIZE : VLZ_UNKNOWN;
    ENSURES(placed, stream == VLZ_UNKNOWN || stream + XZ_HEADER_SIZE + blocks_size == index, stream,
            index);
    return stream;
}

uint64_t vlz_locate_member(uint64_t end, struct lzip_trailer trailer)
{
    REQUIRES(in_63_bits, end <= VLI_MAX, end);

    const uint64_t size = trailer.member_size;
    if (size < LZIP_MEMBER_MIN || size > end || !vlz_locate_could_yield(size, trailer.data_size))
        return VLZ_UNKNOWN;
    /* This refuses a data size that has been zeroed. */
    if ((size - LZIP_MEMBER_MIN) / INFLATION_MAX > trailer.data_size)
        return VLZ_UNKNOWN;
    const uint64_t start = end - size;
    ENSURES(placed, start + size == end && size >= LZIP_MEMBER_MIN, start, size, end);
    ENSURES(believable, trailer.data_size / EXPANSION_MAX <= size, trailer.data_size, size);
    return start;
}

struct fault vlz_locate_compare(struct index_record record, uint64_t overhead,
                                uint64_t compressed_size, uint64_t decoded_size)
{
    if (record.unpadded_size <= overhead)
        return fault_at(VLZ_ERROR_INDEX_RECORD, 0);
    const uint64_t data_size = record.unpadded_size - overhead;
    if (compressed_size != VLZ_UNKNOWN && compressed_size != data_size)
        return fault_values(VLZ_ERROR_INDEX_COMPRESSED, 0, data_size, compressed_size);
    if (decoded_size != VLZ_UNKNOWN && decoded_size != record.decoded_size)
        return fault_values(VLZ_ERROR_INDEX_DECODED, 0, record.decoded_size, decoded_size);
    ENSURES(has_data, overhead < record.unpadded_size, overhead, record.unpadded_size);
    ENSURES(agrees, compressed_size == VLZ_UNKNOWN || compressed_size == data_size, compressed_size,
            data_size);
    return fault_none();
}
