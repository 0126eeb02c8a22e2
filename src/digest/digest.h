/* The check of a block or member, computed as its bytes pass. Any state is well formed. */
#ifndef VLZ_DIGEST_DIGEST_H
#define VLZ_DIGEST_DIGEST_H

#include "digest/sha256.h"

#define CHECK_ID_MAX 15
#define CHECK_SIZE_MAX 64  /* Of any check that a file may store. */
#define DIGEST_SIZE_MAX 32 /* Of those that we compute. */

struct digest {
    uint32_t check;
    uint32_t cpu;
    uint64_t crc; /* Of either width. */
    struct sha256 sha256;
    uint8_t value[DIGEST_SIZE_MAX]; /* After the finish: the check, as a file stores it. */
};

#ifdef __FRAMAC__
#include "digest/model/check.h"
#endif

/* The size of the stored check: 0, then 4, 8, 16, 32 and 64 bytes for three IDs each. */
/*@ requires four_bits: check <= CHECK_ID_MAX;
    terminates \true;
    assigns \nothing;
    ensures bounded: \result <= CHECK_SIZE_MAX;
    ensures computed_fits: check <= VLZ_CHECK_SHA256 ==> \result <= DIGEST_SIZE_MAX;
    ensures model: \result == CheckSize(check);
*/
size_t vlz_check_size(uint32_t check);

/* Whether the ID is None, CRC32, CRC64 or SHA-256. */
/*@ terminates \true;
    assigns \nothing;
    ensures named: \result != 0 <==> (check == VLZ_CHECK_NONE || check == VLZ_CHECK_CRC32 ||
                                      check == VLZ_CHECK_CRC64 || check == VLZ_CHECK_SHA256);
*/
bool vlz_check_known(uint32_t check);

/* An unknown check computes nothing, like None. cpu is a set of the flags of core/cpu.h. */
/*@ requires exists: \valid(d);
    terminates \true;
    assigns *d;
    ensures written: \initialized(d);
    ensures model: Digests: Crcs: crc_empty:
      d->check == check && digest_holds(d, Empty);
*/
void vlz_digest_start(struct digest *d, uint32_t check, uint32_t cpu);

/* Takes in bytes[at .. at + count - 1]. */
/*@ requires exists: \valid(d);
    requires readable: run_readable(bytes, at, count);
    terminates \true;
    assigns d->crc, d->sha256;
    ensures model: Digests: digest_fed{Pre, Post}(d, bytes, at, count);
*/
void vlz_digest_update(struct digest *d, const uint8_t *bytes, size_t at, size_t count);

/* Sets value, padded with zeros. Call it once after a start. */
/*@ requires exists: \valid(d);
    terminates \true;
    assigns d->sha256, d->value[0 .. DIGEST_SIZE_MAX - 1];
    ensures model: Digests: CheckBytes:
      \forall message m; \old(digest_of(d->check, d->crc, m)) ==>
      \forall integer i; (d->check == CheckCrc32 || d->check == CheckCrc64) &&
        0 <= i < CheckSize(d->check) ==>
        d->value[i] == CheckByte(d->check, m, i);
    admit ensures model: sha256_finished{Pre, Post}(d);
*/
void vlz_digest_finish(struct digest *d);

#endif
