/* What the processor offers. Every choice computes the same; 0 is always right. */
#ifndef VLZ_CORE_CPU_H
#define VLZ_CORE_CPU_H

#include <stdint.h>

/* The intrinsics' headers need a C library, and a boot loader may not have set up the vector
 * registers. The prover sees the calls of the fast paths whatever its own compiler predefines. */
#if !defined(VLZ_PORTABLE) && ((defined(__x86_64__) && __STDC_HOSTED__) || defined(__FRAMAC__))
#define CPU_X86_PATHS 1
#else
#define CPU_X86_PATHS 0
#endif

#if !defined(VLZ_PORTABLE) && defined(__AARCH64EL__) && defined(__ARM_NEON) && __STDC_HOSTED__ &&  \
    !CPU_X86_PATHS
#define CPU_ARM64_PATHS 1
#else
#define CPU_ARM64_PATHS 0
#endif

#define CPU_PATHS (CPU_X86_PATHS || CPU_ARM64_PATHS)

#define CPU_CRC32 1U  /* PCLMULQDQ, or AArch64's CRC32 instructions. */
#define CPU_CRC64 2U  /* PCLMULQDQ, or PMULL. */
#define CPU_SHA 4U    /* The SHA extensions and SSE4.1, or the SHA-2 instructions. */
#define CPU_VCLMUL 8U /* VPCLMULQDQ and AVX2, as well as PCLMULQDQ. */
#define CPU_WIDE 16U  /* So many instructions a cycle that the symbol loop gains by PATH_EAGER. */

/* A set of CPU_ flags. Trusted: it asks the processor once, and remembers. */
/*@ terminates \true; assigns \nothing; */
uint32_t vlz_cpu_features(void);

#endif
