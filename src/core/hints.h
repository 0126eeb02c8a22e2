/* Advice to the compiler or to the prover. None of it changes what the code computes. */
#ifndef VLZ_CORE_HINTS_H
#define VLZ_CORE_HINTS_H

/* With the checks of both the contracts and the sanitizers, the symbol loop as one function takes
 * clang minutes to compile. */
#if defined(__FRAMAC__) || !defined(__GNUC__) || (defined(VLZ_CONTRACTS) && defined(VLZ_SANITIZERS))
#define ALWAYS_INLINE inline
#else
#define ALWAYS_INLINE inline __attribute__((always_inline))
#endif

#if defined(__GNUC__) && !defined(__FRAMAC__)
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define PREFETCH(address) __builtin_prefetch(address)
/* Keeps a value in a register, where the compiler would take it apart or compute it anew. */
#define IN_REGISTER(variable) __asm__("" : "+r"(variable))
/* Keeps a rare case a branch, where the compiler would make every case compute it. */
#define STAY_A_BRANCH() __asm__ volatile("")
#else
#define LIKELY(condition) (condition)
#define UNLIKELY(condition) (condition)
/* The address is still formed, so that it is still proved to lie in its object. */
#define PREFETCH(address)                                                                          \
    do {                                                                                           \
        const uint8_t *const fetched = (address);                                                  \
        (void)fetched;                                                                             \
    } while (0)
#define IN_REGISTER(variable) ((void)0)
#define STAY_A_BRANCH() ((void)0)
#endif

#if defined(__FRAMAC__) || !defined(__GNUC__) || !defined(__OPTIMIZE__) ||                         \
    defined(VLZ_SANITIZERS) || defined(VLZ_CONTRACTS)
#define UNROLLED
#elif defined(__clang__)
/* One tree, that of the special distances, has no constant depth, and stays a loop. */
#pragma clang diagnostic ignored "-Wpass-failed"
#define UNROLLED _Pragma("clang loop unroll(full)")
#else
#define UNROLLED _Pragma("GCC unroll 8")
#endif

/* For a member that need not be written when its struct is set up. */
#ifdef __FRAMAC__
#define WRITTEN_LATER __attribute__((written_later))
#else
#define WRITTEN_LATER
#endif

/* Asks for a conditional move: a decoded bit is nearly random, and a wrong guess costs more than
 * decoding two bits. */
#if defined(__has_builtin) && !defined(__FRAMAC__)
#if __has_builtin(__builtin_expect_with_probability)
#define UNPREDICTABLE(condition) __builtin_expect_with_probability(!!(condition), 1, 0.5)
#endif
#endif
#ifndef UNPREDICTABLE
#define UNPREDICTABLE(condition) (condition)
#endif

#endif
