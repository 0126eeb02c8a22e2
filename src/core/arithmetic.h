/* Small sums, each with a contract, so that the prover meets its bit tricks once. */
#ifndef VLZ_CORE_ARITHMETIC_H
#define VLZ_CORE_ARITHMETIC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/hints.h"

/*@ logic integer power_of_two(integer n) =
      n <= 0 ? 1 : n == 1 ? 2 : n == 2 ? 4 : n == 3 ? 8 : n == 4 ? 16 : n == 5 ? 32 : n == 6 ? 64 :
      n == 7 ? 128 : n == 8 ? 256 : n == 9 ? 512 : n == 10 ? 1024 : n == 11 ? 2048 : 4096;
*/

/*@ requires at_most_12: n <= 12;
    terminates \true;
    assigns \nothing;
    ensures power: \result == power_of_two(n);
*/
static ALWAYS_INLINE uint32_t power_of_2(uint32_t n)
{
    return 1U << n;
}

/* A selection that should not become a branch. Clang makes one to skip a load, so it is not shown
 * where the operands come from. gcc makes one when a condition has several: see only_if. */
/*@ terminates \true;
    assigns \nothing;
    ensures selected: \result == (condition ? if_true : if_false);
*/
static ALWAYS_INLINE uint32_t select_32(bool condition, uint32_t if_true, uint32_t if_false)
{
    IN_REGISTER(if_true);
    IN_REGISTER(if_false);
    return UNPREDICTABLE(condition) ? if_true : if_false;
}

/* A selection by a mask, which is a little slower, but which no compiler makes a branch. */
/*@ terminates \true;
    assigns \nothing;
    ensures kept: condition != 0 ==> \result == value;
    ensures dropped: condition == 0 ==> \result == 0;
*/
static ALWAYS_INLINE uint32_t only_if(bool condition, uint32_t value)
{
    uint32_t mask = condition ? UINT32_MAX : 0;
    IN_REGISTER(mask);
    return value & mask;
}

/*@ predicate is_bit_length(integer length, integer byte) =
      0 <= length <= 8 && power_of_two(length) / 2 <= byte < power_of_two(length);
*/

/* How many bits a byte has, up to its highest 1. */
/*@ requires one_byte: byte <= 255;
    terminates \true;
    assigns \nothing;
    ensures length: is_bit_length(\result, byte);
*/
static inline uint32_t bit_length_portable(uint32_t byte)
{
    const uint32_t by_16 = byte >= 16 ? 4 : 0;
    const uint32_t nibble = byte >= 16 ? byte / 16 : byte;
    return by_16 + (nibble >= 1) + (nibble >= 2) + (nibble >= 4) + (nibble >= 8);
}

#endif
