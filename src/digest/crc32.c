#include "digest/crc32.h"

#include "digest/tables.h"
#include "digest/word.h"

/* What four bytes add to the register, when so many more bytes follow them. */
/*@ requires in_tables: following <= CRC_SLICES - 4; terminates \true; assigns \nothing; */
static inline uint32_t crc32_of_word(uint32_t word, size_t following)
{
    return vlz_crc32_slices[following + 3][(uint8_t)word] ^
           vlz_crc32_slices[following + 2][(uint8_t)(word >> 8)] ^
           vlz_crc32_slices[following + 1][(uint8_t)(word >> 16)] ^
           vlz_crc32_slices[following][(uint8_t)(word >> 24)];
}

uint32_t vlz_crc32(uint32_t crc, const uint8_t *bytes, size_t at, size_t count)
{
    const size_t end = at + count;
    uint32_t sum = ~crc;
    /*@ loop invariant \at(at, Pre) <= at <= end;
        loop assigns at, sum;
        loop variant end - at;
    */
    for (; end - at >= CRC_SLICES; at += CRC_SLICES)
        sum = crc32_of_word(word_load(bytes + at) ^ sum, 4) ^
              crc32_of_word(word_load(bytes + at + 4), 0);
    /*@ loop invariant \at(at, Pre) <= at <= end;
        loop assigns at, sum;
        loop variant end - at;
    */
    for (; at < end; at++)
        sum = vlz_crc32_slices[0][(uint8_t)(sum ^ bytes[at])] ^ sum >> 8;
    return ~sum;
}
