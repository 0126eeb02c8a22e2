/* Reads and writes that outlast signals and descriptors that do not block. */
#ifndef CLI_DESCRIPTOR_H
#define CLI_DESCRIPTOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* As read: the count, 0 at the end, or -1 with errno set. */
int64_t descriptor_read(int fd, uint8_t *bytes, size_t size);

/* Waits up to that long, and returns whether a read would come back at once. */
bool descriptor_wait(int fd, int milliseconds);

/* Returns false with errno set. */
bool descriptor_write_all(int fd, const uint8_t *bytes, size_t size);

/* Makes a pipe hold at least that many bytes, where the system allows. */
void descriptor_enlarge_pipe(int fd, int size);

/* Occupies any of 0, 1 and 2 that is closed, so that no file is mistaken for a standard stream. */
void descriptor_reserve_standard(void);

#endif
