/* Small allocations that the command cannot go on without. Each exits when there is no memory. */
#ifndef CLI_ALLOCATE_H
#define CLI_ALLOCATE_H

#include <stddef.h>

_Noreturn void out_of_memory(void);

/* Zeroed, as from calloc. */
void *allocate(size_t count, size_t size);

/* As realloc, to that many elements. */
void *resize(void *memory, size_t count, size_t size);

char *duplicate(const char *text);

/* The first `length` bytes of head, and then tail. */
char *join(const char *head, size_t length, const char *tail);

/* As sprintf. */
__attribute__((format(printf, 1, 2))) char *printed(const char *format, ...);

#endif
