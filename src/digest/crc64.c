#include "digest/crc64.h"

#include "digest/tables.h"
#include "digest/word.h"

/* What four bytes add to the register, when so many more bytes follow them. */
/*@ requires in_tables: following <= CRC_SLICES - 4; terminates \true; assigns \nothing; */
static inline uint64_t crc64_of_word(uint32_t word, size_t following)
{
    return vlz_crc64_slices[following + 3][(uint8_t)word] ^
           vlz_crc64_slices[following + 2][(uint8_t)(word >> 8)] ^
           vlz_crc64_slices[following + 1][(uint8_t)(word >> 16)] ^
           vlz_crc64_slices[following][(uint8_t)(word >> 24)];
}

uint64_t vlz_crc64(uint64_t crc, const uint8_t *bytes, size_t at, size_t count)
{
    const size_t end = at + count;
    uint64_t sum = ~crc;
    /*@ loop invariant \at(at, Pre) <= at <= end;
        loop assigns at, sum;
        loop variant end - at;
    */
    for (; end - at >= CRC_SLICES; at += CRC_SLICES)
        sum = crc64_of_word(word_load(bytes + at) ^ (uint32_t)sum, 4) ^
              crc64_of_word(word_load(bytes + at + 4) ^ (uint32_t)(sum >> 32), 0);
    /*@ loop invariant \at(at, Pre) <= at <= end;
        loop assigns at, sum;
        loop variant end - at;
    */
    for (; at < end; at++)
        sum = vlz_crc64_slices[0][(uint8_t)(sum ^ bytes[at])] ^ sum >> 8;
    return ~sum;
}
