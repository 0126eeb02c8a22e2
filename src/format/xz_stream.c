#include "format/xz_stream.h"

#include "digest/crc32.h"
#include "format/field.h"

#define HEADER_FLAGS_AT 6
#define HEADER_CRC_AT 8
#define FOOTER_MAGIC_AT 10
#define FLAGS_SIZE 2

uint8_t vlz_xz_magic(size_t at)
{
    const uint8_t magic[XZ_MAGIC_SIZE] = {0xFD, '7', 'z', 'X', 'Z', 0};
    return magic[at];
}

bool vlz_xz_begins_magic(const uint8_t *bytes, size_t size)
{
    /*@ loop invariant at <= XZ_MAGIC_SIZE;
        loop assigns at;
        loop variant XZ_MAGIC_SIZE - at;
    */
    for (size_t at = 0; at < XZ_MAGIC_SIZE && at < size; at++)
        if (bytes[at] != vlz_xz_magic(at))
            return false;
    return size > 0;
}

/* The flags are a reserved byte, four reserved bits and the check's ID. */
/*@ requires readable: \valid_read(bytes + (at .. at + FLAGS_SIZE - 1));
    requires in_header: at < XZ_HEADER_SIZE;
    terminates \true;
    assigns \nothing;
    ensures model: is_final(\result.status);
*/
static struct fault judge_flags(const uint8_t *bytes, size_t at)
{
    if (bytes[at] != 0 || bytes[at + 1] > CHECK_ID_MAX)
        return fault_values(VLZ_ERROR_STREAM_FLAGS, at, bytes[at] * 256U + bytes[at + 1], 0);
    return fault_none();
}

/*@ requires readable: \valid_read(bytes + (0 .. XZ_HEADER_SIZE - 1));
    terminates \true;
    assigns \nothing;
    ensures model: is_final(\result.status);
*/
static struct fault judge_header(const uint8_t *bytes)
{
    /*@ loop invariant at <= XZ_MAGIC_SIZE;
        loop assigns at;
        loop variant XZ_MAGIC_SIZE - at;
    */
    for (size_t at = 0; at < XZ_MAGIC_SIZE; at++)
        if (bytes[at] != vlz_xz_magic(at))
            return fault_at(VLZ_ERROR_FORMAT, 0);

    const uint32_t stored = field_le32(bytes + HEADER_CRC_AT);
    const uint32_t computed = vlz_crc32(0, bytes, HEADER_FLAGS_AT, FLAGS_SIZE);
    if (stored != computed)
        return fault_values(VLZ_ERROR_STREAM_HEADER_CRC, HEADER_CRC_AT, stored, computed);
    return judge_flags(bytes, HEADER_FLAGS_AT);
}

/*@ requires readable: \valid_read(bytes + (0 .. XZ_FOOTER_SIZE - 1));
    terminates \true;
    assigns \nothing;
*/
static struct fault judge_footer(const uint8_t *bytes)
{
    if (bytes[FOOTER_MAGIC_AT] != 'Y' || bytes[FOOTER_MAGIC_AT + 1] != 'Z')
        return fault_at(VLZ_ERROR_FOOTER_MAGIC, FOOTER_MAGIC_AT);

    const uint32_t stored = field_le32(bytes);
    const uint32_t computed = vlz_crc32(0, bytes, XZ_FOOTER_BACKWARD_SIZE_AT, 4 + FLAGS_SIZE);
    if (stored != computed)
        return fault_values(VLZ_ERROR_FOOTER_CRC, 0, stored, computed);
    return judge_flags(bytes, XZ_FOOTER_FLAGS_AT);
}

struct xz_flags vlz_xz_header_parse(const uint8_t *bytes)
{
    struct xz_flags flags;
    flags.fault = judge_header(bytes);
    flags.check = bytes[HEADER_FLAGS_AT + 1] % 16U;
    flags.index_size = 0;
    return flags;
}

struct xz_flags vlz_xz_footer_parse(const uint8_t *bytes)
{
    struct xz_flags flags;
    flags.fault = judge_footer(bytes);
    flags.check = bytes[XZ_FOOTER_FLAGS_AT + 1] % 16U;
    flags.index_size = (field_le32(bytes + XZ_FOOTER_BACKWARD_SIZE_AT) + UINT64_C(1)) * 4;
    return flags;
}
