#include "digest/crc32.h"

#include "digest/slices.h"
#include "digest/word.h"

/* The first row ends with the polynomial, bit-reversed. */
const uint32_t vlz_crc32_slices[CRC_SLICES][256] = {
    TABLE(0x77073096U, 0xEE0E612CU, 0x076DC419U, 0x0EDB8832U, 0x1DB71064U, 0x3B6E20C8U, 0x76DC4190U,
          0xEDB88320U),
    TABLE(0x191B3141U, 0x32366282U, 0x646CC504U, 0xC8D98A08U, 0x4AC21251U, 0x958424A2U, 0xF0794F05U,
          0x3B83984BU),
    TABLE(0x01C26A37U, 0x0384D46EU, 0x0709A8DCU, 0x0E1351B8U, 0x1C26A370U, 0x384D46E0U, 0x709A8DC0U,
          0xE1351B80U),
    TABLE(0xB8BC6765U, 0xAA09C88BU, 0x8F629757U, 0xC5B428EFU, 0x5019579FU, 0xA032AF3EU, 0x9B14583DU,
          0xED59B63BU),
    TABLE(0x3D6029B0U, 0x7AC05360U, 0xF580A6C0U, 0x30704BC1U, 0x60E09782U, 0xC1C12F04U, 0x58F35849U,
          0xB1E6B092U),
    TABLE(0xCB5CD3A5U, 0x4DC8A10BU, 0x9B914216U, 0xEC53826DU, 0x03D6029BU, 0x07AC0536U, 0x0F580A6CU,
          0x1EB014D8U),
    TABLE(0xA6770BB4U, 0x979F1129U, 0xF44F2413U, 0x33EF4E67U, 0x67DE9CCEU, 0xCFBD399CU, 0x440B7579U,
          0x8816EAF2U),
    TABLE(0xCCAA009EU, 0x4225077DU, 0x844A0EFAU, 0xD3E51BB5U, 0x7CBB312BU, 0xF9766256U, 0x299DC2EDU,
          0x533B85DAU),
};

/* What four bytes add to the register, when so many more bytes follow them. */
/*@ requires in_tables: following <= CRC_SLICES - 4;
    terminates \true;
    assigns \nothing;
    ensures model: coq: CrcSteps: \result == CrcSteps(8 * following + 32, Poly32, word);
*/
static inline uint32_t crc32_of_word(uint32_t word, size_t following)
{
    return vlz_crc32_slices[following + 3][(uint8_t)word] ^
           vlz_crc32_slices[following + 2][(uint8_t)(word >> 8)] ^
           vlz_crc32_slices[following + 1][(uint8_t)(word >> 16)] ^
           vlz_crc32_slices[following][(uint8_t)(word >> 24)];
}

/* The register after one more byte. */
/*@ terminates \true;
    assigns \nothing;
    ensures model: coq: CrcSteps: \result == CrcSteps(8, Poly32, sum ^ byte);
*/
static inline uint32_t crc32_after_byte(uint32_t sum, uint8_t byte)
{
    return vlz_crc32_slices[0][(uint8_t)(sum ^ byte)] ^ sum >> 8;
}

/* The register after eight more bytes. */
/*@ terminates \true;
    assigns \nothing;
    ensures model: coq: CrcSteps: after_word:
      \result == after_word(Poly32, after_word(Poly32, sum, first), second);
*/
static inline uint32_t crc32_after_words(uint32_t sum, uint32_t first, uint32_t second)
{
    return crc32_of_word(first ^ sum, 4) ^ crc32_of_word(second, 0);
}

uint32_t vlz_crc32(uint32_t crc, const uint8_t *bytes, size_t at, size_t count)
{
    const size_t end = at + count;
    uint32_t sum = ~crc;
    /*@ loop invariant \at(at, Pre) <= at <= end;
        loop invariant model: Crcs: none_fed: word_fed:
          crc32_carried(crc, sum, bytes, \at(at, Pre), at);
        loop assigns at, sum;
        loop variant end - at;
    */
    for (; end - at >= CRC_SLICES; at += CRC_SLICES)
        sum = crc32_after_words(sum, word_load(bytes + at), word_load(bytes + at + 4));
    /*@ loop invariant \at(at, Pre) <= at <= end;
        loop invariant model: extended: crc_append:
          crc32_carried(crc, sum, bytes, \at(at, Pre), at);
        loop assigns at, sum;
        loop variant end - at;
    */
    for (; at < end; at++)
        sum = crc32_after_byte(sum, bytes[at]);
    return ~sum;
}
