/* Growing byte strings. */
#ifndef VLZ_HUNT_BUFFER_H
#define VLZ_HUNT_BUFFER_H

#include <stddef.h>
#include <stdint.h>

/* All zeros is the empty string. */
struct buffer {
    uint8_t *bytes;
    size_t size;
    size_t capacity;
};

void buffer_append(struct buffer *buffer, const void *bytes, size_t size);
void buffer_insert(struct buffer *buffer, size_t at, const void *bytes, size_t size);
void buffer_remove(struct buffer *buffer, size_t at, size_t size);
void buffer_free(struct buffer *buffer);

/* Appends that many zeros, and returns where they are. */
uint8_t *buffer_extend(struct buffer *buffer, size_t count);

/* Without its terminator. */
void buffer_append_text(struct buffer *buffer, const char *text);

__attribute__((format(printf, 2, 3))) void buffer_printf(struct buffer *buffer, const char *format,
                                                         ...);

/* Appends a number in that many bytes, the least significant first. */
void buffer_append_le(struct buffer *buffer, uint64_t value, size_t size);

/* The bytes as a C string. The terminator is not counted in the size. */
char *buffer_text(struct buffer *buffer);

/* Appends a file, or standard input for "-". A failure is fatal. */
void buffer_read_file(struct buffer *buffer, const char *path);

#endif
