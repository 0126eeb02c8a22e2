/* The words of the checks that checks/proof/instrument.py makes from the contracts. */
#ifndef VLZ_CONTRACT_CHECK_H
#define VLZ_CONTRACT_CHECK_H

#include <stddef.h>

#include "contract/integer.h"

/* A clause may well compare an unsigned value with 0, or a member's address with NULL. */
#pragma GCC diagnostic ignored "-Wtype-limits"
#pragma GCC diagnostic ignored "-Waddress"
#pragma GCC diagnostic ignored "-Wtautological-compare"

#define COLD __attribute__((cold))
#define REPORT __attribute__((cold, noinline, noreturn, unused))

/* A violation is printed by a begin, any number of the next two, and an abort. */
COLD void vlz_contract_begin(const char *place, const char *function, const char *kind,
                             const char *clause, const char *condition);
COLD void vlz_contract_false(const char *part);
COLD void vlz_contract_show(const char *name, contract_integer value);
COLD _Noreturn void vlz_contract_abort(void);

/* A test replaces these, to try one clause at a time. */
#ifndef REQUIRES
#define REQUIRES(function, clause, condition) (condition)
#define ENSURES(function, clause, condition) (condition)
#endif

/* gcc 12 crashes on a loop in which it can trace an index back to 128-bit sums. */
static ALWAYS_INLINE ptrdiff_t INDEX(contract_integer a)
{
    ptrdiff_t index = (ptrdiff_t)LOW(a);
    if (!__builtin_constant_p(index))
        IN_REGISTER(index);
    return index;
}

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
