#include "digest/sha256.h"

#include "core/bytes.h"
#include "digest/accelerated.h"
#include "digest/tables.h"
#include "digest/word.h"

#define LENGTH_AT (SHA256_BLOCK - 8)

/* Rotates to the right. */
/*@ requires partial: 0 < bits < 32; terminates \true; assigns \nothing; */
static inline uint32_t rotate(uint32_t word, uint32_t bits)
{
    return word >> bits | word << (32 - bits);
}

/* A word of the message schedule, from those 2, 7, 15 and 16 places before it. */
/*@ terminates \true; assigns \nothing; */
static inline uint32_t scheduled(uint32_t w2, uint32_t w7, uint32_t w15, uint32_t w16)
{
    return (rotate(w2, 17) ^ rotate(w2, 19) ^ w2 >> 10) + w7 +
           (rotate(w15, 7) ^ rotate(w15, 18) ^ w15 >> 3) + w16;
}

/* The standard's Sigma1(e) + Ch(e, f, g). */
/*@ terminates \true; assigns \nothing; */
static inline uint32_t choice(uint32_t e, uint32_t f, uint32_t g)
{
    return (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + (g ^ (e & (f ^ g)));
}

/* The standard's Sigma0(a) + Maj(a, b, c). */
/*@ terminates \true; assigns \nothing; */
static inline uint32_t majority(uint32_t a, uint32_t b, uint32_t c)
{
    return (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + (b ^ ((a ^ b) & (b ^ c)));
}

/* Expands a block to a word for each round. */
/*@ requires exists: \valid(w + (0 .. SHA256_ROUNDS - 1));
    requires readable: \valid_read(block + (0 .. SHA256_BLOCK - 1));
    terminates \true;
    assigns w[0 .. SHA256_ROUNDS - 1];
    ensures written: \initialized(w + (0 .. SHA256_ROUNDS - 1));
*/
static inline void schedule(uint32_t *w, const uint8_t *block)
{
    /*@ loop invariant t <= 16 && \initialized(w + (0 .. t - 1));
        loop assigns t, w[0 .. 15];
        loop variant 16 - t;
    */
    for (size_t t = 0; t < 16; t++)
        w[t] = word_swap(word_load(block + 4 * t));
    /*@ loop invariant 16 <= t <= SHA256_ROUNDS && \initialized(w + (0 .. t - 1));
        loop assigns t, w[16 .. SHA256_ROUNDS - 1];
        loop variant SHA256_ROUNDS - t;
    */
    for (size_t t = 16; t < SHA256_ROUNDS; t++)
        w[t] = scheduled(w[t - 2], w[t - 7], w[t - 15], w[t - 16]);
}

/* Mixes one block into the state. */
/*@ requires exists: \valid(state + (0 .. 7)) && \initialized(state + (0 .. 7));
    requires readable: \valid_read(block + (0 .. SHA256_BLOCK - 1));
    terminates \true;
    assigns state[0 .. 7];
*/
static void compress(uint32_t *state, const uint8_t *block)
{
    uint32_t w[SHA256_ROUNDS];
    schedule(w, block);
    uint32_t a = state[0];
    uint32_t b = state[1];
    uint32_t c = state[2];
    uint32_t d = state[3];
    uint32_t e = state[4];
    uint32_t f = state[5];
    uint32_t g = state[6];
    uint32_t h = state[7];
    /*@ loop invariant t <= SHA256_ROUNDS;
        loop assigns t, a, b, c, d, e, f, g, h;
        loop variant SHA256_ROUNDS - t;
    */
    UNROLLED
    for (size_t t = 0; t < SHA256_ROUNDS; t++) {
        const uint32_t sum = h + vlz_sha256_rounds[t] + w[t] + choice(e, f, g);
        const uint32_t mixed = sum + majority(a, b, c);
        h = g;
        g = f;
        f = e;
        e = d + sum;
        d = c;
        c = b;
        b = a;
        a = mixed;
    }
    state[0] += a;
    state[1] += b;
    state[2] += c;
    state[3] += d;
    state[4] += e;
    state[5] += f;
    state[6] += g;
    state[7] += h;
}

void vlz_sha256_blocks(uint32_t *state, const uint8_t *bytes, size_t at, size_t count)
{
    /*@ loop invariant done <= count;
        loop assigns done, state[0 .. 7];
        loop variant count - done;
    */
    for (size_t done = 0; count - done >= SHA256_BLOCK; done += SHA256_BLOCK)
        compress(state, bytes + at + done);
}

/* Mixes whole blocks into the state, in the quickest way that the processor has. */
/*@ requires exists: \valid(state + (0 .. 7)) && \initialized(state + (0 .. 7));
    requires readable: run_readable(bytes, at, count);
    terminates \true;
    assigns state[0 .. 7];
*/
static void mix(uint32_t *state, uint32_t cpu, const uint8_t *bytes, size_t at, size_t count)
{
#if CPU_PATHS
    if (cpu & CPU_SHA) {
        vlz_sha256_accelerated(state, bytes, at, count);
        return;
    }
#else
    (void)cpu;
#endif
    vlz_sha256_blocks(state, bytes, at, count);
}

void vlz_sha256_compress(uint32_t *state, uint32_t cpu, uint64_t x, uint64_t y)
{
    uint8_t block[SHA256_BLOCK];
    bytes_clear(block, SHA256_BLOCK);
    word_store(block, (uint32_t)x);
    word_store(block + 4, (uint32_t)(x >> 32));
    word_store(block + 8, (uint32_t)y);
    word_store(block + 12, (uint32_t)(y >> 32));
    mix(state, cpu, block, 0, SHA256_BLOCK);
}

/* Appends one byte to the message. */
/*@ requires exists: \valid(s);
    terminates \true;
    assigns *s;
*/
static inline void append(struct sha256 *s, uint32_t cpu, uint8_t byte)
{
    const size_t used = (size_t)(s->length % SHA256_BLOCK);
    s->block[used] = byte;
    s->length++;
    if (used == SHA256_BLOCK - 1)
        mix(s->state, cpu, s->block, 0, SHA256_BLOCK);
}

void vlz_sha256_start(struct sha256 *s)
{
    /*@ loop invariant i <= 8 && \initialized(s->state + (0 .. i - 1));
        loop assigns i, s->state[0 .. 7];
        loop variant 8 - i;
    */
    for (size_t i = 0; i < 8; i++)
        s->state[i] = vlz_sha256_initial[i];
    s->length = 0;
    bytes_clear(s->block, SHA256_BLOCK);
}

void vlz_sha256_update(struct sha256 *s, uint32_t cpu, const uint8_t *bytes, size_t at,
                       size_t count)
{
    /*@ loop invariant done <= count;
        loop assigns done, *s;
        loop variant count - done;
    */
    for (size_t done = 0; done < count;) {
        const size_t left = count - done;
        if (left >= SHA256_BLOCK && s->length % SHA256_BLOCK == 0) {
            const size_t whole = left - left % SHA256_BLOCK;
            mix(s->state, cpu, bytes, at + done, whole);
            s->length += whole;
            done += whole;
        } else {
            append(s, cpu, bytes[at + done]);
            done++;
        }
    }
}

void vlz_sha256_finish(struct sha256 *s, uint32_t cpu)
{
    const uint64_t bits = s->length * 8;
    append(s, cpu, 0x80);
    /*@ loop assigns zeros, *s;
        loop variant zeros;
    */
    for (uint64_t zeros = (LENGTH_AT - s->length) % SHA256_BLOCK; zeros > 0; zeros--)
        append(s, cpu, 0);
    word_store(s->block + LENGTH_AT, word_swap((uint32_t)(bits >> 32)));
    word_store(s->block + LENGTH_AT + 4, word_swap((uint32_t)bits));
    mix(s->state, cpu, s->block, 0, SHA256_BLOCK);
}
