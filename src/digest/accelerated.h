/* The digests in the instructions of x86-64 or AArch64. These are trusted: each has the contract of
 * a proved, portable twin, which the tests compare it with. Call one only when the processor has its
 * flag. */
#ifndef VLZ_DIGEST_ACCELERATED_H
#define VLZ_DIGEST_ACCELERATED_H

#include "core/cpu.h"
#include "digest/run.h"

#if CPU_PATHS

/* vlz_crc32 for CPU_CRC32; with CPU_VCLMUL in cpu, at twice the width. */
/*@ requires readable: run_readable(bytes, at, count);
    requires offered: (cpu & CPU_CRC32) != 0;
    terminates \true;
    assigns \nothing;
    ensures model: \forall message m;
      crc == Crc32(m) ==> \result == Crc32(Extended(m, bytes, at, count));
*/
uint32_t vlz_crc32_accelerated(uint32_t cpu, uint32_t crc, const uint8_t *bytes, size_t at,
                               size_t count);

/* vlz_crc64 for CPU_CRC64, likewise. */
/*@ requires readable: run_readable(bytes, at, count);
    requires offered: (cpu & CPU_CRC64) != 0;
    terminates \true;
    assigns \nothing;
    ensures model: \forall message m;
      crc == Crc64(m) ==> \result == Crc64(Extended(m, bytes, at, count));
*/
uint64_t vlz_crc64_accelerated(uint32_t cpu, uint64_t crc, const uint8_t *bytes, size_t at,
                               size_t count);

/* vlz_sha256_blocks for CPU_SHA. */
/*@ requires exists: \valid(state + (0 .. 7)) && \initialized(state + (0 .. 7));
    requires readable: run_readable(bytes, at, count);
    terminates \true;
    assigns state[0 .. 7];
*/
void vlz_sha256_accelerated(uint32_t *state, const uint8_t *bytes, size_t at, size_t count);

#endif

#endif
