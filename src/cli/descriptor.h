/* Reads and writes that outlast signals and descriptors that do not block. */
#ifndef CLI_DESCRIPTOR_H
#define CLI_DESCRIPTOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* As read: the count, 0 at the end, or -1 with errno set. */
int64_t descriptor_read(int fd, uint8_t *bytes, size_t size);

/* Returns false with errno set. */
bool descriptor_write_all(int fd, const uint8_t *bytes, size_t size);

/* Occupies any of 0, 1 and 2 that is closed, so that no file is mistaken for a standard stream. */
void descriptor_reserve_standard(void);

#endif
