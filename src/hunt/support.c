#include "hunt/support.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

__attribute__((format(printf, 1, 0))) static void say(const char *format, va_list arguments)
{
    char message[5000];
    vsnprintf(message, sizeof message, format, arguments);
    make_printable(message);
    fflush(stdout);
    fprintf(stderr, "vlzhunt: %s\n", message);
}

void warning(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
}

void trouble(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    _Exit(EXIT_TROUBLE);
}

static void *present(void *memory)
{
    if (memory == NULL)
        trouble("out of memory");
    return memory;
}

void *allocate_exactly(size_t size)
{
    /* NOLINTNEXTLINE(clang-analyzer-optin.portability.UnixAPI): NULL for size 0 is handled. */
    void *memory = malloc(size);
    return present(memory == NULL && size == 0 ? malloc(1) : memory);
}

static void blob_reserve(struct blob *blob, size_t extra)
{
    if (blob->bytes != NULL && extra <= blob->capacity - blob->size)
        return;
    if (extra > SIZE_MAX / 4 || blob->size > SIZE_MAX / 4)
        trouble("out of memory");
    blob->capacity = 2 * blob->size + extra + 16;
    blob->bytes = present(realloc(blob->bytes, blob->capacity));
}

void blob_insert(struct blob *blob, size_t at, const void *bytes, size_t size)
{
    blob_reserve(blob, size);
    if (size == 0)
        return;
    memmove(blob->bytes + at + size, blob->bytes + at, blob->size - at);
    memcpy(blob->bytes + at, bytes, size);
    blob->size += size;
}

void blob_append(struct blob *blob, const void *bytes, size_t size)
{
    blob_insert(blob, blob->size, bytes, size);
}

void blob_remove(struct blob *blob, size_t at, size_t size)
{
    if (size == 0)
        return;
    memmove(blob->bytes + at, blob->bytes + at + size, blob->size - at - size);
    blob->size -= size;
}

void blob_free(struct blob *blob)
{
    free(blob->bytes);
    *blob = (struct blob){0};
}

char *blob_text(struct blob *blob)
{
    blob_reserve(blob, 1);
    blob->bytes[blob->size] = '\0';
    return (char *)blob->bytes;
}

void blob_read_file(struct blob *blob, const char *path)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (file == NULL)
        trouble("%s: %s", path, strerror(errno));
    uint8_t piece[8192];
    size_t size;
    do {
        size = fread(piece, 1, sizeof piece, file);
        blob_append(blob, piece, size);
    } while (size == sizeof piece);
    if (ferror(file))
        trouble("%s: %s", path, strerror(errno));
    if (file != stdin)
        fclose(file);
}

/* SplitMix64: any seed is good, and neighbouring seeds give unrelated sequences. */
uint64_t random_next(struct random *random)
{
    random->state += UINT64_C(0x9E3779B97F4A7C15);
    uint64_t mixed = random->state;
    mixed = (mixed ^ (mixed >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ (mixed >> 27)) * UINT64_C(0x94D049BB133111EB);
    return mixed ^ (mixed >> 31);
}

size_t random_below(struct random *random, size_t limit)
{
    return limit == 0 ? 0 : (size_t)(random_next(random) % limit);
}

bool random_one_in(struct random *random, size_t odds)
{
    return random_below(random, odds) == 0;
}

/* FNV-1a. */
uint64_t hash_bytes(const void *bytes, size_t size)
{
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * UINT64_C(0x100000001B3);
    return hash;
}

bool parse_number(const char *text, uint64_t *value)
{
    if (text == NULL || text[0] == '\0' || text[strspn(text, "0123456789")] != '\0')
        return false;
    errno = 0;
    *value = strtoull(text, NULL, 10);
    return errno == 0;
}

void make_printable(char *text)
{
    for (unsigned char *at = (unsigned char *)text; *at != '\0'; at++) {
        const bool c1_control = at[0] == 0xC2 && at[1] >= 0x80 && at[1] < 0xA0;
        if (c1_control)
            at[1] = '?';
        if (c1_control || *at < ' ' || *at == 0x7F)
            *at = '?';
    }
}

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}
