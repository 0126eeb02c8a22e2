#include "format/payload_scan.h"

#include "format/field.h"
#include "format/locate.h"

#define CONTROL_STORED_LAST 2U
#define CONTROL_LZMA 0x80U
#define CONTROL_LZMA_WITH_PROPERTIES 0xC0U
#define STORED_HEADER_SIZE 3U

/* A trailer ends in a size. Under 4 GiB, which is all that is sought, its last four bytes are zero. */
#define TRAILER_ZEROS 4U

/* LZMA2 stores each size less one, with the high byte first. */
struct chunk_sizes vlz_scan_chunk(const uint8_t *bytes, size_t size)
{
    struct chunk_sizes chunk = {CHUNK_KIND_DATA, 1, 0};
    if (size > 0 && bytes[0] == 0) {
        chunk.kind = CHUNK_KIND_END;
    } else if (size < CHUNK_SIZES_END) {
        chunk.kind = CHUNK_KIND_SHORT;
    } else if (bytes[0] >= CONTROL_LZMA) {
        const uint32_t properties = bytes[0] >= CONTROL_LZMA_WITH_PROPERTIES ? 1 : 0;
        chunk.decoded_size = bytes[0] % 32U * 65536U + bytes[1] * 256U + bytes[2] + 1;
        chunk.size = CHUNK_SIZES_END + properties + bytes[3] * 256U + bytes[4] + 1;
    } else if (bytes[0] <= CONTROL_STORED_LAST) {
        chunk.decoded_size = bytes[1] * 256U + bytes[2] + 1;
        chunk.size = STORED_HEADER_SIZE + chunk.decoded_size;
    } else {
        chunk.kind = CHUNK_KIND_INVALID;
    }
    return chunk;
}

enum trailer_sign {
    SIGN_HEADER_FOLLOWS,
    SIGN_POINTS_AT_START,
    SIGN_POINTS_BACK,
};

/*@ requires readable: \valid_read(bytes + (0 .. TRAILER_SCAN_SIZE - 1));
    terminates \true;
    assigns \nothing;
*/
static bool is_trailer(const uint8_t *bytes, uint64_t before, enum trailer_sign sign)
{
    if (sign == SIGN_HEADER_FOLLOWS)
        return vlz_lzip_header_parse(bytes + LZIP_TRAILER_SIZE_V0).fault.status == VLZ_OK;
    const uint64_t size = field_le64(bytes + LZIP_MEMBER_SIZE_AT);
    const uint64_t most = before + LZIP_TRAILER_SIZE;
    return sign == SIGN_POINTS_AT_START ? size == most : LZIP_MEMBER_MIN <= size && size <= most;
}

/*@ requires readable: size <= INPUT_SIZE_MAX && \valid_read(bytes + (0 .. size - 1));
    terminates \true;
    assigns \nothing;
    ensures placed: \result.at <= size &&
      (\result.found != 0 <==> \result.at + TRAILER_SCAN_SIZE <= size);
*/
static struct trailer_match find_trailer(const uint8_t *bytes, size_t size, uint64_t before,
                                         enum trailer_sign sign)
{
    const size_t last =
        (sign == SIGN_HEADER_FOLLOWS ? LZIP_TRAILER_SIZE_V0 : LZIP_TRAILER_SIZE) - 1;
    struct trailer_match match = {false, 0, 0};
    size_t at = 0;
    /*@ loop invariant at <= size;
        loop assigns at;
        loop variant size - at;
    */
    while (size - at >= TRAILER_SCAN_SIZE) {
        /* A byte that is not zero rules out four places at once; four such tests share a turn. */
        const uint8_t *end = bytes + at + last;
        if (size - at >= (size_t)2 * TRAILER_SCAN_SIZE && end[0] != 0 && end[4] != 0 &&
            end[8] != 0 && end[12] != 0)
            at += (size_t)4 * TRAILER_ZEROS;
        else if (end[0] != 0)
            at += TRAILER_ZEROS;
        else if (is_trailer(bytes + at, before + at, sign))
            break;
        else
            at++;
    }
    match.at = at;
    match.found = size - at >= TRAILER_SCAN_SIZE;
    if (match.found)
        match.data_size = field_le64(bytes + at + LZIP_DATA_SIZE_AT);
    return match;
}

struct trailer_match vlz_scan_trailer(const uint8_t *bytes, size_t size, uint64_t before,
                                      uint32_t version)
{
    return find_trailer(bytes, size, before,
                        version == 0 ? SIGN_HEADER_FOLLOWS : SIGN_POINTS_AT_START);
}

struct trailer_match vlz_scan_any_trailer(const uint8_t *bytes, size_t size, uint64_t before)
{
    return find_trailer(bytes, size, before, SIGN_POINTS_BACK);
}
