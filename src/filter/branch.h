/* The branch filters. An encoder added each instruction's own address to its relative target, so
 * that calls of one function look alike; these subtract it again.
 *
 * Each works in place on a run whose first byte is at the given address, and returns how many bytes
 * it has decided. The rest may start an instruction, and must be given again with what follows. */
#ifndef VLZ_FILTER_BRANCH_H
#define VLZ_FILTER_BRANCH_H

#include "digest/run.h"

/* The most that is looked at to decide a byte. */
#define WORD_SPAN 4
#define X86_SPAN 5
#define RISCV_SPAN 8
#define IA64_SPAN 16

/* CALL and JMP. recent starts at 0, and carries what the last bytes mean for the next. */
/*@ requires exists: \valid(recent) && \initialized(recent);
    requires writable: run_writable(bytes, at, count);
    terminates \true;
    assigns *recent, bytes[at .. at + count - 1];
    ensures all_but_the_tail: count - X86_SPAN < \result <= count;
*/
size_t vlz_x86_decode(uint32_t *recent, uint32_t address, uint8_t *bytes, size_t at, size_t count);

/* PowerPC, ARM, SPARC or ARM64, whose instructions are aligned 32-bit words. */
/*@ requires writable: run_writable(bytes, at, count);
    terminates \true;
    assigns bytes[at .. at + count - 1];
    ensures all_but_the_tail: count - WORD_SPAN < \result <= count;
*/
size_t vlz_words_decode(uint32_t id, uint32_t address, uint8_t *bytes, size_t at, size_t count);

/* ARM-Thumb's BL, which is a pair of halfwords. */
/*@ requires writable: run_writable(bytes, at, count);
    terminates \true;
    assigns bytes[at .. at + count - 1];
    ensures all_but_the_tail: count - WORD_SPAN < \result <= count;
*/
size_t vlz_thumb_decode(uint32_t address, uint8_t *bytes, size_t at, size_t count);

/* The calls in IA-64's bundles. */
/*@ requires writable: run_writable(bytes, at, count);
    terminates \true;
    assigns bytes[at .. at + count - 1];
    ensures all_but_the_tail: count - IA64_SPAN < \result <= count;
*/
size_t vlz_ia64_decode(uint32_t address, uint8_t *bytes, size_t at, size_t count);

/* RISC-V's JAL, and AUIPC with the instruction that uses its result. */
/*@ requires writable: run_writable(bytes, at, count);
    terminates \true;
    assigns bytes[at .. at + count - 1];
    ensures all_but_the_tail: count - RISCV_SPAN < \result <= count;
*/
size_t vlz_riscv_decode(uint32_t address, uint8_t *bytes, size_t at, size_t count);

#endif
