/* The digests' constants. */
#ifndef VLZ_DIGEST_TABLES_H
#define VLZ_DIGEST_TABLES_H

#include <stdint.h>

#define CRC_SLICES 8
#define SHA256_ROUNDS 64

/* [n][byte] is the CRC register, from 0, after that byte and n zero bytes. */
extern const uint32_t vlz_crc32_slices[CRC_SLICES][256];
extern const uint64_t vlz_crc64_slices[CRC_SLICES][256];

/* FIPS 180-4: the first 32 bits of the fractions of the primes' square roots, and cube roots. */
extern const uint32_t vlz_sha256_initial[8];
extern const uint32_t vlz_sha256_rounds[SHA256_ROUNDS];

#endif
