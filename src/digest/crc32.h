/* The CRC32 of .xz and .lz, in portable C. */
#ifndef VLZ_DIGEST_CRC32_H
#define VLZ_DIGEST_CRC32_H

#include "core/input.h"

/* Extends a CRC over bytes[at .. at + count - 1]. The CRC of nothing is 0. */
/*@ requires in_range: at + count <= INPUT_SIZE_MAX;
    requires readable: \valid_read(bytes + (at .. at + count - 1));
    terminates \true;
    assigns \nothing;
*/
uint32_t vlz_crc32(uint32_t crc, const uint8_t *bytes, size_t at, size_t count);

#endif
