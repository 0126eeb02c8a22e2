/* Threads that take no signal, and whose stacks are unmapped when they end. The C library would keep
 * its own for later, where they count against RLIMIT_AS. */
#ifndef VLZ_OS_THREAD_H
#define VLZ_OS_THREAD_H

#include <stddef.h>

struct os_thread;

/* Starts a thread, and returns the list of others with it added; or NULL if the system refuses. */
struct os_thread *vlz_os_thread_start(struct os_thread *others, void *(*run)(void *), void *opaque);

/* Waits for each thread of the list to end. */
void vlz_os_thread_join_all(struct os_thread *threads);

/* How many forks lie between the start of the program and this process. No thread survives one. */
unsigned vlz_os_forks(void);

/* Frees a list that was made before a fork. */
void vlz_os_thread_forget_all(struct os_thread *threads);

#endif
