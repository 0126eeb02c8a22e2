/* Data for tests: from files, or seeded. */
#ifndef VLZ_CHECKS_DATA_H
#define VLZ_CHECKS_DATA_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "hunt/buffer.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Appends a file. Returns false if it cannot be opened. */
bool read_sample(struct buffer *buffer, const char *folder, const char *name);

void assert_buffers_equal(struct buffer actual, struct buffer expected);

/* The next number below bound in the sequence of that seed. */
uint32_t random_below(uint64_t *seed, uint32_t bound);

/* A mixture of text, noise, runs, repeats from near and far, and the opcodes of branches. */
struct buffer sample_data(uint64_t seed, size_t size);

#endif
