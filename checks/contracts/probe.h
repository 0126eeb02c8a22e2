/* Included before a file of the proved layer, so that its preconditions can be broken one at a time.
 * Only the chosen one is checked, and no call gets past it. */
#ifndef VLZ_CHECKS_PROBE_H
#define VLZ_CHECKS_PROBE_H

#include <stdbool.h>

#include "core/contract.h"

/* Calls with other arguments each time, until that clause of that function is false. */
void probe_break(const char *function, const char *clause, void (*call)(void));

/* The call's next argument: size bytes of anything. probe_pointer may be NULL instead. */
void *probe_value(size_t size);
void *probe_pointer(size_t size);

bool probe_is_chosen(const char *function, const char *clause);

/* Returns only in a child process, and only if the clause is false: the real check is to follow. */
void probe_judge(bool holds);

/* Generated: calls probe_break for each precondition. */
void probe_all(void);

#undef REQUIRES
#define REQUIRES(name, condition, ...)                                                             \
    do {                                                                                           \
        if (probe_is_chosen(__func__, #name)) {                                                    \
            probe_judge(condition);                                                                \
            CONTRACT("precondition", name, condition, __VA_ARGS__);                                \
        }                                                                                          \
    } while (0)

/* A helper that runs before the chosen clause gets arbitrary arguments too, and owes nothing. */
#undef ENSURES
#define ENSURES(name, condition, ...) ((void)0)

#endif
