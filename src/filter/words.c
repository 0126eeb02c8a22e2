/* The branch filters of the processors whose instructions are aligned 32-bit words. */
#include "filter/branch.h"

#include "core/hints.h"
#include "digest/word.h"

/* bl: primary opcode 18, a byte offset in bits 2 to 25, relative, with link. */
/*@ terminates \true; assigns \nothing; */
static inline uint32_t powerpc_word(uint32_t word, uint32_t address)
{
    const uint32_t offset = 0x03FFFFFC;
    const uint32_t bl = 0x48000001;
    return (word & ~offset) == bl ? bl | ((word - address) & offset) : word;
}

/* An unconditional BL: a word offset in 24 bits, from the instruction after the next. */
/*@ terminates \true; assigns \nothing; */
static inline uint32_t arm_word(uint32_t word, uint32_t address)
{
    const uint32_t offset = 0x00FFFFFF;
    const uint32_t bl = 0xEB000000;
    return (word & ~offset) == bl ? bl | ((word - (address + 8) / 4) & offset) : word;
}

/* call: a word offset in 30 bits. Only those that fit in 23 are converted, and stay so. */
/*@ terminates \true; assigns \nothing; */
static inline uint32_t sparc_word(uint32_t word, uint32_t address)
{
    const uint32_t call = 0x40000000;
    const uint32_t sign = 1U << 22;
    if (word >> 22 != 0x100 && word >> 22 != 0x1FF)
        return word;
    const uint32_t offset = (word - address / 4) % (2 * sign);
    return call | ((offset ^ sign) - sign) % call;
}

/* ADRP: an offset in 4 KiB pages, whose low 2 bits are at bit 29 and the other 19 at bit 5. Only
 * those that fit in 18 bits are converted, and stay so. */
/*@ terminates \true; assigns \nothing; */
static inline uint32_t arm64_adrp(uint32_t word, uint32_t address)
{
    const uint32_t low = 3U << 29;
    const uint32_t high = 0x7FFFFU << 5;
    const uint32_t sign = 1U << 17;
    const uint32_t page = (word & low) >> 29 | (word & high) >> 3;
    if ((page + sign) % (1U << 21) >= 2 * sign)
        return word;
    const uint32_t offset = ((page - address / 4096) % (2 * sign) ^ sign) - sign;
    return (word & ~(low | high)) | (offset << 29 & low) | (offset << 3 & high);
}

/* BL, with a word offset in 26 bits, and ADRP. */
/*@ terminates \true; assigns \nothing; */
static inline uint32_t arm64_word(uint32_t word, uint32_t address)
{
    const uint32_t offset = 0x03FFFFFF;
    const uint32_t bl = 0x94000000;
    if ((word & 0x9F000000) == 0x90000000)
        return arm64_adrp(word, address);
    return (word & ~offset) == bl ? bl | ((word - address / 4) & offset) : word;
}

/* Decodes a word that was loaded as little-endian. */
/*@ terminates \true; assigns \nothing; */
static ALWAYS_INLINE uint32_t decode_word(uint32_t id, uint32_t word, uint32_t address)
{
    if (id == VLZ_FILTER_ARM64)
        return arm64_word(word, address);
    if (id == VLZ_FILTER_ARM)
        return arm_word(word, address);
    if (id == VLZ_FILTER_POWERPC)
        return word_swap(powerpc_word(word_swap(word), address));
    return word_swap(sparc_word(word_swap(word), address));
}

/* Decodes the whole words of a run. Inlined, it becomes a loop for one processor. */
/*@ requires writable: run_writable(bytes, at, count);
    terminates \true;
    assigns bytes[at .. at + count - 1];
*/
static ALWAYS_INLINE void decode_words(uint32_t id, uint32_t address, uint8_t *bytes, size_t at,
                                       size_t count)
{
    /*@ loop invariant done <= count;
        loop assigns done, bytes[at .. at + count - 1];
        loop variant count - done;
    */
    for (size_t done = 0; count - done >= WORD_SPAN; done += WORD_SPAN) {
        uint8_t *const code = bytes + at + done;
        const uint32_t word = word_load(code);
        const uint32_t decoded = decode_word(id, word, address + (uint32_t)done);
        if (decoded != word)
            word_store(code, decoded);
    }
}

size_t vlz_words_decode(uint32_t id, uint32_t address, uint8_t *bytes, size_t at, size_t count)
{
    if (id == VLZ_FILTER_ARM64)
        decode_words(VLZ_FILTER_ARM64, address, bytes, at, count);
    else if (id == VLZ_FILTER_ARM)
        decode_words(VLZ_FILTER_ARM, address, bytes, at, count);
    else if (id == VLZ_FILTER_POWERPC)
        decode_words(VLZ_FILTER_POWERPC, address, bytes, at, count);
    else
        decode_words(VLZ_FILTER_SPARC, address, bytes, at, count);
    return count - count % WORD_SPAN;
}
