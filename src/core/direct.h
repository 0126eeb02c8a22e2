/* Direct bits: those of even odds, each of which halves the range. */
#ifndef VLZ_CORE_DIRECT_H
#define VLZ_CORE_DIRECT_H

#include "core/range_bit.h"

#ifdef __FRAMAC__
#include "core/model/direct_division.h"
#endif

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
    ensures model: DirectRuns: DirectSteps: DirectStarts: InputBytes:
      bits <= 26 && RANGE_TOP <= r.range ==> direct_run(\result, r.range, r.code, r.pos, in, bits);
*/
static ALWAYS_INLINE struct range_decoder direct_one_by_one(struct range_ready r, const uint8_t *in,
                                                            uint32_t bits)
{
    struct range_decoder rc = {r.range, r.code, r.pos, 0};
    /*@ loop invariant left <= bits && r.pos <= rc.pos <= r.pos + 4;
        loop invariant model: bits <= 26 && RANGE_TOP <= r.range ==>
          direct_paced(rc.range, rc.pos - r.pos, bits - left) && rc.value < 1 << (bits - left);
        loop invariant model: bits <= 26 && RANGE_TOP <= r.range ==>
          direct_run(rc, r.range, r.code, r.pos, in, bits - left);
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
    ensures model: coq: Words: is_word(\result, in, at);
*/
static ALWAYS_INLINE uint32_t direct_next_word(const uint8_t *in, size_t at)
{
    const uint8_t *next = &in[at];
    IN_REGISTER(next);
    uint32_t word =
        (uint32_t)next[0] << 24 | (uint32_t)next[1] << 16 | (uint32_t)next[2] << 8 | next[3];
    IN_REGISTER(word);
    return word;
}

/* The sum of odd >> i, over each i from 1 to 7 for which bit 7 - i of first_bits is set. Copies of
 * a number, 7 bits apart, have in byte i that number shifted by i. One more product adds them up. */
/*@ terminates \true;
    assigns \nothing;
    ensures model: coq: RoundedSums:
      odd < 256 && first_bits < 128 ==> \result == rounded_sum(odd, first_bits);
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

/* One division spares a loop whose length is hard to predict. The code, as a fraction of the range,
 * gives the bits, unless halving rounds away too much, which is rare below 22 bits. So what those
 * bits would leave of the code is worked out exactly, and they are right if it is within the range.
 *
 * Halving rounds down until the range falls below RANGE_TOP. From then on each normalisation brings
 * eight zero bits, and it is exact. So the range is an even part, which halves exactly, and an odd
 * part of at most 8 bits. A range that starts below RANGE_TOP may leave the next bit a byte more to
 * take than the format's way does. */
/*@ requires can_read: \valid_read(s.in + (rc.pos .. rc.pos + 3)) && rc.pos <= INPUT_SIZE_MAX;
    requires bits_in_range: 1 <= bits <= 26 && rc.code < rc.range;
    terminates \true;
    assigns \nothing;
    ensures within_margin: took(\result.rc, rc, 4);
    ensures model: division_is_right: word_is_known: DirectStarts: Registers:
      \result.is_right ==> direct_run(\result.rc, rc.range, rc.code, rc.pos, s.in, bits);
*/
static ALWAYS_INLINE struct direct_guess direct_by_division(struct range_decoder rc,
                                                            struct bit_source s, uint32_t bits)
{
    /* Code and range have 32 more bits here, so that no byte is taken in between. */
    const uint64_t code = rc.code * (uint64_t)0x100000000 + direct_next_word(s.in, rc.pos);
    /*@ assert model: Fractions: is_fraction(code, rc.range, bits) &&
          is_word(code - rc.code * 0x100000000, s.in, rc.pos); */
    const uint64_t scaled = code >> (32 - bits);
    const uint32_t high = (uint32_t)(scaled / 0x100000000);
    const uint64_t value = BY_PATH(s.path, quotient_tuned(high, (uint32_t)scaled, rc.range),
                                   quotient_portable(high, (uint32_t)scaled, rc.range));
    /*@ assert model: quotient_fits: value < 1 << bits; */
    /*@ assert model: (uint64_t)(value << 7) == value * 128 &&
          value * 128 >> bits < 128; */

    const uint32_t top = rc.range / RANGE_TOP;
    const uint32_t spare = BY_PATH(s.path, bit_length_tuned(top), bit_length_portable(top));
    const uint32_t odd = rc.range & (power_of_2(bits < spare ? bits : spare) - 1);
    const uint64_t range = (uint64_t)(rc.range - odd) << (32 - bits);
    const uint64_t rest =
        code - value * range - (direct_rounded_sum(odd, value << 7 >> bits) << 32);

    const uint32_t taken = (bits + 7 - spare) / 8;
    const uint32_t untaken_bits = 32 - 8 * taken;
    const struct direct_guess guess = {{(uint32_t)(range >> untaken_bits),
                                        (uint32_t)(rest >> untaken_bits), rc.pos + taken,
                                        (uint32_t)value},
                                       rest < range};
    /*@ assert model: wraps_once:
          rest == wrapped(code, value * range, rounded_sum(odd, value * 128 >> bits)); */
    /*@ assert model: Divisions: wrapped: guess.is_right ==>
          is_division(rc.range, rc.code, code - rc.code * 0x100000000, bits, spare, value,
                      guess.rc.range, guess.rc.code, taken); */
    return guess;
}

/*@ requires usable: source_ok(s);
    requires input_margin: 1 <= bits <= 26 && rc.pos + DIRECT_BITS_INPUT <= s.in_size;
    terminates \true;
    assigns \nothing;
    ensures within_margin: took(\result, rc, DIRECT_BITS_INPUT);
    ensures model: DirectEnds: direct_run_advances: direct_bits_decoded(\result, rc, s, bits);
*/
static ALWAYS_INLINE struct range_decoder range_direct_bits(struct range_decoder rc,
                                                            struct bit_source s, uint32_t bits)
{
    if (LIKELY(rc.code < rc.range)) {
        const struct direct_guess guess = direct_by_division(rc, s, bits);
        if (LIKELY(guess.is_right))
            return guess.rc;
    }
    return direct_one_by_one(range_refill(rc, s), s.in, bits);
}

#endif
