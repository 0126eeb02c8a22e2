/* The system's allocator. Large blocks are mapped on huge pages, and grow without a copy. */
#ifndef VLZ_STREAM_SYSTEM_H
#define VLZ_STREAM_SYSTEM_H

#include <stddef.h>

/* Returns NULL when there is no memory. */
void *vlz_system_allocate(size_t size);

void vlz_system_release(void *bytes, size_t size);

/* Makes a block larger, keeping its contents without copying them. Returns NULL, and leaves the
 * block alone, where that cannot be done. */
void *vlz_system_extend(void *bytes, size_t size, size_t new_size);

#endif
