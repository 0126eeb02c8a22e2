/* Direct bits by one division. direct_division.v has the argument. */
#ifndef VLZ_CORE_MODEL_DIRECT_DIVISION_H
#define VLZ_CORE_MODEL_DIRECT_DIVISION_H

#include "core/model/direct.h"

/*@ axiomatic RoundedSums {
      logic integer rounded_sum(integer odd, integer first) =
        first / 64 % 2 * (odd / 2) + first / 32 % 2 * (odd / 4) + first / 16 % 2 * (odd / 8) +
        first / 8 % 2 * (odd / 16) + first / 4 % 2 * (odd / 32) + first / 2 % 2 * (odd / 64) +
        first % 2 * (odd / 128);
    }

    axiomatic Fractions {
      predicate is_fraction(integer wide, integer range, integer bits) =
        0 <= bits <= 32 && 0 <= wide < range * 0x100000000;
    }

    axiomatic Wraps {
      logic integer wrapped(integer code, integer low, integer high) =
        (uint64_t)(code - low - high * 0x100000000);

      lemma wraps_once: wrapped: \forall integer code, low, high;
        (TRIGGER: wrapped(code, low, high)) ==
          (uint64_t)((uint64_t)(code - (uint64_t)low) - (uint64_t)(high << 32));
    }

    // The guess is that value, it has passed its check, and it leaves those registers.
    axiomatic Divisions {
      predicate is_division(integer range, integer code, integer word, integer bits, integer spare,
                            integer value, integer new_range, integer new_code, integer taken) =
        \let wide = code * 0x100000000 + word;
        \let odd = range & (power_of_two(bits < spare ? bits : spare) - 1);
        \let last = (range - odd) << (32 - bits);
        \let rest = (uint64_t)(wide - value * last -
                               rounded_sum(odd, value * 128 >> bits) * 0x100000000);
        1 <= bits <= 26 && 0 <= code < range <= UINT32_MAX && 0 <= word <= UINT32_MAX &&
        is_bit_length(spare, range / RANGE_TOP) && 0 <= value < 1 << bits &&
        rest < last && taken == (bits + 7 - spare) / 8 &&
        new_range == (uint32_t)(last >> (32 - 8 * taken)) &&
        new_code == (uint32_t)(rest >> (32 - 8 * taken));
    }

    axiomatic Words {
      predicate is_word{L}(integer word, uint8_t *in, integer at) =
        word / 0x1000000 == in[at] && word / 0x10000 % 256 == in[at + 1] &&
        word / 0x100 % 256 == in[at + 2] && word % 256 == in[at + 3];
    }

    // So many of the word's bytes are the input at that offset. The others may be anything.
    axiomatic KnownWords {
      predicate word_known(integer word, integer offset, integer count) =
        0 <= count && (count > 0 ==> word / 0x1000000 == File(offset)) &&
        (count > 1 ==> word / 0x10000 % 256 == File(offset + 1)) &&
        (count > 2 ==> word / 0x100 % 256 == File(offset + 2)) &&
        (count > 3 ==> word % 256 == File(offset + 3));
    }

    lemma word_is_known{L}: Words: KnownWords: DirectStarts: InputBytes:
      \forall integer word, range, code, pos, base, known, uint8_t *in, coder m;
      (TRIGGER: is_word(word, in, pos)) &&
      (TRIGGER: direct_start(range, code, pos, in, m, base, known)) ==>
        word_known(word, base + pos, known - pos);

    // A range that halves exactly gives the same bit before its normalisation as after it.
    lemma direct_halved: direct: Lowered: Registers: NormalRange: NormalCode: NormalPos:
      \forall integer range, code, offset, coder m;
      (TRIGGER: registers_are(range, code, offset, m)) && code < range / 2 * 2 &&
      (RANGE_TOP <= range || (0x40000 <= range && range % 2 == 0)) ==>
        Bit((TRIGGER: Direct(m))) == (code < range / 2 ? 0 : 1) &&
        registers_are(range / 2, code < range / 2 ? code : code - range / 2, offset, Direct(m));

    lemma direct_widened: Registers: \forall integer range, code, offset, coder m;
      (TRIGGER: registers_are(range, code, offset, m)) && code < range < RANGE_TOP ==>
        offset < NormalPos(m) && registers_are(range * 256, code * 256 + File(offset), offset + 1, m);

    lemma quotient_fits: Fractions: \forall integer wide, range, bits;
      (TRIGGER: is_fraction(wide, range, bits)) ==> 0 <= (wide >> (32 - bits)) / range < 1 << bits;

    lemma division_is_right: coq: Divisions: RoundedSums: KnownWords: DirectRuns: direct_advances:
      direct_halved: direct_widened:
      \forall integer range, code, word, bits, spare, value, new_range, new_code, taken,
              offset, count, coder m;
      (TRIGGER: is_division(range, code, word, bits, spare, value, new_range, new_code, taken)) &&
      (TRIGGER: registers_are(range, code, offset, m)) && 0x20000 <= range &&
      (TRIGGER: word_known(word, offset, count)) ==>
        (taken <= count
          ? registers_are(new_range, new_code, offset + taken, AfterDirectBits(bits, m)) &&
            value == DirectBits(bits, m)
          : NormalPos(AfterDirectBits(bits, m)) > offset + count);
*/

#endif
