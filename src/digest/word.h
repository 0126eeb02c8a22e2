/* Words at any alignment, in a stated byte order. Compilers make one load or store of each. */
#ifndef VLZ_DIGEST_WORD_H
#define VLZ_DIGEST_WORD_H

#include <stddef.h>
#include <stdint.h>

#ifdef __FRAMAC__
#include "digest/model/digest.h"
#endif

/* Reverses the order of the bytes. */
/*@ terminates \true; assigns \nothing; */
static inline uint32_t word_swap(uint32_t word)
{
    return word << 24 | (word & 0xFF00) << 8 | (word >> 8 & 0xFF00) | word >> 24;
}

/* Reads four bytes, the least significant first. */
/*@ requires readable: \valid_read(bytes + (0 .. 3));
    terminates \true;
    assigns \nothing;
    ensures model: coq: Bytes: word_stored(bytes, \result, 0);
*/
static inline uint32_t word_load(const uint8_t *bytes)
{
    return (uint32_t)bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 |
           (uint32_t)bytes[3] << 24;
}

/* Writes four bytes, the least significant first. */
/*@ requires writable: \valid(bytes + (0 .. 3));
    terminates \true;
    assigns bytes[0 .. 3];
    ensures written: \initialized(bytes + (0 .. 3));
    ensures model: word_split: word_stored(bytes, word, 0);
*/
static inline void word_store(uint8_t *bytes, uint32_t word)
{
    bytes[0] = (uint8_t)word;
    bytes[1] = (uint8_t)(word >> 8);
    bytes[2] = (uint8_t)(word >> 16);
    bytes[3] = (uint8_t)(word >> 24);
}

#endif
