/* One named clause, three meanings: a proof goal, a run-time check, or nothing.
 *
 *     REQUIRES(match_fits, length <= room, length, room);
 *
 * The name is that of the ACSL clause. After the condition come one to eight integers, which a
 * violation prints. */
#ifndef VLZ_CORE_CONTRACT_H
#define VLZ_CORE_CONTRACT_H

#include <stddef.h>
#include <stdint.h>

#if defined(__FRAMAC__)

/*@ requires holds != 0; terminates \true; assigns \nothing; */
void contract_goal(int holds);
#define CONTRACT(kind, name, condition, ...) contract_goal(condition)

#elif defined(VLZ_CONTRACTS)

struct contract_site {
    const char *kind;
    const char *function;
    const char *name;
    const char *condition;
    const char *file;
    int line;
    const char *value_names; /* Separated by commas, as they were written. */
};

/* Prints the violation, and aborts. */
__attribute__((cold)) _Noreturn void vlz_contract_failed(const struct contract_site *site,
                                                         const uint64_t *values, size_t count);

#define CONTRACT(kind, name, condition, ...)                                                       \
    do {                                                                                           \
        if (__builtin_expect(!(condition), 0)) {                                                   \
            static const struct contract_site site_ = {                                            \
                kind, __func__, #name, #condition, __FILE__, __LINE__, #__VA_ARGS__};              \
            const uint64_t values_[] = {__VA_ARGS__};                                              \
            vlz_contract_failed(&site_, values_, sizeof values_ / sizeof values_[0]);              \
        }                                                                                          \
    } while (0)

#else

/* sizeof evaluates nothing, yet keeps the clause compiling and its variables used. */
#define CONTRACT(kind, name, condition, ...)                                                       \
    ((void)sizeof(!(condition)), (void)sizeof((const uint64_t[]){__VA_ARGS__}))

#endif

#define REQUIRES(name, condition, ...) CONTRACT("precondition", name, condition, __VA_ARGS__)
#define ENSURES(name, condition, ...) CONTRACT("postcondition", name, condition, __VA_ARGS__)
#define INVARIANT(name, condition, ...) CONTRACT("invariant", name, condition, __VA_ARGS__)

#endif
