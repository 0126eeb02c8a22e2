/* The constants of SHA-256. */
#ifndef VLZ_DIGEST_TABLES_H
#define VLZ_DIGEST_TABLES_H

#include <stdint.h>

#define SHA256_ROUNDS 64

/* FIPS 180-4: the first 32 bits of the fractions of the primes' square roots, and cube roots. */
extern const uint32_t vlz_sha256_initial[8];
extern const uint32_t vlz_sha256_rounds[SHA256_ROUNDS];

#endif
