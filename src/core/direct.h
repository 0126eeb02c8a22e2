/* Direct bits: those of even odds, each of which halves the range. */
#ifndef VLZ_CORE_DIRECT_H
#define VLZ_CORE_DIRECT_H

#include "core/bit_source.h"

/* One normalisation, and four bytes for up to 26 bits. */
#define DIRECT_BITS_INPUT 5

/* The format's own way. No range that a stream can reach takes more than the four bytes.
 *
 * A bit is the sign of a difference, as in the LZMA specification. Comparing the two would give
 * another bit once the code has outgrown the range, which no encoder causes but a stream can. */
/*@ requires can_read: \valid_read(in + (r.pos .. r.pos + 3)) && r.pos <= INPUT_SIZE_MAX;
    terminates \true;
    assigns \nothing;
    ensures within_margin: r.pos <= \result.pos <= r.pos + 4;
*/
static ALWAYS_INLINE struct range_decoder direct_one_by_one(struct range_ready r, const uint8_t *in,
                                                            uint32_t bits)
{
    struct range_decoder rc = {r.range, r.code, r.pos, 0};
    /*@ loop invariant left <= bits && r.pos <= rc.pos <= r.pos + 4;
        loop assigns left, rc;
        loop variant left;
    */
    for (uint32_t left = bits; left > 0; left--) {
        if (rc.range < RANGE_TOP && rc.pos < r.pos + 4) {
            rc.range *= 256;
            rc.code = rc.code * 256 + in[rc.pos];
            rc.pos++;
        }
        rc.range /= 2;
        const bool one = rc.code - rc.range <= INT32_MAX;
        rc.code = select_32(one, rc.code - rc.range, rc.code);
        rc.value = 2 * rc.value + one;
    }
    return rc;
}

/*@ requires can_read: \valid_read(in + (at .. at + 3)) && at <= INPUT_SIZE_MAX;
    terminates \true;
    assigns \nothing;
*/
static ALWAYS_INLINE uint32_t direct_next_word(const uint8_t *in, size_t at)
{
    uint32_t word = (uint32_t)in[at] << 24 | (uint32_t)in[at + 1] << 16 |
                    (uint32_t)in[at + 2] << 8 | in[at + 3];
    IN_REGISTER(word);
    return word;
}

/* The sum of odd >> i, over each i from 1 to 7 for which bit 7 - i of first_bits is set. Copies of
 * a number, 7 bits apart, have in byte i that number shifted by i. One more product adds them up. */
/*@ terminates \true;
    assigns \nothing;
*/
static ALWAYS_INLINE uint64_t direct_rounded_sum(uint64_t odd, uint64_t first_bits)
{
    const uint64_t copies = 0x0002040810204081U;
    const uint64_t halves = odd / 2 * copies & 0x000103070F1F3F7FU;
    const uint64_t chosen = first_bits * copies & 0x0001010101010101U;
    return halves * chosen >> 48 & 0xFF;
}

struct direct_guess {
    struct range_decoder rc;
    bool is_right;
};

/* One division spares a loop whose length is hard to predict.
 *
 * Halving rounds down until the range falls below RANGE_TOP. From then on each normalisation brings
 * eight zero bits, and it is exact. So the range is an even part, which halves exactly, and an odd
 * part of at most 8 bits. The bits are the code divided by what is left of the even part, unless
 * the odd part's halves add up to more than the remainder, which is rare below 20 bits. */
/*@ requires can_read: \valid_read(s.in + (r.pos .. r.pos + 3)) && r.pos <= INPUT_SIZE_MAX;
    requires bits_in_range: 1 <= bits <= 26;
    terminates \true;
    assigns \nothing;
    ensures within_margin: r.pos <= \result.rc.pos <= r.pos + 4;
*/
static ALWAYS_INLINE struct direct_guess direct_by_division(struct range_ready r,
                                                            struct bit_source s, uint32_t bits)
{
    const uint32_t top = r.range / RANGE_TOP / 2 * 2 + 1;
    const uint32_t spare = BY_PATH(s.path, bit_length_x86(top), bit_length_portable(top));
    const uint32_t odd = r.range & (power_of_2(bits < spare ? bits : spare) - 1);
    const uint32_t taken = (bits + 7 - spare) / 8;
    const uint32_t untaken_bits = 32 - 8 * taken;

    /* Both with 32 more bits, so that no byte is taken in between. */
    const uint64_t range = (uint64_t)(r.range - odd) << (32 - bits);
    const uint64_t code = (uint64_t)r.code << 32 | direct_next_word(s.in, r.pos);

    struct direct_guess guess = {{(uint32_t)(range >> untaken_bits), 0, r.pos + taken, 0}, false};
    if (LIKELY(range > 0)) {
        const uint64_t value = code / range;
        const uint64_t rest = code % range;
        const uint64_t rounded = direct_rounded_sum(odd, value << 7 >> bits) << 32;
        guess.rc.code = (uint32_t)((rest - rounded) >> untaken_bits);
        guess.rc.value = (uint32_t)value;
        guess.is_right = LIKELY(rest >= rounded) && LIKELY(value >> bits == 0);
    }
    return guess;
}

/*@ requires usable: source_ok(s);
    requires input_margin: 1 <= bits <= 26 && rc.pos + DIRECT_BITS_INPUT <= s.in_size;
    terminates \true;
    assigns \nothing;
    ensures within_margin: took(\result, rc, DIRECT_BITS_INPUT);
*/
static ALWAYS_INLINE struct range_decoder range_direct_bits(struct range_decoder rc,
                                                            struct bit_source s, uint32_t bits)
{
    const struct range_ready r = range_refill(rc, s);
    const struct direct_guess guess = direct_by_division(r, s, bits);
    return LIKELY(guess.is_right) ? guess.rc : direct_one_by_one(r, s.in, bits);
}

#endif
