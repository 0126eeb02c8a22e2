#include "format/header_scan.h"

#include "format/field.h"
#include "format/lzip_member.h"
#include "format/vli.h"

/* The smallest header that names LZMA2: its size, flags, three bytes of filter, padding and CRC. */
#define BLOCK_HEADER_USEFUL 12
#define BLOCK_CRC_SIZE 4

/* Before its CRC, a block header ends in padding, or in LZMA2's dictionary byte. */
#define DICTIONARY_BYTE_MAX 40

/* All after this is padding: the size, the flags, two sizes of nine bytes, three filters of six, and
 * LZMA2's three. */
#define BLOCK_FIELDS_MAX 41

/* The two cheap tests spare 99 places in 100 of random data their CRC. The third keeps a run of
 * bytes that pass those from costing the CRC of 1 KiB at every other place. */
/*@ requires readable: size > 0 && \valid_read(bytes + (0 .. size - 1));
    terminates \true;
    assigns \nothing;
*/
static inline bool is_block_header(const uint8_t *bytes, size_t size)
{
    const size_t header_size = XZ_BLOCK_HEADER_SIZE(bytes[0]);
    if (header_size < BLOCK_HEADER_USEFUL || header_size > size)
        return false;
    const unsigned reserved_flags = bytes[1] / 4U % 16U;
    if (reserved_flags != 0 || bytes[header_size - BLOCK_CRC_SIZE - 1] > DICTIONARY_BYTE_MAX)
        return false;
    const size_t crc = header_size - BLOCK_CRC_SIZE;
    if (crc > BLOCK_FIELDS_MAX && field_skip_zeros(bytes, BLOCK_FIELDS_MAX, crc) < crc)
        return false;
    return vlz_xz_block_parse(bytes, header_size, VLZ_CHECK_NONE).fault.status == VLZ_OK;
}

/*@ requires readable: \valid_read(bytes + (0 .. size - 1));
    terminates \true;
    assigns \nothing;
*/
static inline bool is_stream_header(const uint8_t *bytes, size_t size)
{
    return size >= XZ_HEADER_SIZE && bytes[1] == '7' &&
           vlz_xz_header_parse(bytes).fault.status == VLZ_OK;
}

/*@ requires readable: \valid_read(bytes + (0 .. size - 1));
    terminates \true;
    assigns \nothing;
*/
static inline bool is_stream_footer(const uint8_t *bytes, size_t size)
{
    return size >= XZ_FOOTER_SIZE && bytes[XZ_FOOTER_SIZE - 1] == 'Z' &&
           vlz_xz_footer_parse(bytes).fault.status == VLZ_OK;
}

/* This header has no CRC, so the range coder's first byte, which is zero, must vouch for it too. */
/*@ requires readable: \valid_read(bytes + (0 .. size - 1));
    terminates \true;
    assigns \nothing;
*/
static inline bool is_member_header(const uint8_t *bytes, size_t size)
{
    return size > LZIP_HEADER_SIZE && bytes[0] == 'L' && bytes[LZIP_HEADER_SIZE] == 0 &&
           vlz_lzip_header_parse(bytes).fault.status == VLZ_OK;
}

enum scan_match vlz_scan_at(const uint8_t *bytes, size_t at, size_t end, uint32_t wanted)
{
    if (at == end)
        return SCAN_NONE;
    const uint8_t *place = bytes + at;
    const size_t size = end - at;
    enum scan_match found = SCAN_NONE;
    if ((wanted & SCAN_XZ_BLOCK) != 0 && is_block_header(place, size))
        found = SCAN_XZ_BLOCK;
    else if ((wanted & SCAN_XZ_HEADER) != 0 && is_stream_header(place, size))
        found = SCAN_XZ_HEADER;
    else if ((wanted & SCAN_XZ_FOOTER) != 0 && is_stream_footer(place, size))
        found = SCAN_XZ_FOOTER;
    else if ((wanted & SCAN_LZIP_HEADER) != 0 && is_member_header(place, size))
        found = SCAN_LZIP_HEADER;
    return found;
}

size_t vlz_scan_first(const uint8_t *bytes, size_t stop, size_t end, uint32_t wanted)
{
    /* Salvage searches all payloads for magic bytes. Their first spares most places a call. */
    const bool is_magic = wanted == SCAN_XZ_HEADER || wanted == SCAN_LZIP_HEADER;
    const uint8_t first = wanted == SCAN_XZ_HEADER ? vlz_xz_magic(0) : vlz_lzip_magic(0);
    size_t at = 0;
    /*@ loop invariant at <= stop;
        loop assigns at;
        loop variant stop - at;
    */
    while (at < stop &&
           ((is_magic && bytes[at] != first) || vlz_scan_at(bytes, at, end, wanted) == SCAN_NONE))
        at++;
    return at;
}

size_t vlz_scan_last(const uint8_t *bytes, size_t stop, size_t end, uint32_t wanted)
{
    size_t after = stop;
    /*@ loop invariant after <= stop;
        loop assigns after;
        loop variant after;
    */
    while (after > 0 && vlz_scan_at(bytes, after - 1, end, wanted) == SCAN_NONE)
        after--;
    return after > 0 ? after - 1 : stop;
}

struct xz_flags vlz_scan_stream_header(const uint8_t *bytes, size_t end)
{
    struct xz_flags flags = {fault_at(VLZ_ERROR_FORMAT, 0), 0, 0};
    if (end >= XZ_HEADER_SIZE)
        flags = vlz_xz_header_parse(bytes);
    else if (end > 0 && bytes[0] == vlz_xz_magic(0))
        flags.fault = fault_at(VLZ_ERROR_TRUNCATED, end);
    return flags;
}

struct header vlz_scan_block_header(const uint8_t *bytes, size_t end, uint32_t check)
{
    const size_t size = XZ_BLOCK_HEADER_SIZE(end > 0 ? bytes[0] : 0);
    if (size >= XZ_BLOCK_HEADER_MIN && size <= end)
        return vlz_xz_block_parse(bytes, size, check);
    const struct header none = {size > end ? fault_at(VLZ_ERROR_TRUNCATED, end)
                                           : fault_at(VLZ_ERROR_BLOCK_HEADER_CRC, 0),
                                vlz_payload_plain(0)};
    return none;
}

vlz_status vlz_scan_member_header(const uint8_t *bytes, size_t end)
{
    if (end >= LZIP_HEADER_SIZE)
        return vlz_lzip_header_parse(bytes).fault.status;
    size_t same = 0;
    /*@ loop invariant same <= LZIP_MAGIC_SIZE;
        loop assigns same;
        loop variant LZIP_MAGIC_SIZE - same;
    */
    while (same < LZIP_MAGIC_SIZE && same < end && bytes[same] == vlz_lzip_magic(same))
        same++;
    return same == LZIP_MAGIC_SIZE ? VLZ_ERROR_TRUNCATED : VLZ_ERROR_FORMAT;
}

uint64_t vlz_scan_index_count(const uint8_t *bytes, size_t end)
{
    if (end < 2 || bytes[0] != 0)
        return VLZ_UNKNOWN;
    const struct vli count = vlz_vli_read(bytes, 1, end);
    return count.verdict == VLI_GOOD ? count.value : VLZ_UNKNOWN;
}
