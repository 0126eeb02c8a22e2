/* The x86 branch filter. It converts the 32-bit operand of a CALL or JMP when that is near: its top
 * byte is 0x00 or 0xFF. An opcode that was passed over has its own operand overlapping the next
 * three bytes, and a conversion there must not change why it was passed over. */
#include "filter/branch.h"

#include "digest/word.h"
#include "filter/x86_scan.h"

/* Bit n of recent is set when an opcode was passed over n + 1 bytes ago. */
#define RECENT_BYTES 3
#define RECENT_ALL 7U

/* Whether the low byte of a value would make an operand near, as its top byte. */
/*@ terminates \true; assigns \nothing; */
static inline bool x86_near(uint32_t value)
{
    return (uint8_t)(value + 1) <= 1;
}

/* The part of an operand that belongs also to that of the one recent opcode. */
/*@ terminates \true; assigns \nothing; */
static inline uint32_t x86_overlap(uint32_t recent)
{
    if (recent == 1)
        return 0xFFFFFF;
    return recent == 2 ? 0xFFFF : 0xFF;
}

/* Whether the one recent opcode's operand, which ends within this one, is near. */
/*@ terminates \true; assigns \nothing; */
static inline bool x86_recent_near(uint32_t recent, uint32_t operand)
{
    if (recent == 1)
        return x86_near(operand >> 16);
    return x86_near(recent == 2 ? operand >> 8 : operand);
}

/* Whether the encoder converted this operand. After two recent opcodes it never does. */
/*@ terminates \true; assigns \nothing; */
static inline bool x86_converted(uint32_t recent, uint32_t operand)
{
    if (!x86_near(operand >> 24))
        return false;
    return recent == 0 || ((recent & (recent - 1)) == 0 && !x86_recent_near(recent, operand));
}

/* The offset from the next instruction, as 25 bits with their sign extended. Where the result would
 * make the recent operand near, the overlap is inverted and converted once more. That leaves the
 * complement of the bytes that it began with, which are not near, so once is enough. */
/*@ terminates \true; assigns \nothing; */
static inline uint32_t x86_offset(uint32_t recent, uint32_t target, uint32_t next)
{
    const uint32_t sign = 1U << 24;
    uint32_t offset = target - next;
    if (recent != 0 && x86_recent_near(recent, offset))
        offset = (offset ^ x86_overlap(recent)) - next;
    return (offset % (2 * sign) ^ sign) - sign;
}

/* What recent becomes after bytes that are no opcodes. */
/*@ terminates \true; assigns \nothing; */
static inline uint32_t x86_aged(uint32_t recent, size_t gap)
{
    return recent << (gap < RECENT_BYTES ? gap : RECENT_BYTES) & RECENT_ALL;
}

size_t vlz_x86_decode(uint32_t *recent, uint32_t address, uint8_t *bytes, size_t at, size_t count)
{
    uint32_t passed = *recent;
    size_t done = 0;
    /*@ loop invariant done <= count;
        loop assigns done, passed, bytes[at .. at + count - 1];
        loop variant count - done;
    */
    while (count - done >= X86_SPAN) {
        const size_t gap = x86_scan(bytes, at + done, count - done - (X86_SPAN - 1));
        passed = x86_aged(passed, gap);
        done += gap;
        if (count - done < X86_SPAN)
            break;
        uint8_t *const code = bytes + at + done + 1;
        const uint32_t operand = word_load(code);
        if (x86_converted(passed, operand)) {
            done += X86_SPAN;
            word_store(code, x86_offset(passed, operand, address + (uint32_t)done));
            passed = 0;
        } else {
            done++;
            passed = x86_aged(passed, 1) | 1;
        }
    }
    *recent = passed;
    return done;
}
