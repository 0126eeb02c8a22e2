/* The system's allocator. Large blocks are mapped on huge pages, and grow without a copy. */
#ifndef VLZ_OS_ALLOCATE_H
#define VLZ_OS_ALLOCATE_H

#include <stdbool.h>
#include <stddef.h>

/* With prefers_heap, only a block that can fill a huge page is mapped. All calls on a block must agree
 * on that. Returns NULL when there is no memory. */
void *vlz_os_allocate(size_t size, bool prefers_heap);

void vlz_os_release(void *bytes, size_t size, bool prefers_heap);

/* Makes a block larger, keeping its contents without copying them. Returns NULL, and leaves the
 * block alone, where that cannot be done. */
void *vlz_os_extend(void *bytes, size_t size, size_t new_size, bool prefers_heap);

/* Takes the page faults of those bytes now, and changes none of them. Only a hint. */
void vlz_os_prefault(const void *bytes, size_t size);

#endif
