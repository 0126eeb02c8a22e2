/* Both CRCs by folding with PCLMULQDQ. */
#include "digest/accelerated.h"

#if CPU_X86_PATHS

#include <immintrin.h>

#include "digest/crc32.h"
#include "digest/crc64.h"
#include "digest/fold_keys.h"

#define NARROW __attribute__((target("pclmul")))
#define WIDE __attribute__((target("pclmul,vpclmulqdq,avx2")))

static inline __m128i load(const void *from)
{
    return _mm_loadu_si128(from);
}

NARROW static inline __m128i fold(__m128i sum, __m128i key, __m128i onto)
{
    return _mm_xor_si128(_mm_xor_si128(_mm_clmulepi64_si128(sum, key, 0x00), onto),
                         _mm_clmulepi64_si128(sum, key, 0x11));
}

WIDE static inline __m256i load_pair(const void *from)
{
    return _mm256_loadu_si256(from);
}

WIDE static inline __m256i fold_pair(__m256i sum, __m256i key, __m256i onto)
{
    return _mm256_xor_si256(_mm256_xor_si256(_mm256_clmulepi64_epi128(sum, key, 0x00), onto),
                            _mm256_clmulepi64_epi128(sum, key, 0x11));
}

/* Starts the four sums from a positive multiple of WIDE_STEP bytes. */
WIDE static void fold_wide(const struct fold_keys *keys, __m128i seed, const uint8_t *bytes,
                           size_t count, __m128i *sums)
{
    __m256i key = _mm256_broadcastsi128_si256(load(keys->by_wide_step));
    __m256i a = _mm256_xor_si256(load_pair(bytes), _mm256_set_m128i(_mm_setzero_si128(), seed));
    __m256i b = load_pair(bytes + 2 * LANE);
    __m256i c = load_pair(bytes + 4 * LANE);
    __m256i d = load_pair(bytes + 6 * LANE);
    for (size_t at = WIDE_STEP; at < count; at += WIDE_STEP) {
        a = fold_pair(a, key, load_pair(bytes + at));
        b = fold_pair(b, key, load_pair(bytes + at + 2 * LANE));
        c = fold_pair(c, key, load_pair(bytes + at + 4 * LANE));
        d = fold_pair(d, key, load_pair(bytes + at + 6 * LANE));
    }
    key = _mm256_broadcastsi128_si256(load(keys->by_narrow_step));
    c = fold_pair(a, key, c);
    d = fold_pair(b, key, d);
    sums[0] = _mm256_castsi256_si128(c);
    sums[1] = _mm256_extracti128_si256(c, 1);
    sums[2] = _mm256_castsi256_si128(d);
    sums[3] = _mm256_extracti128_si256(d, 1);
}

/* Folds the CRC register and the whole lanes of at least NARROW_STEP bytes into one lane, which has
 * the same CRC from a register of 0. Returns how many bytes that took. */
NARROW static size_t fold_run(const struct fold_keys *keys, uint32_t cpu, uint64_t crc_register,
                              const uint8_t *bytes, size_t count, void *lane)
{
    const __m128i seed = _mm_cvtsi64_si128((long long)crc_register);
    __m128i sums[4] = {_mm_xor_si128(load(bytes), seed), load(bytes + LANE), load(bytes + 2 * LANE),
                       load(bytes + 3 * LANE)};
    size_t at = NARROW_STEP;
    if ((cpu & CPU_VCLMUL) && count >= WIDE_STEP) {
        at = count - count % WIDE_STEP;
        fold_wide(keys, seed, bytes, at, sums);
    }

    __m128i key = load(keys->by_narrow_step);
    __m128i a = sums[0];
    __m128i b = sums[1];
    __m128i c = sums[2];
    __m128i d = sums[3];
    for (; count - at >= NARROW_STEP; at += NARROW_STEP) {
        a = fold(a, key, load(bytes + at));
        b = fold(b, key, load(bytes + at + LANE));
        c = fold(c, key, load(bytes + at + 2 * LANE));
        d = fold(d, key, load(bytes + at + 3 * LANE));
    }

    key = load(keys->by_lane);
    d = fold(fold(fold(a, key, b), key, c), key, d);
    for (; count - at >= LANE; at += LANE)
        d = fold(d, key, load(bytes + at));
    _mm_storeu_si128(lane, d);
    return at;
}

uint32_t vlz_crc32_accelerated(uint32_t cpu, uint32_t crc, const uint8_t *bytes, size_t at,
                               size_t count)
{
    if (count < NARROW_STEP)
        return vlz_crc32(crc, bytes, at, count);
    uint8_t lane[LANE];
    const size_t done = fold_run(&crc32_keys, cpu, ~crc, bytes + at, count, lane);
    return vlz_crc32(vlz_crc32(UINT32_MAX, lane, 0, LANE), bytes, at + done, count - done);
}

uint64_t vlz_crc64_accelerated(uint32_t cpu, uint64_t crc, const uint8_t *bytes, size_t at,
                               size_t count)
{
    if (count < NARROW_STEP)
        return vlz_crc64(crc, bytes, at, count);
    uint8_t lane[LANE];
    const size_t done = fold_run(&crc64_keys, cpu, ~crc, bytes + at, count, lane);
    return vlz_crc64(vlz_crc64(UINT64_MAX, lane, 0, LANE), bytes, at + done, count - done);
}

#endif
