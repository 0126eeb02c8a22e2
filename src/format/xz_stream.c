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
        loop invariant model: \forall integer i; 0 <= i < at ==> bytes[i] == XzMagic(i);
        loop assigns at;
        loop variant XZ_MAGIC_SIZE - at;
    */
    for (size_t at = 0; at < XZ_MAGIC_SIZE && at < size; at++)
        if (bytes[at] != vlz_xz_magic(at))
            return false;
    return size > 0;
}

/* The flags are a reserved byte, four reserved bits and the check's ID. */
/*@ requires readable: at < XZ_HEADER_SIZE && \valid_read(bytes + (at .. at + FLAGS_SIZE - 1));
    terminates \true;
    assigns \nothing;
    ensures model: bytes[at] != 0 || bytes[at + 1] > 15
      ? \result.status == VLZ_ERROR_STREAM_FLAGS && \result.offset == at : \result.status == VLZ_OK;
*/
static struct fault flags_fault(const uint8_t *bytes, size_t at)
{
    if (bytes[at] != 0 || bytes[at + 1] > CHECK_ID_MAX)
        return fault_values(VLZ_ERROR_STREAM_FLAGS, at, bytes[at] * 256U + bytes[at + 1], 0);
    return fault_none();
}

/* Six magic bytes, the flags, and their CRC32. */
struct xz_flags vlz_xz_header_parse(const uint8_t *bytes)
{
    const uint32_t stored = field_le32(bytes + HEADER_CRC_AT);
    const uint32_t computed = vlz_crc32(0, bytes, HEADER_FLAGS_AT, FLAGS_SIZE);
    struct xz_flags flags;
    flags.fault = flags_fault(bytes, HEADER_FLAGS_AT);
    flags.check = bytes[HEADER_FLAGS_AT + 1] % 16U;
    flags.index_size = 0;
    if (!vlz_xz_begins_magic(bytes, XZ_MAGIC_SIZE))
        flags.fault = fault_at(VLZ_ERROR_FORMAT, 0);
    else if (stored != computed)
        flags.fault = fault_values(VLZ_ERROR_STREAM_HEADER_CRC, HEADER_CRC_AT, stored, computed);
    return flags;
}

/* The CRC32 of the next two fields, the index's size in units of four bytes less one, the flags,
 * "YZ". */
struct xz_flags vlz_xz_footer_parse(const uint8_t *bytes)
{
    const uint32_t stored = field_le32(bytes);
    const uint32_t computed = vlz_crc32(0, bytes, XZ_FOOTER_BACKWARD_SIZE_AT, 4 + FLAGS_SIZE);
    struct xz_flags flags = {flags_fault(bytes, XZ_FOOTER_FLAGS_AT),
                             bytes[XZ_FOOTER_FLAGS_AT + 1] % 16U,
                             (field_le32(bytes + XZ_FOOTER_BACKWARD_SIZE_AT) + UINT64_C(1)) * 4};
    if (bytes[FOOTER_MAGIC_AT] != 'Y' || bytes[FOOTER_MAGIC_AT + 1] != 'Z')
        flags.fault = fault_at(VLZ_ERROR_FOOTER_MAGIC, FOOTER_MAGIC_AT);
    else if (stored != computed)
        flags.fault = fault_values(VLZ_ERROR_FOOTER_CRC, 0, stored, computed);
    return flags;
}
