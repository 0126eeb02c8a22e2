#include "unit/support/data.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool read_sample(struct buffer *buffer, const char *folder, const char *name)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "rb");
    if (file == NULL)
        return false;
    uint8_t piece[4096];
    for (size_t count; (count = fread(piece, 1, sizeof piece, file)) > 0;)
        buffer_append(buffer, piece, count);
    fclose(file);
    return true;
}

void assert_buffers_equal(struct buffer actual, struct buffer expected)
{
    assert_int_equal(actual.size, expected.size);
    assert_true(actual.size == 0 || actual.size != expected.size ||
                memcmp(actual.bytes, expected.bytes, actual.size) == 0);
}

uint32_t random_below(uint64_t *seed, uint32_t bound)
{
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)(((*seed >> 32) * bound) >> 32);
}

static void add_drawn_from(struct buffer *buffer, uint64_t *seed, size_t count,
                           const char *alphabet)
{
    const uint32_t letters = (uint32_t)strlen(alphabet);
    uint8_t *bytes = buffer_extend(buffer, count);
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint8_t)(letters == 0 ? random_below(seed, 256)
                                          : (uint8_t)alphabet[random_below(seed, letters)]);
}

static void add_repeat(struct buffer *buffer, size_t distance, size_t count)
{
    buffer_extend(buffer, count);
    for (size_t at = buffer->size - count; at < buffer->size; at++)
        buffer->bytes[at] = at >= distance ? buffer->bytes[at - distance] : 0;
}

struct buffer sample_data(uint64_t seed, size_t size)
{
    static const char *const alphabets[] = {"", "eeettaoin shrdlu\n",
                                            "\xE8\xE9\xFF\xEB\x94\x48\x01\xF0\xF8\x40\x10\xEF"};
    struct buffer buffer = {0};
    while (buffer.size < size) {
        const size_t count = 1 + random_below(&seed, 1U << random_below(&seed, 10));
        const uint32_t kind = random_below(&seed, 2 * COUNT_OF(alphabets));
        if (kind < COUNT_OF(alphabets))
            add_drawn_from(&buffer, &seed, count, alphabets[kind]);
        else
            add_repeat(&buffer, 1 + random_below(&seed, 1U << random_below(&seed, 18)), count);
    }
    buffer.size = size;
    return buffer;
}
