#include "digest/cpu.h"

#include "vlz.h"

#if CPU_X86_PATHS

#include <cpuid.h>
#include <immintrin.h>
#include <stdatomic.h>

#define CPU_ASKED 0x80000000U
#define XCR0_SSE_AND_AVX 6U

/* Whether the system saves the 256-bit registers. */
__attribute__((target("xsave"))) static int has_wide_registers(void)
{
    return ((uint64_t)_xgetbv(0) & XCR0_SSE_AND_AVX) == XCR0_SSE_AND_AVX;
}

static uint32_t ask_processor(void)
{
    struct {
        unsigned a, b, c, d;
    } highest, basic, extended = {0};
    __cpuid(0, highest.a, highest.b, highest.c, highest.d);
    __cpuid(1, basic.a, basic.b, basic.c, basic.d);
    if (highest.a >= 7)
        __cpuid_count(7, 0, extended.a, extended.b, extended.c, extended.d);

    uint32_t features = 0;
    if (basic.c & bit_PCLMUL) {
        features |= CPU_CLMUL;
        if ((extended.c & bit_VPCLMULQDQ) && (extended.b & bit_AVX2) && (basic.c & bit_OSXSAVE) &&
            has_wide_registers())
            features |= CPU_VCLMUL;
    }
    if ((extended.b & bit_SHA) && (basic.c & bit_SSE4_1))
        features |= CPU_SHA;
    return features;
}

uint32_t vlz_cpu_features(void)
{
    /* Each cpuid traps to the hypervisor. Threads that race here store the same value. */
    static _Atomic uint32_t remembered;
    uint32_t features = atomic_load_explicit(&remembered, memory_order_relaxed);
    if (features == 0) {
        features = ask_processor() | CPU_ASKED;
        atomic_store_explicit(&remembered, features, memory_order_relaxed);
    }
    return features & ~CPU_ASKED;
}

const char *vlz_cpu_paths(void)
{
    static const char *const names[] = {
        [0] = "cmov",
        [CPU_CLMUL] = "cmov, clmul",
        [CPU_CLMUL | CPU_VCLMUL] = "cmov, clmul, vpclmul",
        [CPU_SHA] = "cmov, sha-ni",
        [CPU_SHA | CPU_CLMUL] = "cmov, clmul, sha-ni",
        [CPU_SHA | CPU_CLMUL | CPU_VCLMUL] = "cmov, clmul, vpclmul, sha-ni",
    };
    return names[vlz_cpu_features()];
}

#else

uint32_t vlz_cpu_features(void)
{
    return 0;
}

const char *vlz_cpu_paths(void)
{
#if defined(__x86_64__) && !defined(VLZ_PORTABLE)
    return "cmov";
#else
    return "portable";
#endif
}

#endif
