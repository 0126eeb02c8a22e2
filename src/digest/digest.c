#include "digest/digest.h"

#include "core/bytes.h"
#include "digest/accelerated.h"
#include "digest/crc32.h"
#include "digest/crc64.h"
#include "digest/word.h"

size_t vlz_check_size(uint32_t check)
{
    const uint8_t sizes[CHECK_ID_MAX + 1] = {0,  4,  4,  4,  8,  8,  8,  16,
                                             16, 16, 32, 32, 32, 64, 64, 64};
    return sizes[check];
}

bool vlz_check_known(uint32_t check)
{
    return check == VLZ_CHECK_NONE || check == VLZ_CHECK_CRC32 || check == VLZ_CHECK_CRC64 ||
           check == VLZ_CHECK_SHA256;
}

void vlz_digest_start(struct digest *d, uint32_t check, uint32_t cpu)
{
    d->check = check;
    d->cpu = cpu;
    d->crc = 0;
    vlz_sha256_start(&d->sha256);
    bytes_clear(d->value, DIGEST_SIZE_MAX);
}

void vlz_digest_update(struct digest *d, const uint8_t *bytes, size_t at, size_t count)
{
    if (d->check == VLZ_CHECK_SHA256)
        vlz_sha256_update(&d->sha256, d->cpu, bytes, at, count);
#if CPU_PATHS
    else if (d->check == VLZ_CHECK_CRC64 && (d->cpu & CPU_CRC64))
        d->crc = vlz_crc64_accelerated(d->cpu, d->crc, bytes, at, count);
    else if (d->check == VLZ_CHECK_CRC32 && (d->cpu & CPU_CRC32))
        d->crc = vlz_crc32_accelerated(d->cpu, (uint32_t)d->crc, bytes, at, count);
#endif
    else if (d->check == VLZ_CHECK_CRC64)
        d->crc = vlz_crc64(d->crc, bytes, at, count);
    else if (d->check == VLZ_CHECK_CRC32)
        d->crc = vlz_crc32((uint32_t)d->crc, bytes, at, count);
}

void vlz_digest_finish(struct digest *d)
{
    const bool hashed = d->check == VLZ_CHECK_SHA256;
    if (hashed)
        vlz_sha256_finish(&d->sha256, d->cpu);
    uint64_t crc = d->crc;
    /*@ loop invariant i <= DIGEST_SIZE_MAX / 4;
        loop invariant model: i == 0 ==> crc == d->crc;
        loop invariant model: i == 1 ==> crc == d->crc / 0x100000000;
        loop invariant model: word_bytes:
          !hashed && i > 0 ==> word_stored(&d->value[0], d->crc, 0);
        loop invariant model: word_bytes:
          !hashed && i > 1 ==> word_stored(&d->value[4], d->crc, 4);
        loop assigns i, crc, d->value[0 .. DIGEST_SIZE_MAX - 1];
        loop variant DIGEST_SIZE_MAX - i;
    */
    for (size_t i = 0; i < DIGEST_SIZE_MAX / 4; i++) {
        word_store(d->value + 4 * i, hashed ? word_swap(d->sha256.state[i]) : (uint32_t)crc);
        crc >>= 32;
    }
}
