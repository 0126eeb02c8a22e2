/* Growing byte strings, and seeded data to put in them. Failure to allocate fails the test. */
#ifndef VLZ_CHECKS_BLOB_H
#define VLZ_CHECKS_BLOB_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* All zero is an empty one. */
struct blob {
    uint8_t *bytes;
    size_t size;
    size_t capacity;
};

/* Appends that many zeros, and returns where they are. */
uint8_t *blob_extend(struct blob *blob, size_t count);
void blob_add(struct blob *blob, const void *bytes, size_t count);
void blob_add_text(struct blob *blob, const char *text);

/* Appends the low size bytes of a value, the least significant first. */
void blob_add_le(struct blob *blob, uint64_t value, size_t size);

void blob_free(struct blob *blob);

/* Appends a file. Returns false if it cannot be opened. */
bool blob_read(struct blob *blob, const char *folder, const char *name);

void assert_blobs_equal(struct blob actual, struct blob expected);

/* The next number below bound in the sequence of that seed. */
uint32_t random_below(uint64_t *seed, uint32_t bound);

/* A mixture of text, noise, runs, repeats from near and far, and the opcodes of branches. */
struct blob sample_data(uint64_t seed, size_t size);

#endif
