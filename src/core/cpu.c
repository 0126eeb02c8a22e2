#include "core/cpu.h"

#include "core/range_step.h"
#include "vlz.h"

#if CPU_X86_PATHS

#include <cpuid.h>
#include <immintrin.h>

#define CPU_CLMUL (CPU_CRC32 | CPU_CRC64)
#define CPU_DIGESTS (CPU_CLMUL | CPU_VCLMUL | CPU_SHA)
#define FAMILY_ZEN_5 26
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

    /* No other core is known to gain, and a Zen 3 loses. */
    const unsigned family = (basic.a >> 8 & 0xF) + (basic.a >> 20 & 0xFF);
    if (features == CPU_DIGESTS && highest.b == signature_AMD_ebx && family >= FAMILY_ZEN_5)
        features |= CPU_WIDE;
    return features;
}

static const char *const path_names[] = {
    [0] = "cmov",
    [CPU_CLMUL] = "cmov, clmul",
    [CPU_CLMUL | CPU_VCLMUL] = "cmov, clmul, vpclmul",
    [CPU_SHA] = "cmov, sha-ni",
    [CPU_SHA | CPU_CLMUL] = "cmov, clmul, sha-ni",
    [CPU_DIGESTS] = "cmov, clmul, vpclmul, sha-ni",
    [CPU_DIGESTS | CPU_WIDE] = "cmov, clmul, vpclmul, sha-ni, eager",
};

#elif CPU_ARM64_PATHS

#ifdef __linux__
#include <sys/auxv.h>
#endif

/* Linux's HWCAP_PMULL, HWCAP_SHA2 and HWCAP_CRC32, which not every C library names. */
#define HAS_PMULL 0x10U
#define HAS_SHA2 0x40U
#define HAS_CRC32 0x80U

/* Other systems get what the compiler was told that the processor has: on macOS, all three. */
static uint32_t ask_processor(void)
{
    unsigned long has = 0;
#ifdef __linux__
    has = getauxval(AT_HWCAP);
#endif
#ifdef __ARM_FEATURE_CRC32
    has |= HAS_CRC32;
#endif
#ifdef __ARM_FEATURE_AES
    has |= HAS_PMULL;
#endif
#ifdef __ARM_FEATURE_SHA2
    has |= HAS_SHA2;
#endif
    return (has & HAS_CRC32 ? CPU_CRC32 : 0) | (has & HAS_PMULL ? CPU_CRC64 : 0) |
           (has & HAS_SHA2 ? CPU_SHA : 0);
}

static const char *const path_names[] = {
    [0] = "csel",
    [CPU_CRC32] = "csel, crc32",
    [CPU_CRC64] = "csel, pmull",
    [CPU_CRC32 | CPU_CRC64] = "csel, crc32, pmull",
    [CPU_SHA] = "csel, sha2",
    [CPU_SHA | CPU_CRC32] = "csel, crc32, sha2",
    [CPU_SHA | CPU_CRC64] = "csel, pmull, sha2",
    [CPU_SHA | CPU_CRC32 | CPU_CRC64] = "csel, crc32, pmull, sha2",
};

#elif !RANGE_TUNED
static const char *const path_names[] = {"portable"};
#elif defined(__x86_64__)
static const char *const path_names[] = {"cmov"};
#else
static const char *const path_names[] = {"csel"};
#endif

#if CPU_PATHS

#include <stdatomic.h>

#define CPU_ASKED 0x80000000U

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

#else

uint32_t vlz_cpu_features(void)
{
    return 0;
}

#endif

const char *vlz_cpu_paths(void)
{
    return path_names[vlz_cpu_features()];
}
