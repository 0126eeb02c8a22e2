/* The IA-64 branch filter. A bundle is a 5-bit template and three slots of 41 bits. */
#include "filter/branch.h"

#include "digest/word.h"

/* Decodes the top 32 bits of a branch slot. A relative call has three zero bits, then at bit 4 the
 * low 20 bits of an offset in bundles, its sign at bit 27, and opcode 5. */
/*@ terminates \true; assigns \nothing; */
static inline uint32_t ia64_call(uint32_t top, uint32_t address)
{
    const uint32_t low = 0xFFFFFU << 4;
    const uint32_t sign = 1U << 27;
    if ((top & 0xF0000007) != 0x50000000)
        return top;
    const uint32_t offset = ((top & low) >> 4 | (top & sign) >> 7) - address / IA64_SPAN;
    return (top & ~(low | sign)) | (offset << 4 & low) | (offset << 7 & sign);
}

/* Decodes the slot whose top 32 bits lie so far into eight bytes. */
/*@ requires writable: run_writable(code, 0, 8);
    requires inside: shift <= 32;
    terminates \true;
    assigns code[0 .. 7];
*/
static inline void ia64_slot(uint8_t *code, uint32_t shift, uint32_t address)
{
    uint64_t bits = (uint64_t)word_load(code + 4) << 32 | word_load(code);
    const uint32_t top = (uint32_t)(bits >> shift);
    bits ^= (uint64_t)(top ^ ia64_call(top, address)) << shift;
    word_store(code, (uint32_t)bits);
    word_store(code + 4, (uint32_t)(bits >> 32));
}

/* How many slots, at the end of the bundle, go to a branch unit. A template's lowest bit only
 * marks a stop. */
/*@ terminates \true; assigns \nothing; */
static inline uint32_t ia64_branch_slots(uint8_t first_byte)
{
    switch (first_byte & 0x1E) {
    case 0x10: /* MIB */
    case 0x18: /* MMB */
    case 0x1C: /* MFB */
        return 1;
    case 0x12: /* MBB */
        return 2;
    case 0x16: /* BBB */
        return 3;
    default:
        return 0;
    }
}

/* The slots' top 32 bits start at bits 14, 55 and 96. */
/*@ requires writable: run_writable(bundle, 0, IA64_SPAN);
    terminates \true;
    assigns bundle[0 .. IA64_SPAN - 1];
*/
static inline void ia64_bundle(uint8_t *bundle, uint32_t address)
{
    const uint32_t branches = ia64_branch_slots(bundle[0]);
    if (branches >= 3)
        ia64_slot(bundle, 14, address);
    if (branches >= 2)
        ia64_slot(bundle + 4, 55 - 32, address);
    if (branches >= 1)
        ia64_slot(bundle + 8, 96 - 64, address);
}

size_t vlz_ia64_decode(uint32_t address, uint8_t *bytes, size_t at, size_t count)
{
    size_t done = 0;
    /*@ loop invariant done <= count;
        loop assigns done, bytes[at .. at + count - 1];
        loop variant count - done;
    */
    for (; count - done >= IA64_SPAN; done += IA64_SPAN)
        ia64_bundle(bytes + at + done, address + (uint32_t)done);
    return done;
}
