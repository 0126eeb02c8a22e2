#include "format/lzma_header.h"

#include "format/field.h"

/* (4 * 5 + 4) * 9 + 8, for pb = 4, lp = 4 and lc = 8. */
#define PROPERTY_BYTE_MAX 224

/* lc = 3, lp = 0 and pb = 2. */
#define PROPERTY_BYTE_USUAL 0x5D

/*@ requires readable: \valid_read(bytes + (0 .. LZMA_HEADER_SIZE - 1));
    terminates \true;
    assigns \nothing;
    ensures model: InputBytes: \forall integer at, size;
      bytes_are(bytes, 0, size, at) && size >= LZMA_HEADER_SIZE ==>
      (\result != 0 <==> IsInRange(at));
*/
static bool properties_and_size_plausible(const uint8_t *bytes)
{
    const uint64_t size = field_le64(bytes + LZMA_SIZE_AT);
    return bytes[0] <= PROPERTY_BYTE_MAX &&
           (size == VLZ_UNKNOWN || size <= LZMA_PLAUSIBLE_SIZE_MAX);
}

bool vlz_lzma_dictionary_usual(uint32_t size)
{
    uint32_t odd = size;
    /*@ loop invariant model: OddPart(odd) == OddPart(size);
        loop assigns odd;
        loop variant odd;
    */
    while (odd > 0 && odd % 2 == 0)
        odd /= 2;
    return size == UINT32_MAX || odd == 1 || odd == 3;
}

bool vlz_lzma_header_usual(const uint8_t *bytes)
{
    return properties_and_size_plausible(bytes) &&
           vlz_lzma_dictionary_usual(field_le32(bytes + LZMA_DICTIONARY_AT));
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

    const uint32_t dictionary_size = field_le32(bytes + LZMA_DICTIONARY_AT);
    const bool size_unknown = field_le64(bytes + LZMA_SIZE_AT) == VLZ_UNKNOWN;
    const bool dictionary_round = dictionary_size != 0 && dictionary_size % DICTIONARY_MIN == 0;
    const bool starts_with_literal = lead[1] < 0x80 && (lead[1] != 0 || lead[2] != 0);
    return size_unknown || dictionary_round || starts_with_literal;
}

bool vlz_lzma_header_follows(const uint8_t *bytes)
{
    const uint8_t *lead = bytes + LZMA_HEADER_SIZE;
    if (lead[0] != 0 || field_le32(bytes + LZMA_DICTIONARY_AT) < DICTIONARY_MIN)
        return false;

    /* A few stray bytes among zeros make a header with a size, and zeros decode after any header.
     * So does padding before a true header. */
    const bool size_unknown = field_le64(bytes + LZMA_SIZE_AT) == VLZ_UNKNOWN;
    if (bytes[0] == 0)
        return size_unknown && vlz_lzma_header_usual(bytes);
    const bool has_data = lead[1] < 0x80 && (lead[1] != 0 || lead[2] != 0);
    return (size_unknown || has_data || bytes[0] == PROPERTY_BYTE_USUAL) &&
           vlz_lzma_header_plausible(bytes);
}

/* The property byte, the dictionary's size, and the decoded size. */
struct header vlz_lzma_header_parse(const uint8_t *bytes)
{
    struct header header = {fault_none(),
                            vlz_payload_plain(field_le32(bytes + LZMA_DICTIONARY_AT))};
    header.payload.decoded_size = field_le64(bytes + LZMA_SIZE_AT);
    if (bytes[0] <= PROPERTY_BYTE_MAX)
        header.payload.properties = lzma_properties_of(bytes[0]);
    else
        header.fault = fault_at(VLZ_ERROR_FORMAT, 0);
    return header;
}
