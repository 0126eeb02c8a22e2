/* The CRC64 of .xz, in portable C. */
#ifndef VLZ_DIGEST_CRC64_H
#define VLZ_DIGEST_CRC64_H

#include "digest/run.h"

/* Extends a CRC over a run. The CRC of nothing is 0. */
/*@ requires readable: run_readable(bytes, at, count);
    terminates \true;
    assigns \nothing;
    ensures model: Crcs: \forall message m;
      crc == Crc64(m) ==> \result == Crc64(Extended(m, bytes, at, count));
*/
uint64_t vlz_crc64(uint64_t crc, const uint8_t *bytes, size_t at, size_t count);

#endif
