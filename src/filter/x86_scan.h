/* Finds the x86 filter's opcodes, which is most of its work. */
#ifndef VLZ_FILTER_X86_SCAN_H
#define VLZ_FILTER_X86_SCAN_H

#include "core/cpu.h"
#include "digest/run.h"

/* How many bytes come before the first 0xE8 (CALL) or 0xE9 (JMP) of a run; count if it has none. */
/*@ requires readable: run_readable(bytes, at, count);
    terminates \true;
    assigns \nothing;
    ensures in_run: \result <= count;
*/
static inline size_t x86_scan_portable(const uint8_t *bytes, size_t at, size_t count)
{
    size_t gap = 0;
    /*@ loop invariant gap <= count;
        loop assigns gap;
        loop variant count - gap;
    */
    while (gap < count && (bytes[at + gap] & 0xFE) != 0xE8)
        gap++;
    return gap;
}

#if CPU_X86_PATHS

#define X86_SCAN_WIDTH 64

#ifdef __FRAMAC__

/* x86_scan_portable over X86_SCAN_WIDTH bytes, in SSE2, which every x86-64 has. Trusted. */
/*@ requires readable: \valid_read(bytes + (0 .. X86_SCAN_WIDTH - 1));
    terminates \true;
    assigns \nothing;
    ensures in_run: \result <= X86_SCAN_WIDTH;
*/
size_t x86_scan_sse2(const uint8_t *bytes);

#else

#include <emmintrin.h>

static inline size_t x86_scan_sse2(const uint8_t *bytes)
{
    uint64_t found = 0;
#pragma GCC unroll 4
    for (size_t at = 0; at < X86_SCAN_WIDTH; at += 16) {
        const __m128i odd =
            _mm_or_si128(_mm_loadu_si128((const void *)(bytes + at)), _mm_set1_epi8(1));
        found |= (uint64_t)_mm_movemask_epi8(_mm_cmpeq_epi8(odd, _mm_set1_epi8((char)0xE9))) << at;
    }
    return found == 0 ? X86_SCAN_WIDTH : (size_t)__builtin_ctzll(found);
}

#endif

#endif

/* x86_scan_portable, in the quickest way that the build has. */
/*@ requires readable: run_readable(bytes, at, count);
    terminates \true;
    assigns \nothing;
    ensures in_run: \result <= count;
*/
static inline size_t x86_scan(const uint8_t *bytes, size_t at, size_t count)
{
    size_t gap = 0;
#if CPU_X86_PATHS
    /*@ loop invariant gap <= count;
        loop assigns gap;
        loop variant count - gap;
    */
    for (; count - gap >= X86_SCAN_WIDTH; gap += X86_SCAN_WIDTH) {
        const size_t further = x86_scan_sse2(bytes + at + gap);
        if (further < X86_SCAN_WIDTH) {
            return gap + further;
        }
    }
#endif
    gap += x86_scan_portable(bytes, at + gap, count - gap);
    return gap;
}

#endif
