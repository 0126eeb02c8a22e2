#include "hunt/buffer.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hunt/util.h"

static void buffer_reserve(struct buffer *buffer, size_t extra)
{
    if (buffer->bytes != NULL && extra <= buffer->capacity - buffer->size)
        return;
    if (extra > SIZE_MAX / 4 || buffer->size > SIZE_MAX / 4)
        fatal("out of memory");
    buffer->capacity = 2 * buffer->size + extra + 16;
    buffer->bytes = realloc(buffer->bytes, buffer->capacity);
    if (buffer->bytes == NULL)
        fatal("out of memory");
}

void buffer_insert(struct buffer *buffer, size_t at, const void *bytes, size_t size)
{
    buffer_reserve(buffer, size);
    if (size == 0)
        return;
    memmove(buffer->bytes + at + size, buffer->bytes + at, buffer->size - at);
    memcpy(buffer->bytes + at, bytes, size);
    buffer->size += size;
}

void buffer_append(struct buffer *buffer, const void *bytes, size_t size)
{
    buffer_insert(buffer, buffer->size, bytes, size);
}

uint8_t *buffer_extend(struct buffer *buffer, size_t count)
{
    buffer_reserve(buffer, count);
    buffer->size += count;
    return memset(buffer->bytes + buffer->size - count, 0, count);
}

void buffer_append_text(struct buffer *buffer, const char *text)
{
    buffer_append(buffer, text, strlen(text));
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = printed_from(format, arguments);
    va_end(arguments);
    buffer_append_text(buffer, text);
    free(text);
}

void buffer_append_le(struct buffer *buffer, uint64_t value, size_t size)
{
    buffer_reserve(buffer, size);
    for (size_t i = 0; i < size; i++, value >>= 8)
        buffer->bytes[buffer->size++] = (uint8_t)value;
}

void buffer_remove(struct buffer *buffer, size_t at, size_t size)
{
    if (size == 0)
        return;
    memmove(buffer->bytes + at, buffer->bytes + at + size, buffer->size - at - size);
    buffer->size -= size;
}

void buffer_free(struct buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (struct buffer){0};
}

char *buffer_text(struct buffer *buffer)
{
    buffer_reserve(buffer, 1);
    buffer->bytes[buffer->size] = '\0';
    return (char *)buffer->bytes;
}

void buffer_read_file(struct buffer *buffer, const char *path)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (file == NULL)
        fatal("%s: %s", path, strerror(errno));
    uint8_t piece[8192];
    size_t size;
    do {
        size = fread(piece, 1, sizeof piece, file);
        buffer_append(buffer, piece, size);
    } while (size == sizeof piece);
    if (ferror(file))
        fatal("%s: %s", path, strerror(errno));
    if (file != stdin)
        fclose(file);
}
