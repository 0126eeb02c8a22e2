/* ACSL's integers do not wrap. No contract needs more than 128 bits. */
#ifndef VLZ_CONTRACT_INTEGER_H
#define VLZ_CONTRACT_INTEGER_H

#include <stdbool.h>
#include <stdint.h>

#include "core/hints.h"

#if defined(__SIZEOF_INT128__) && !defined(VLZ_PORTABLE)

__extension__ typedef __int128 contract_integer;

#define FROM_SIGNED(x) ((contract_integer)(x))
#define FROM_UNSIGNED(x) ((contract_integer)(x))
#define LOW(a) ((uint64_t)(a))
#define HIGH(a) ((int64_t)((a) >> 64))
#define ADD(a, b) ((a) + (b))
#define SUB(a, b) ((a) - (b))
#define MUL(a, b) ((a) * (b))
#define DIV(a, b) ((a) / (b))
#define MOD(a, b) ((a) % (b))
#define AND(a, b) ((a) & (b))
#define COMPARE(a, relation, b) ((a)relation(b))

#else

typedef struct {
    uint64_t high; /* In two's complement. */
    uint64_t low;
} contract_integer;

static inline contract_integer FROM_SIGNED(int64_t x)
{
    return (contract_integer){x < 0 ? UINT64_MAX : 0, (uint64_t)x};
}

static inline contract_integer FROM_UNSIGNED(uint64_t x)
{
    return (contract_integer){0, x};
}

#define LOW(a) ((a).low)
#define HIGH(a) ((int64_t)(a).high)

static inline contract_integer ADD(contract_integer a, contract_integer b)
{
    return (contract_integer){a.high + b.high + (a.low + b.low < a.low), a.low + b.low};
}

static inline contract_integer SUB(contract_integer a, contract_integer b)
{
    return (contract_integer){a.high - b.high - (a.low < b.low), a.low - b.low};
}

static inline contract_integer MUL(contract_integer a, contract_integer b)
{
    const uint64_t lows = (a.low & UINT32_MAX) * (b.low & UINT32_MAX);
    const uint64_t one = (a.low >> 32) * (b.low & UINT32_MAX) + (lows >> 32);
    const uint64_t other = (a.low & UINT32_MAX) * (b.low >> 32) + (one & UINT32_MAX);
    const uint64_t carried = (a.low >> 32) * (b.low >> 32) + (one >> 32) + (other >> 32);
    return (contract_integer){a.high * b.low + a.low * b.high + carried, a.low * b.low};
}

/* For a divisor from 1 to UINT32_MAX. It rounds towards zero. */
static inline contract_integer DIV(contract_integer a, contract_integer b)
{
    if (b.high != 0 || b.low > UINT32_MAX)
        __builtin_trap();
    const contract_integer size = HIGH(a) < 0 ? SUB(FROM_UNSIGNED(0), a) : a;
    const uint64_t middle = size.high % b.low << 32 | size.low >> 32;
    const uint64_t rest = middle % b.low << 32 | (size.low & UINT32_MAX);
    const contract_integer quotient = {size.high / b.low, middle / b.low << 32 | rest / b.low};
    return HIGH(a) < 0 ? SUB(FROM_UNSIGNED(0), quotient) : quotient;
}

static inline contract_integer MOD(contract_integer a, contract_integer b)
{
    return SUB(a, MUL(DIV(a, b), b));
}

static inline contract_integer AND(contract_integer a, contract_integer b)
{
    return (contract_integer){a.high & b.high, a.low & b.low};
}

static inline int contract_sign(contract_integer a)
{
    return HIGH(a) < 0 ? -1 : (a.high | a.low) != 0;
}

#define COMPARE(a, relation, b) (contract_sign(SUB(a, b)) relation 0)

#endif

static ALWAYS_INLINE contract_integer contract_min(contract_integer a, contract_integer b)
{
    return COMPARE(a, <, b) ? a : b;
}

static ALWAYS_INLINE contract_integer contract_max(contract_integer a, contract_integer b)
{
    return COMPARE(a, >, b) ? a : b;
}

#define SCALAR(x) __builtin_choose_expr(__builtin_classify_type(x) == 5, (uintptr_t)(x), (x))
#define IS_SIGNED(x) _Generic((x) + 0, int : 1, long : 1, long long : 1, default : 0)

/* Of any integer. */
#define NUMBER(x) (IS_SIGNED((x)*1) ? FROM_SIGNED((int64_t)(x)) : FROM_UNSIGNED((uint64_t)(x)))

/* The same, or a pointer's address. */
#define INTEGER(x) NUMBER(SCALAR(x))

#endif
