/* The header of an .xz block (section 3.1). */
#ifndef VLZ_FORMAT_XZ_BLOCK_H
#define VLZ_FORMAT_XZ_BLOCK_H

#include "block/payload.h"
#include "digest/digest.h"

#ifdef __FRAMAC__
#include "format/model/fields.h"
#endif

#define XZ_BLOCK_HEADER_MIN 8
#define XZ_BLOCK_HEADER_MAX 1024

/* A header's size, from its first byte. A first byte of 0 starts the index instead. */
#define XZ_BLOCK_HEADER_SIZE(first) (((size_t)(first) + 1) * 4)

/* The same of the bytes there; 0 where the index starts. */
/*@ requires readable: \valid_read(bytes);
    terminates \true;
    assigns \nothing;
    ensures sized: \result == (bytes[0] == 0 ? 0 : (bytes[0] + 1) * 4);
*/
static inline size_t xz_block_header_size(const uint8_t *bytes)
{
    return bytes[0] == 0 ? 0 : XZ_BLOCK_HEADER_SIZE(bytes[0]);
}

/* Verifies the CRC, and then each field. check is the stream's. */
/*@ requires header_size: XZ_BLOCK_HEADER_MIN <= size <= XZ_BLOCK_HEADER_MAX;
    requires readable: \valid_read(bytes + (0 .. size - 1));
    requires four_bits: check <= CHECK_ID_MAX;
    terminates \true;
    assigns \nothing;
    ensures usable: \result.fault.status == VLZ_OK ==> payload_ok(\result.payload);
    ensures model: \result.payload.check == check;
    ensures model: InputBytes: BlockHeaders: FileCrcs: ended: \forall integer at;
      bytes_are(bytes, 0, size, at) && size == BlockHeaderSize(at) ==>
      is_header(\result, at, size, BlockHeaderVerdict(at, check), HeaderBlock(at));
*/
struct header vlz_xz_block_parse(const uint8_t *bytes, size_t size, uint32_t check);

#endif
