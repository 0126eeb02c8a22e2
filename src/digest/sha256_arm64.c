/* SHA-256 by AArch64's SHA-2 instructions, as assembly for the reason given in crc_arm64.c. */
#include "digest/accelerated.h"

#if CPU_ARM64_PATHS

#include <arm_neon.h>

#include "digest/sha256.h"
#include "digest/tables.h"

struct halves {
    uint32x4_t abcd;
    uint32x4_t efgh;
};

/* The next four words of the message schedule, from the last sixteen. */
static inline uint32x4_t next_words(uint32x4_t oldest, uint32x4_t older, uint32x4_t newer,
                                    uint32x4_t newest)
{
    __asm__(".arch_extension sha2\n\t"
            "sha256su0 %[words].4s, %[older].4s\n\t"
            "sha256su1 %[words].4s, %[newer].4s, %[newest].4s"
            : [words] "+&w"(oldest)
            : [older] "w"(older), [newer] "w"(newer), [newest] "w"(newest));
    return oldest;
}

static inline struct halves four_rounds(struct halves s, uint32x4_t words_and_constants)
{
    const uint32x4_t old_abcd = s.abcd;
    __asm__(".arch_extension sha2\n\t"
            "sha256h %q[abcd], %q[efgh], %[sums].4s\n\t"
            "sha256h2 %q[efgh], %q[old_abcd], %[sums].4s"
            : [abcd] "+&w"(s.abcd), [efgh] "+&w"(s.efgh)
            : [old_abcd] "w"(old_abcd), [sums] "w"(words_and_constants));
    return s;
}

void vlz_sha256_accelerated(uint32_t *state, const uint8_t *bytes, size_t at, size_t count)
{
    struct halves sum = {vld1q_u32(state), vld1q_u32(state + 4)};
    for (size_t done = 0; count - done >= SHA256_BLOCK; done += SHA256_BLOCK) {
        uint32x4_t words[4];
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++)
            words[i] = vreinterpretq_u32_u8(vrev32q_u8(vld1q_u8(bytes + at + done + 16 * i)));
        struct halves s = sum;
        /* Unrolled, the words stay in registers, and the last sixteen, which nothing uses, go. */
#pragma GCC unroll 16
        for (size_t i = 0; i < SHA256_ROUNDS / 4; i++) {
            s = four_rounds(s, vaddq_u32(words[i % 4], vld1q_u32(vlz_sha256_rounds + 4 * i)));
            words[i % 4] = next_words(words[i % 4], words[(i + 1) % 4], words[(i + 2) % 4],
                                      words[(i + 3) % 4]);
        }
        sum = (struct halves){vaddq_u32(sum.abcd, s.abcd), vaddq_u32(sum.efgh, s.efgh)};
    }
    vst1q_u32(state, sum.abcd);
    vst1q_u32(state + 4, sum.efgh);
}

#endif
