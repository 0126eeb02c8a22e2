/* SHA-256 by the SHA extensions. They keep the state as two vectors, named here by their words
 * from the highest to the lowest. */
#include "digest/accelerated.h"

#if CPU_X86_PATHS

#include <immintrin.h>

#include "digest/sha256.h"
#include "digest/tables.h"

#define SHA_NI __attribute__((target("sha,sse4.1")))
#define REVERSE _MM_SHUFFLE(0, 1, 2, 3)

struct halves {
    __m128i abef;
    __m128i cdgh;
};

SHA_NI static inline __m128i load_big_endian(const void *from)
{
    return _mm_shuffle_epi8(_mm_loadu_si128(from),
                            _mm_setr_epi8(3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12));
}

/* The next four words of the message schedule, from the last sixteen. */
SHA_NI static inline __m128i next_words(__m128i oldest, __m128i older, __m128i newer,
                                        __m128i newest)
{
    const __m128i seven_back = _mm_alignr_epi8(newest, newer, 4);
    return _mm_sha256msg2_epu32(_mm_add_epi32(_mm_sha256msg1_epu32(oldest, older), seven_back),
                                newest);
}

/* Two rounds make the old abef the new cdgh, so four bring each back to its name. */
SHA_NI static inline struct halves four_rounds(struct halves s, __m128i words,
                                               const void *constants)
{
    const __m128i sums = _mm_add_epi32(words, _mm_loadu_si128(constants));
    s.cdgh = _mm_sha256rnds2_epu32(s.cdgh, s.abef, sums);
    s.abef = _mm_sha256rnds2_epu32(s.abef, s.cdgh, _mm_unpackhi_epi64(sums, sums));
    return s;
}

SHA_NI static inline struct halves compress_ni(struct halves before, const uint8_t *block)
{
    __m128i w0 = load_big_endian(block);
    __m128i w1 = load_big_endian(block + 16);
    __m128i w2 = load_big_endian(block + 32);
    __m128i w3 = load_big_endian(block + 48);
    struct halves s = before;
    /* Unrolled, the moves vanish, and so do the last sixteen words, which nothing uses. */
#pragma GCC unroll 16
    for (size_t t = 0; t < SHA256_ROUNDS; t += 4) {
        s = four_rounds(s, w0, vlz_sha256_rounds + t);
        const __m128i next = next_words(w0, w1, w2, w3);
        w0 = w1;
        w1 = w2;
        w2 = w3;
        w3 = next;
    }
    return (struct halves){_mm_add_epi32(s.abef, before.abef), _mm_add_epi32(s.cdgh, before.cdgh)};
}

SHA_NI void vlz_sha256_accelerated(uint32_t *state, const uint8_t *bytes, size_t at, size_t count)
{
    void *const first = state;
    void *const second = state + 4;
    const __m128i abcd = _mm_shuffle_epi32(_mm_loadu_si128(first), REVERSE);
    const __m128i efgh = _mm_shuffle_epi32(_mm_loadu_si128(second), REVERSE);
    struct halves s = {_mm_unpackhi_epi64(efgh, abcd), _mm_unpacklo_epi64(efgh, abcd)};
    for (size_t done = 0; count - done >= SHA256_BLOCK; done += SHA256_BLOCK)
        s = compress_ni(s, bytes + at + done);
    _mm_storeu_si128(first, _mm_shuffle_epi32(_mm_unpackhi_epi64(s.cdgh, s.abef), REVERSE));
    _mm_storeu_si128(second, _mm_shuffle_epi32(_mm_unpacklo_epi64(s.cdgh, s.abef), REVERSE));
}

#endif
