/* The RISC-V branch filter.
 *
 * A JAL that links through x1 or x5 holds its target, big-endian, in place of its offset.
 *
 * An AUIPC and a following instruction that reads its result are packed: first an AUIPC to x2 whose
 * immediate is the low 20 bits of that second instruction, then the whole target, big-endian. Data
 * that looked packed already was escaped, by giving it the form of a plain pair. */
#include "filter/branch.h"

#include "core/hints.h"
#include "digest/word.h"

#define OPCODE 0x7FU
#define AUIPC 0x17U
#define RD_AT 7
#define RS1_AT 15
#define REGISTER 0x1FU
#define UPPER_IMMEDIATE 0xFFFFF000U
#define FULL_LENGTH 3U /* The low bits of an instruction that is not compressed. */
#define AUIPC_X2 (AUIPC | 2U << RD_AT)

/* JAL to x1 and to x5 differ in one bit. */
#define JAL_MASK 0xDFFU
#define JAL_LINK 0x0EFU

/* A JAL's offset has its bits 20, 10 to 1, 11, and 19 to 12 in that order, from the top. */
/*@ terminates \true; assigns \nothing; */
static inline uint32_t riscv_jal(uint32_t word, uint32_t address)
{
    const uint32_t target = (word & 0xF000) << 5 | (word_swap(word) & 0xFFFF) << 1;
    const uint32_t offset = target - address;
    return (word & ~UPPER_IMMEDIATE) | (offset & 0x100000) << 11 | (offset & 0x7FE) << 20 |
           (offset & 0x800) << 9 | (offset & 0xFF000);
}

/* Whether an AUIPC to this register can start a pair: x0 and x2 cannot. */
/*@ terminates \true; assigns \nothing; */
static inline bool riscv_pairs(uint32_t rd)
{
    return rd != 0 && rd != 2;
}

/* Decodes what starts with an AUIPC, and returns how many bytes that decides. */
/*@ requires writable: run_writable(code, 0, RISCV_SPAN);
    terminates \true;
    assigns code[0 .. RISCV_SPAN - 1];
    ensures advances: 4 <= \result <= RISCV_SPAN;
*/
static inline size_t riscv_auipc(uint8_t *code, uint32_t address)
{
    const uint32_t first = word_load(code);
    const uint32_t second = word_load(code + 4);
    const uint32_t rd = first >> RD_AT & REGISTER;
    const uint32_t packed = first >> 12;
    const uint32_t packed_rs1 = packed >> RS1_AT;
    size_t decided = RISCV_SPAN;
    if (rd == 2 && (packed & FULL_LENGTH) == FULL_LENGTH && riscv_pairs(packed_rs1)) {
        const uint32_t offset = word_swap(second) - address;
        /* The low 12 bits are signed, so the upper part is rounded to the nearest. */
        word_store(code, AUIPC | packed_rs1 << RD_AT | ((offset + 0x800) & UPPER_IMMEDIATE));
        word_store(code + 4, packed | offset << 20);
    } else if (!riscv_pairs(rd)) {
        decided = 4;
    } else if ((second & FULL_LENGTH) == FULL_LENGTH && (second >> RS1_AT & REGISTER) == rd) {
        word_store(code, AUIPC_X2 | second << 12);
        word_store(code + 4, (first & UPPER_IMMEDIATE) | second >> 20);
    } else {
        /* The bits that ruled out a pair must stay as they are. */
        decided = 6;
    }
    return decided;
}

size_t vlz_riscv_decode(uint32_t address, uint8_t *bytes, size_t at, size_t count)
{
    size_t done = 0;
    /*@ loop invariant done <= count;
        loop assigns done, bytes[at .. at + count - 1];
        loop variant count - done;
    */
    while (count - done >= RISCV_SPAN) {
        uint8_t *const code = bytes + at + done;
        const uint32_t word = word_load(code);
        if (UNLIKELY((word & JAL_MASK) == JAL_LINK)) {
            word_store(code, riscv_jal(word, address + (uint32_t)done));
            done += 4;
        } else if (UNLIKELY((word & OPCODE) == AUIPC)) {
            done += riscv_auipc(code, address + (uint32_t)done);
        } else {
            done += 2;
        }
    }
    return done;
}
