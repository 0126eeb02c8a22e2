/* The ARM-Thumb branch filter. */
#include "filter/branch.h"

#include "digest/word.h"

/* BL is two halfwords, each with 11 bits of a halfword offset, the high ones first. */
#define OFFSET_BITS 0x07FF07FFU
#define BL 0xF800F000U

/* The offset counts from the end of the instruction. */
/*@ terminates \true; assigns \nothing; */
static inline uint32_t thumb_bl(uint32_t word, uint32_t address)
{
    const uint32_t target = (word & 0x7FF) << 11 | (word >> 16 & 0x7FF);
    const uint32_t offset = target - (address + 4) / 2;
    return BL | (offset >> 11 & 0x7FF) | (offset & 0x7FF) << 16;
}

size_t vlz_thumb_decode(uint32_t address, uint8_t *bytes, size_t at, size_t count)
{
    size_t done = 0;
    /*@ loop invariant done <= count;
        loop assigns done, bytes[at .. at + count - 1];
        loop variant count - done;
    */
    while (count - done >= WORD_SPAN) {
        uint8_t *const code = bytes + at + done;
        const uint32_t word = word_load(code);
        if ((word & ~OFFSET_BITS) == BL) {
            word_store(code, thumb_bl(word, address + (uint32_t)done));
            done += 4;
        } else {
            done += 2;
        }
    }
    return done;
}
