/* The digests in x86-64 intrinsics. These are trusted: each has the contract of a proved, portable
 * twin, which the tests compare it with. Call one only when the processor has its flag. */
#ifndef VLZ_DIGEST_ACCELERATED_H
#define VLZ_DIGEST_ACCELERATED_H

#include "digest/cpu.h"
#include "digest/run.h"

#if CPU_X86_PATHS

/* vlz_crc32 for CPU_CLMUL; with CPU_VCLMUL in cpu, at twice the width. */
/*@ requires readable: run_readable(bytes, at, count);
    requires offered: (cpu & CPU_CLMUL) != 0;
    terminates \true;
    assigns \nothing;
*/
uint32_t vlz_crc32_clmul(uint32_t cpu, uint32_t crc, const uint8_t *bytes, size_t at, size_t count);

/* vlz_crc64, likewise. */
/*@ requires readable: run_readable(bytes, at, count);
    requires offered: (cpu & CPU_CLMUL) != 0;
    terminates \true;
    assigns \nothing;
*/
uint64_t vlz_crc64_clmul(uint32_t cpu, uint64_t crc, const uint8_t *bytes, size_t at, size_t count);

/* vlz_sha256_blocks for CPU_SHA. */
/*@ requires exists: \valid(state + (0 .. 7)) && \initialized(state + (0 .. 7));
    requires readable: run_readable(bytes, at, count);
    terminates \true;
    assigns state[0 .. 7];
*/
void vlz_sha256_blocks_ni(uint32_t *state, const uint8_t *bytes, size_t at, size_t count);

#endif

#endif
