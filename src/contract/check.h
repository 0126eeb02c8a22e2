/* The words of the checks that src/contract/generator/instrument.py makes from the contracts. */
#ifndef VLZ_CONTRACT_CHECK_H
#define VLZ_CONTRACT_CHECK_H

#include <stddef.h>

#include "contract/integer.h"

/* A clause may well compare an unsigned value with 0, or a member's address with NULL. */
#pragma GCC diagnostic ignored "-Wtype-limits"
#pragma GCC diagnostic ignored "-Waddress"
#pragma GCC diagnostic ignored "-Wtautological-compare"
#ifdef __clang__
#pragma clang diagnostic ignored "-Wunknown-warning-option"
#pragma clang diagnostic ignored "-Wbitwise-instead-of-logical"
#endif

/* A clause, and where it is written. */
struct contract_site {
    const char *place;
    const char *function;
    const char *kind;
    const char *clause;
    const char *condition;
};

#define UNUSED __attribute__((unused))
#define SELDOM __attribute__((cold, noinline))
#define SITE(...) static const struct contract_site site[] = {{__VA_ARGS__}}

/* A violation is printed by a begin with the part that is false, its values, and an abort. */
__attribute__((cold)) void vlz_contract_begin(const struct contract_site *site, const char *part);
__attribute__((cold)) void vlz_contract_show(const char *name, contract_integer value);
__attribute__((cold)) _Noreturn void vlz_contract_abort(void);

/* Each stands before a clause's block. A test replaces them, to try one clause at a time. */
#ifndef REQUIRES
#define REQUIRES(function, clause)
#define ENSURES(function, clause)
#endif

/* Stands before a postcondition of one bit's step. Those take most of the time. */
#ifdef VLZ_UNCHECKED_BITS
#define OF_ONE_BIT if (0)
#else
#define OF_ONE_BIT
#endif

/* Keeps clang from making a branch of each operand of & and |. */
#ifdef __clang__
#define BROKEN(condition) __builtin_unpredictable(!(condition))
#else
#define BROKEN(condition) (!(condition))
#endif

#define INDEX(a) ((ptrdiff_t)LOW(a))

/* All that C can tell of whether pointer[first .. last] is valid. */
#define REACHABLE(pointer, first, last) ((pointer) != NULL || COMPARE(first, >, last))

static ALWAYS_INLINE bool contract_before(const void *a, size_t a_size, contract_integer a_last,
                                          const void *b, size_t b_size, contract_integer b_first)
{
    return COMPARE(ADD(INTEGER(a), MUL(ADD(a_last, INTEGER(1)), INTEGER(a_size))), <=,
                   ADD(INTEGER(b), MUL(b_first, INTEGER(b_size))));
}

#define APART(a, a_first, a_last, b, b_first, b_last)                                              \
    (COMPARE(a_first, >, a_last) || COMPARE(b_first, >, b_last) ||                                 \
     contract_before(a, sizeof *(a), a_last, b, sizeof *(b), b_first) ||                           \
     contract_before(b, sizeof *(b), b_last, a, sizeof *(a), a_first))

#endif
