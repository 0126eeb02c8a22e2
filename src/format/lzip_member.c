#include "format/lzip_member.h"

#include "format/field.h"

#define DICTIONARY_AT 5

/* 4 KiB and 512 MiB. */
#define DICTIONARY_BITS_MIN 12
#define DICTIONARY_BITS_MAX 29

uint8_t vlz_lzip_magic(size_t at)
{
    const uint8_t magic[LZIP_MAGIC_SIZE] = {'L', 'Z', 'I', 'P'};
    return magic[at];
}

bool vlz_lzip_has_magic(const uint8_t *bytes, size_t size)
{
    return size >= LZIP_MAGIC_SIZE && bytes[0] == vlz_lzip_magic(0) &&
           bytes[1] == vlz_lzip_magic(1) && bytes[2] == vlz_lzip_magic(2) &&
           bytes[3] == vlz_lzip_magic(3);
}

/* The low five bits give a power of two, and the high three how many sixteenths of it to take
 * away. */
uint32_t vlz_lzip_dictionary_size(uint8_t code)
{
    const uint32_t bits = code % 32U;
    if (bits < DICTIONARY_BITS_MIN || bits > DICTIONARY_BITS_MAX)
        return 0;
    const uint32_t size = (16 - code / 32U) << (bits - 4);
    return size < DICTIONARY_MIN ? 0 : size;
}

struct fault vlz_lzip_version_fault(const uint8_t *bytes)
{
    if (!vlz_lzip_has_magic(bytes, LZIP_MAGIC_SIZE))
        return fault_at(VLZ_ERROR_FORMAT, 0);
    if (bytes[LZIP_VERSION_AT] > LZIP_VERSION_MAX)
        return fault_values(VLZ_ERROR_LZIP_VERSION, LZIP_VERSION_AT, bytes[LZIP_VERSION_AT], 0);
    return fault_none();
}

/* "LZIP", the version, and the dictionary's size. */
struct header vlz_lzip_header_parse(const uint8_t *bytes)
{
    const uint32_t dictionary_size = vlz_lzip_dictionary_size(bytes[DICTIONARY_AT]);
    struct header header = {vlz_lzip_version_fault(bytes), vlz_payload_plain(dictionary_size)};
    header.payload.check = VLZ_CHECK_CRC32;
    if (header.fault.status == VLZ_OK && dictionary_size == 0)
        header.fault =
            fault_values(VLZ_ERROR_LZIP_DICTIONARY, DICTIONARY_AT, bytes[DICTIONARY_AT], 0);
    return header;
}

size_t vlz_lzip_trailer_size(const uint8_t *header)
{
    if (vlz_lzip_header_parse(header).fault.status != VLZ_OK)
        return 0;
    return LZIP_TRAILER_SIZE_OF(header[LZIP_VERSION_AT]);
}

struct lzip_trailer vlz_lzip_trailer_parse(const uint8_t *bytes, uint32_t version)
{
    struct lzip_trailer trailer = {field_le64(bytes + LZIP_DATA_SIZE_AT), VLZ_UNKNOWN};
    if (version != 0)
        trailer.member_size = field_le64(bytes + LZIP_MEMBER_SIZE_AT);
    return trailer;
}
