/* Messages, memory that cannot fail, and small helpers. */
#ifndef VLZ_HUNT_UTIL_H
#define VLZ_HUNT_UTIL_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum {
    EXIT_FINDINGS = 1,
    EXIT_FATAL = 2
};

/* Each prints one line after the program's name. The second then exits with EXIT_FATAL. */
__attribute__((format(printf, 1, 2))) void warning(const char *format, ...);
__attribute__((format(printf, 1, 2))) _Noreturn void fatal(const char *format, ...);

/* Exactly size bytes, so that a sanitizer sees the first one too many. Never NULL. */
void *allocate_exactly(size_t size);

/* As sprintf, for the caller to free. */
__attribute__((format(printf, 1, 2))) char *printed(const char *format, ...);
__attribute__((format(printf, 1, 0))) char *printed_from(const char *format, va_list arguments);

uint64_t hash_bytes(const void *bytes, size_t size);

bool has_suffix(const char *text, const char *suffix);

/* A whole decimal number, with nothing around it. */
bool parse_number(const char *text, uint64_t *value);

/* Replaces control characters, which a file's name or a damaged process may hold. */
void make_printable(char *text);

/* On a clock that never goes back. */
double seconds_now(void);

static inline size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

#endif
