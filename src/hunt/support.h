/* Memory that cannot fail, growing byte strings, and seeded random numbers. */
#ifndef VLZ_HUNT_SUPPORT_H
#define VLZ_HUNT_SUPPORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum {
    EXIT_FINDINGS = 1,
    EXIT_TROUBLE = 2
};

/* Each prints one line after the program's name. Trouble then exits with EXIT_TROUBLE. */
__attribute__((format(printf, 1, 2))) void warning(const char *format, ...);
__attribute__((format(printf, 1, 2))) _Noreturn void trouble(const char *format, ...);

/* Exactly size bytes, so that a sanitizer sees the first one too many. Never NULL. */
void *allocate_exactly(size_t size);

/* All zeros is the empty string. */
struct blob {
    uint8_t *bytes;
    size_t size;
    size_t capacity;
};

void blob_append(struct blob *blob, const void *bytes, size_t size);
void blob_insert(struct blob *blob, size_t at, const void *bytes, size_t size);
void blob_remove(struct blob *blob, size_t at, size_t size);
void blob_free(struct blob *blob);

/* The bytes as a C string. The terminator is not counted in the size. */
char *blob_text(struct blob *blob);

/* Appends a file, or standard input for "-". A failure is trouble. */
void blob_read_file(struct blob *blob, const char *path);

struct random {
    uint64_t state;
};

uint64_t random_next(struct random *random);

/* From 0 to limit - 1; 0 when the limit is. */
size_t random_below(struct random *random, size_t limit);
bool random_one_in(struct random *random, size_t odds);

uint64_t hash_bytes(const void *bytes, size_t size);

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
