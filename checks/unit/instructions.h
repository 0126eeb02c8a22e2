/* Seeded data, dense in the instructions that a filter converts and in their near misses. */
#ifndef VLZ_CHECKS_INSTRUCTIONS_H
#define VLZ_CHECKS_INSTRUCTIONS_H

#include "digest/word.h"
#include "vlz/types.h"

static inline uint32_t next_random(uint32_t *seed)
{
    *seed += 0x9E3779B9U;
    const uint32_t mixed = (*seed ^ *seed >> 16) * 0x85EBCA6BU;
    const uint32_t again = (mixed ^ mixed >> 13) * 0xC2B2AE35U;
    return again ^ again >> 16;
}

static inline void fill_random(uint8_t *bytes, size_t size, uint32_t seed)
{
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)next_random(&seed);
}

/* The bits that make an instruction, in little-endian words; the others are random. */
struct shape {
    uint32_t filter;
    size_t size;
    uint32_t mask[4];
    uint32_t bits[4];
};

static const struct shape shapes[] = {
    {VLZ_FILTER_X86, 1, {0xFE}, {0xE8}},
    {VLZ_FILTER_X86, 1, {0xFF}, {0x00}},
    {VLZ_FILTER_X86, 1, {0xFF}, {0xFF}},
    {VLZ_FILTER_X86, 1, {0}, {0}},
    {VLZ_FILTER_POWERPC, 4, {0x030000FC}, {0x01000048}},
    {VLZ_FILTER_ARM, 4, {0xFF000000}, {0xEB000000}},
    {VLZ_FILTER_ARM_THUMB, 2, {0xF000}, {0xF000}},
    {VLZ_FILTER_SPARC, 4, {0xC0FF}, {0x0040}},         /* Forward. */
    {VLZ_FILTER_SPARC, 4, {0xC0FF}, {0xC07F}},         /* Backward. */
    {VLZ_FILTER_ARM64, 4, {0xFC000000}, {0x94000000}}, /* BL. */
    {VLZ_FILTER_ARM64, 4, {0x9FF00000}, {0x90000000}}, /* ADRP, forward. */
    {VLZ_FILTER_ARM64, 4, {0x9FF00000}, {0x90F00000}}, /* ADRP, backward. */
    /* Any template of the upper half, with a call in each slot. */
    {VLZ_FILTER_IA64,
     16,
     {0x0001C010, 0x03803C00, 0x00780000, 0xF0000007},
     {0x00000010, 0x00001400, 0x00280000, 0x50000000}},
    {VLZ_FILTER_RISCV, 4, {0xDFF}, {0x0EF}},                   /* JAL. */
    {VLZ_FILTER_RISCV, 4, {0xE7F}, {0x017}},                   /* AUIPC to x0 .. x3. */
    {VLZ_FILTER_RISCV, 8, {0xF7F, 0xF0003}, {0x317, 0x30003}}, /* AUIPC and its use, in x6 or x7. */
    {VLZ_FILTER_RISCV, 8, {0xC0003FFF}, {0x3117}},             /* What looks like a packed pair. */
    {VLZ_FILTER_RISCV, 2, {0}, {0}},
};

/* Writes one instruction of the shape, with one bit wrong now and then. */
static inline void make_instruction(const struct shape *shape, uint8_t *code, uint32_t *seed)
{
    for (size_t i = 0; i < 4; i++)
        word_store(code + 4 * i, (next_random(seed) & ~shape->mask[i]) | shape->bits[i]);
    if (next_random(seed) % 4 == 0) {
        const size_t bit = next_random(seed) % (8 * shape->size);
        code[bit / 8] ^= (uint8_t)(1U << bit % 8);
    }
}

static inline void fill_instructions(uint32_t filter, uint8_t *bytes, size_t size, uint32_t seed)
{
    if (filter == VLZ_FILTER_DELTA) {
        fill_random(bytes, size, seed);
        return;
    }
    for (size_t at = 0; at < size;) {
        const struct shape *shape = &shapes[next_random(&seed) % (sizeof shapes / sizeof *shapes)];
        if (shape->filter != filter)
            continue;
        uint8_t code[16];
        make_instruction(shape, code, &seed);
        for (size_t i = 0; i < shape->size && at < size; i++)
            bytes[at++] = code[i];
    }
}

#endif
