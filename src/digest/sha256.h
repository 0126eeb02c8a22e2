/* SHA-256, as FIPS 180-4 defines it. Any state is well formed. */
#ifndef VLZ_DIGEST_SHA256_H
#define VLZ_DIGEST_SHA256_H

#include "digest/run.h"

#define SHA256_BLOCK 64
#define SHA256_SIZE 32

struct sha256 {
    uint32_t state[8];
    uint64_t length;
    uint8_t block[SHA256_BLOCK]; /* Starts with the last length % SHA256_BLOCK bytes. */
};

#ifdef __FRAMAC__
#include "digest/model/sha256.h"
#endif

/* Mixes whole blocks into the state, in portable C. */
/*@ requires exists: \valid(state + (0 .. 7)) && \initialized(state + (0 .. 7));
    requires readable: run_readable(bytes, at, count);
    terminates \true;
    assigns state[0 .. 7];
*/
void vlz_sha256_blocks(uint32_t *state, const uint8_t *bytes, size_t at, size_t count);

/* Mixes in one block: those two numbers, least significant byte first, and zeros. */
/*@ requires exists: \valid(state + (0 .. 7)) && \initialized(state + (0 .. 7));
    terminates \true;
    assigns state[0 .. 7];
    admit ensures model: hash_of(state) == Compressed(\old(hash_of(state)), x, y);
*/
void vlz_sha256_compress(uint32_t *state, uint32_t cpu, uint64_t x, uint64_t y);

/* Begins an empty message. */
/*@ requires exists: \valid(s);
    terminates \true;
    assigns *s;
    ensures written: \initialized(s);
    admit ensures model: sha256_of(s, Empty);
*/
void vlz_sha256_start(struct sha256 *s);

/* Appends a run to the message. cpu is a set of the flags of core/cpu.h. */
/*@ requires exists: \valid(s);
    requires readable: run_readable(bytes, at, count);
    terminates \true;
    assigns *s;
    admit ensures model: sha256_fed{Pre, Post}(s, bytes, at, count);
*/
void vlz_sha256_update(struct sha256 *s, uint32_t cpu, const uint8_t *bytes, size_t at,
                       size_t count);

/* Pads the message. The hash is then the words of the state, each big-endian. */
/*@ requires exists: \valid(s);
    terminates \true;
    assigns *s;
*/
void vlz_sha256_finish(struct sha256 *s, uint32_t cpu);

#endif
