#include "digest/crc64.h"

#include "digest/slices.h"
#include "digest/word.h"

/* The first row ends with the polynomial, bit-reversed. */
const uint64_t vlz_crc64_slices[CRC_SLICES][256] = {
    TABLE(0xB32E4CBE03A75F6FU, 0xF4843657A840A05BU, 0x7BD0C384FF8F5E33U, 0xF7A18709FF1EBC66U,
          0x7D9BA13851336649U, 0xFB374270A266CC92U, 0x64B62BCAEBC387A1U, 0xC96C5795D7870F42U),
    TABLE(0x54E979925CD0F10DU, 0xA9D2F324B9A1E21AU, 0xC17D4962DC4DDAB1U, 0x10223DEE1795ABE7U,
          0x20447BDC2F2B57CEU, 0x4088F7B85E56AF9CU, 0x8111EF70BCAD5F38U, 0x90FB71CAD654A0F5U),
    TABLE(0x3F0BE14A916A6DCBU, 0x7E17C29522D4DB96U, 0xFC2F852A45A9B72CU, 0x6A87A57F245D70DDU,
          0xD50F4AFE48BAE1BAU, 0x38C63AD73E7BDDF1U, 0x718C75AE7CF7BBE2U, 0xE318EB5CF9EF77C4U),
    TABLE(0x1DEE8A5E222CA1DCU, 0x3BDD14BC445943B8U, 0x77BA297888B28770U, 0xEF7452F111650EE0U,
          0x4C300AC98DC40345U, 0x986015931B88068AU, 0xA218840D981E1391U, 0xD6E9A7309F3239A7U),
    TABLE(0x5C2D776033C4205EU, 0xB85AEEC0678840BCU, 0xE26D72AB601E9FFDU, 0x56024A7D6F33217FU,
          0xAC0494FADE6642FEU, 0xCAD186DE13C29B79U, 0x077BA297888B2877U, 0x0EF7452F111650EEU),
    TABLE(0x6184D55F721267C6U, 0xC309AABEE424CF8CU, 0x14CBFA566747819DU, 0x2997F4ACCE8F033AU,
          0x532FE9599D1E0674U, 0xA65FD2B33A3C0CE8U, 0xDE670A4DDB760755U, 0x2E16BBB019E2102FU),
    TABLE(0x22EF0D5934F964ECU, 0x45DE1AB269F2C9D8U, 0x8BBC3564D3E593B0U, 0x85A0C5E208C539E5U,
          0x999924EFBE846D4FU, 0xA1EAE6F4D206C41BU, 0xD10D62C20B0396B3U, 0x30C26AAFB90933E3U),
    TABLE(0xDABE95AFC7875F40U, 0x27A584742000A005U, 0x4F4B08E84001400AU, 0x9E9611D080028014U,
          0xAFF48C8AAF0B1EADU, 0xCD31B63EF11823DFU, 0x08BBC3564D3E593BU, 0x117786AC9A7CB276U),
};

/* What four bytes add to the register, when so many more bytes follow them. */
/*@ requires in_tables: following <= CRC_SLICES - 4;
    terminates \true;
    assigns \nothing;
    ensures model: coq: CrcSteps: \result == CrcSteps(8 * following + 32, Poly64, word);
*/
static inline uint64_t crc64_of_word(uint32_t word, size_t following)
{
    return vlz_crc64_slices[following + 3][(uint8_t)word] ^
           vlz_crc64_slices[following + 2][(uint8_t)(word >> 8)] ^
           vlz_crc64_slices[following + 1][(uint8_t)(word >> 16)] ^
           vlz_crc64_slices[following][(uint8_t)(word >> 24)];
}

/* The register after one more byte. */
/*@ terminates \true;
    assigns \nothing;
    ensures model: coq: CrcSteps: \result == CrcSteps(8, Poly64, sum ^ byte);
*/
static inline uint64_t crc64_after_byte(uint64_t sum, uint8_t byte)
{
    return vlz_crc64_slices[0][(uint8_t)(sum ^ byte)] ^ sum >> 8;
}

/* The register after eight more bytes. */
/*@ terminates \true;
    assigns \nothing;
    ensures model: coq: CrcSteps: after_word:
      \result == after_word(Poly64, after_word(Poly64, sum, first), second);
*/
static inline uint64_t crc64_after_words(uint64_t sum, uint32_t first, uint32_t second)
{
    return crc64_of_word(first ^ (uint32_t)sum, 4) ^
           crc64_of_word(second ^ (uint32_t)(sum >> 32), 0);
}

uint64_t vlz_crc64(uint64_t crc, const uint8_t *bytes, size_t at, size_t count)
{
    const size_t end = at + count;
    uint64_t sum = ~crc;
    /*@ loop invariant \at(at, Pre) <= at <= end;
        loop invariant model: Crcs: none_fed: word_fed:
          crc64_carried(crc, sum, bytes, \at(at, Pre), at);
        loop assigns at, sum;
        loop variant end - at;
    */
    for (; end - at >= CRC_SLICES; at += CRC_SLICES)
        sum = crc64_after_words(sum, word_load(bytes + at), word_load(bytes + at + 4));
    /*@ loop invariant \at(at, Pre) <= at <= end;
        loop invariant model: extended: crc_append:
          crc64_carried(crc, sum, bytes, \at(at, Pre), at);
        loop assigns at, sum;
        loop variant end - at;
    */
    for (; at < end; at++)
        sum = crc64_after_byte(sum, bytes[at]);
    return ~sum;
}
