/* Included before a file of the proved layer, so that its preconditions can be broken one at a time.
 * Only the chosen one is checked, and no call gets past it. */
#ifndef VLZ_CHECKS_PROBE_H
#define VLZ_CHECKS_PROBE_H

#include <stdbool.h>
#include <stddef.h>

/* Calls with other arguments each time, until that clause of that function is false. */
void probe_break(const char *function, const char *clause, void (*call)(void));

/* The call's next argument: size bytes of anything. probe_pointer may be NULL instead, or
 * overlap another. */
void *probe_value(size_t size);
void *probe_pointer(size_t size);

bool probe_is_chosen(const char *function, const char *clause);

/* The chosen clause held. */
_Noreturn void probe_give_up(void);

/* Generated: calls probe_break for each precondition. */
void probe_all(void);

#define REQUIRES(function, clause) for (; probe_is_chosen(function, clause); probe_give_up())
#define ENSURES(function, clause) if (false)

#endif
