#include "format/lzma_header.h"

#include "format/field.h"

#define DICTIONARY_AT 1
#define SIZE_AT 5

/* (4 * 5 + 4) * 9 + 8, for pb = 4, lp = 4 and lc = 8. */
#define PROPERTY_BYTE_MAX 224

/* lc = 3, lp = 0 and pb = 2. */
#define PROPERTY_BYTE_USUAL 0x5D

/* 256 GiB. Greater sizes are far more often some other file's bytes. */
#define PLAUSIBLE_SIZE_MAX (UINT64_C(1) << 38)

/*@ requires readable: \valid_read(bytes + (0 .. LZMA_HEADER_SIZE - 1));
    terminates \true;
    assigns \nothing;
*/
static bool properties_and_size_plausible(const uint8_t *bytes)
{
    const uint64_t size = field_le64(bytes + SIZE_AT);
    return bytes[0] <= PROPERTY_BYTE_MAX && (size == VLZ_UNKNOWN || size <= PLAUSIBLE_SIZE_MAX);
}

/* Whether a size is 2^n or 3 * 2^n, or the greatest of all. */
/*@ terminates \true;
    assigns \nothing;
*/
static bool dictionary_usual(uint32_t size)
{
    const uint32_t lowest_bit = size & (0U - size);
    return size == UINT32_MAX || (size != 0 && (size == lowest_bit || size == 3 * lowest_bit));
}

bool vlz_lzma_header_usual(const uint8_t *bytes)
{
    return properties_and_size_plausible(bytes) &&
           dictionary_usual(field_le32(bytes + DICTIONARY_AT));
}

bool vlz_lzma_header_plausible(const uint8_t *bytes)
{
    if (vlz_lzma_header_usual(bytes))
        return true;

    /* With any dictionary size allowed, the headers of tar and ELF files would pass: a few bytes,
     * then zeros. So the range coder's first byte must be right, and there must be one more sign. */
    const uint8_t *lead = bytes + LZMA_HEADER_SIZE;
    if (!properties_and_size_plausible(bytes) || lead[0] != 0)
        return false;

    const uint32_t dictionary_size = field_le32(bytes + DICTIONARY_AT);
    const bool size_unknown = field_le64(bytes + SIZE_AT) == VLZ_UNKNOWN;
    const bool dictionary_round = dictionary_size != 0 && dictionary_size % DICTIONARY_MIN == 0;
    const bool starts_with_literal = lead[1] < 0x80 && (lead[1] != 0 || lead[2] != 0);
    return size_unknown || dictionary_round || starts_with_literal;
}

bool vlz_lzma_header_follows(const uint8_t *bytes)
{
    const uint8_t *lead = bytes + LZMA_HEADER_SIZE;
    if (lead[0] != 0 || field_le32(bytes + DICTIONARY_AT) < DICTIONARY_MIN)
        return false;

    /* A few stray bytes among zeros make a header with a size, and zeros decode after any header.
     * So does padding before a true header. */
    const bool size_unknown = field_le64(bytes + SIZE_AT) == VLZ_UNKNOWN;
    if (bytes[0] == 0)
        return size_unknown && vlz_lzma_header_usual(bytes);
    const bool has_data = lead[1] < 0x80 && (lead[1] != 0 || lead[2] != 0);
    return (size_unknown || has_data || bytes[0] == PROPERTY_BYTE_USUAL) &&
           vlz_lzma_header_plausible(bytes);
}

bool vlz_lzma_header_refused(const uint8_t *bytes, size_t size, bool is_detected)
{
    const uint32_t dictionary_size = field_le32(bytes + DICTIONARY_AT);
    const uint64_t decoded_size = field_le64(bytes + SIZE_AT);
    if (!lzma_properties_narrow(lzma_properties_of(bytes[0])))
        return true;
    if (is_detected && size >= SIZE_AT && dictionary_size != 0 &&
        !dictionary_usual(dictionary_size))
        return true;
    return is_detected && size >= LZMA_HEADER_SIZE && decoded_size != VLZ_UNKNOWN &&
           decoded_size >= PLAUSIBLE_SIZE_MAX;
}

struct header vlz_lzma_header_parse(const uint8_t *bytes)
{
    struct header header = {fault_none(), vlz_payload_plain(field_le32(bytes + DICTIONARY_AT))};
    header.payload.decoded_size = field_le64(bytes + SIZE_AT);

    struct lzma_properties properties = {0, 0, 0};
    if (vlz_lzma_properties_decode(&properties, bytes[0]))
        header.payload.properties = properties;
    else
        header.fault = fault_at(VLZ_ERROR_FORMAT, 0);
    return header;
}
