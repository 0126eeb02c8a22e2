#include "format/locate.h"

/* No encoder makes data this many times larger, beyond a member's fixed cost. */
#define INFLATION_MAX 16U

bool vlz_locate_could_yield(uint64_t size, uint64_t decoded_size)
{
    return decoded_size <= VLI_MAX && decoded_size / EXPANSION_MAX <= size;
}

uint64_t vlz_locate_index(uint64_t footer, uint64_t index_size)
{
    const bool fits = index_size <= footer && footer - index_size >= XZ_HEADER_SIZE;
    return fits ? footer - index_size : VLZ_UNKNOWN;
}

uint64_t vlz_locate_stream(uint64_t index, uint64_t blocks_size)
{
    const uint64_t blocks = vlz_locate_index(index, blocks_size);
    return blocks != VLZ_UNKNOWN ? blocks - XZ_HEADER_SIZE : VLZ_UNKNOWN;
}

uint64_t vlz_locate_member(uint64_t end, struct lzip_trailer trailer)
{
    const uint64_t size = trailer.member_size;
    if (size < LZIP_MEMBER_MIN || size > end || !vlz_locate_could_yield(size, trailer.data_size))
        return VLZ_UNKNOWN;
    /* This refuses a data size that has been zeroed. */
    if ((size - LZIP_MEMBER_MIN) / INFLATION_MAX > trailer.data_size)
        return VLZ_UNKNOWN;
    return end - size;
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
    return fault_none();
}
