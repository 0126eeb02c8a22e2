#include "unit/support/blob.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

uint8_t *blob_extend(struct blob *blob, size_t count)
{
    if (blob->bytes == NULL || count > blob->capacity - blob->size) {
        blob->capacity = (blob->size + count) * 2 + 64;
        uint8_t *bytes = realloc(blob->bytes, blob->capacity);
        if (bytes == NULL)
            abort();
        blob->bytes = bytes;
    }
    blob->size += count;
    return memset(blob->bytes + blob->size - count, 0, count);
}

void blob_add(struct blob *blob, const void *bytes, size_t count)
{
    if (count > 0)
        memcpy(blob_extend(blob, count), bytes, count);
}

void blob_add_text(struct blob *blob, const char *text)
{
    blob_add(blob, text, strlen(text));
}

void blob_add_le(struct blob *blob, uint64_t value, size_t size)
{
    uint8_t *bytes = blob_extend(blob, size);
    for (size_t i = 0; i < size; i++, value >>= 8)
        bytes[i] = (uint8_t)value;
}

void blob_free(struct blob *blob)
{
    free(blob->bytes);
    *blob = (struct blob){0};
}

bool blob_read(struct blob *blob, const char *folder, const char *name)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "rb");
    if (file == NULL)
        return false;
    uint8_t piece[4096];
    for (size_t count; (count = fread(piece, 1, sizeof piece, file)) > 0;)
        blob_add(blob, piece, count);
    fclose(file);
    return true;
}

void assert_blobs_equal(struct blob actual, struct blob expected)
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

static void add_drawn_from(struct blob *blob, uint64_t *seed, size_t count, const char *alphabet)
{
    const uint32_t letters = (uint32_t)strlen(alphabet);
    uint8_t *bytes = blob_extend(blob, count);
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint8_t)(letters == 0 ? random_below(seed, 256)
                                          : (uint8_t)alphabet[random_below(seed, letters)]);
}

static void add_repeat(struct blob *blob, size_t distance, size_t count)
{
    blob_extend(blob, count);
    for (size_t at = blob->size - count; at < blob->size; at++)
        blob->bytes[at] = at >= distance ? blob->bytes[at - distance] : 0;
}

struct blob sample_data(uint64_t seed, size_t size)
{
    static const char *const alphabets[] = {"", "eeettaoin shrdlu\n",
                                            "\xE8\xE9\xFF\xEB\x94\x48\x01\xF0\xF8\x40\x10\xEF"};
    struct blob blob = {0};
    while (blob.size < size) {
        const size_t count = 1 + random_below(&seed, 1U << random_below(&seed, 10));
        const uint32_t kind = random_below(&seed, 2 * COUNT_OF(alphabets));
        if (kind < COUNT_OF(alphabets))
            add_drawn_from(&blob, &seed, count, alphabets[kind]);
        else
            add_repeat(&blob, 1 + random_below(&seed, 1U << random_below(&seed, 18)), count);
    }
    blob.size = size;
    return blob;
}
