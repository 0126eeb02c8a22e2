/* CRC32 by AArch64's instructions for it, and CRC64 by folding with PMULL. They are written as
 * assembly, since older compilers hide the intrinsics from a build for every AArch64. */
#include "digest/accelerated.h"

#if CPU_ARM64_PATHS

#include <arm_neon.h>
#include <string.h>

#include "digest/crc32.h"
#include "digest/crc64.h"
#include "digest/fold_keys.h"

uint32_t vlz_crc32_accelerated(uint32_t cpu, uint32_t crc, const uint8_t *bytes, size_t at,
                               size_t count)
{
    (void)cpu;
    uint32_t sum = ~crc;
    uint64_t words[2];
    size_t done = 0;
    for (; count - done >= sizeof words; done += sizeof words) {
        memcpy(words, bytes + at + done, sizeof words);
        __asm__(".arch_extension crc\n\t"
                "crc32x %w[sum], %w[sum], %[first]\n\t"
                "crc32x %w[sum], %w[sum], %[second]"
                : [sum] "+&r"(sum)
                : [first] "r"(words[0]), [second] "r"(words[1]));
    }
    return vlz_crc32(~sum, bytes, at + done, count - done);
}

static inline uint64x2_t load(const uint8_t *from)
{
    return vreinterpretq_u64_u8(vld1q_u8(from));
}

static inline uint64x2_t fold(uint64x2_t sum, uint64x2_t key, uint64x2_t onto)
{
    uint64x2_t low;
    uint64x2_t high;
    __asm__(".arch_extension aes\n\t"
            "pmull %[low].1q, %[sum].1d, %[key].1d\n\t"
            "pmull2 %[high].1q, %[sum].2d, %[key].2d"
            : [low] "=&w"(low), [high] "=w"(high)
            : [sum] "w"(sum), [key] "w"(key));
    return veorq_u64(veorq_u64(low, onto), high);
}

uint64_t vlz_crc64_accelerated(uint32_t cpu, uint64_t crc, const uint8_t *bytes, size_t at,
                               size_t count)
{
    (void)cpu;
    if (count < NARROW_STEP)
        return vlz_crc64(crc, bytes, at, count);
    const uint8_t *run = bytes + at;
    uint64x2_t key = vld1q_u64(crc64_keys.by_narrow_step);
    uint64x2_t a = veorq_u64(load(run), (uint64x2_t){~crc, 0});
    uint64x2_t b = load(run + LANE);
    uint64x2_t c = load(run + 2 * LANE);
    uint64x2_t d = load(run + 3 * LANE);
    size_t done = NARROW_STEP;
    for (; count - done >= NARROW_STEP; done += NARROW_STEP) {
        a = fold(a, key, load(run + done));
        b = fold(b, key, load(run + done + LANE));
        c = fold(c, key, load(run + done + 2 * LANE));
        d = fold(d, key, load(run + done + 3 * LANE));
    }

    key = vld1q_u64(crc64_keys.by_lane);
    uint8_t lane[LANE];
    vst1q_u8(lane, vreinterpretq_u8_u64(fold(fold(fold(a, key, b), key, c), key, d)));
    return vlz_crc64(vlz_crc64(UINT64_MAX, lane, 0, LANE), run, done, count - done);
}

#endif
