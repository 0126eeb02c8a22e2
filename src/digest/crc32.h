/* The CRC32 of .xz and .lz, in portable C. */
#ifndef VLZ_DIGEST_CRC32_H
#define VLZ_DIGEST_CRC32_H

#include "digest/run.h"

/* Extends a CRC over bytes[at .. at + count - 1]. The CRC of nothing is 0. */
/*@ requires readable: run_readable(bytes, at, count);
    terminates \true;
    assigns \nothing;
    ensures model: Crcs: \forall message m;
      crc == Crc32(m) ==> \result == Crc32(Extended(m, bytes, at, count));
*/
uint32_t vlz_crc32(uint32_t crc, const uint8_t *bytes, size_t at, size_t count);

#endif
