#include "os/allocate.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* One fault then brings in 512 pages, and a far match seldom misses the TLB. */
#define HUGE_PAGE_SIZE ((size_t)2 << 20)

/* A mapping gives its addresses back when it is released, which the heap may not; under RLIMIT_AS
 * the decoder would then lack them. This is above all that a small file needs, and below any job. */
#define MAPPED_MIN ((size_t)80 << 10)

static bool is_mapped(size_t size, bool prefers_heap)
{
#ifdef VLZ_SANITIZERS
    /* They guard the ends of what malloc returns, and of nothing else. */
    (void)size, (void)prefers_heap;
    return false;
#else
    return size >= (prefers_heap ? HUGE_PAGE_SIZE : MAPPED_MIN);
#endif
}

static uint8_t *map(size_t size)
{
    void *area = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return area != MAP_FAILED ? area : NULL;
}

/* Starts on a huge page: it maps more than is needed, and gives back both ends. It fails unless the
 * process could map `spare` bytes more. */
static void *map_aligned(size_t size, size_t spare)
{
    if (size < HUGE_PAGE_SIZE || size > SIZE_MAX / 2 - 2 * HUGE_PAGE_SIZE)
        return NULL;
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const size_t length = (size + page - 1) / page * page;
    const size_t extra = HUGE_PAGE_SIZE + spare;
    uint8_t *area = map(length + extra);
    if (area == NULL)
        return NULL;

    const size_t before = (HUGE_PAGE_SIZE - (uintptr_t)area % HUGE_PAGE_SIZE) % HUGE_PAGE_SIZE;
    if (before > 0)
        munmap(area, before);
    munmap(area + before + length, extra - before);
    return area + before;
}

/* Only a hint: small pages work too. */
static void *with_huge_pages(void *bytes, size_t size)
{
#ifdef MADV_HUGEPAGE
    if (bytes != NULL && size >= HUGE_PAGE_SIZE)
        madvise(bytes, size, MADV_HUGEPAGE);
#else
    (void)size;
#endif
    return bytes;
}

void *vlz_os_allocate(size_t size, bool prefers_heap)
{
    if (!is_mapped(size, prefers_heap))
        return malloc(size);
    void *bytes = map_aligned(size, 0);
    return with_huge_pages(bytes != NULL ? bytes : map(size), size);
}

void vlz_os_release(void *bytes, size_t size, bool prefers_heap)
{
    if (is_mapped(size, prefers_heap))
        munmap(bytes, size);
    else
        free(bytes);
}

void *vlz_os_extend(void *bytes, size_t size, size_t new_size, bool prefers_heap)
{
#ifdef MREMAP_FIXED
    /* Small pages that were moved would keep the first huge page from being one. */
    if (!is_mapped(size, prefers_heap) || (size < HUGE_PAGE_SIZE && new_size >= HUGE_PAGE_SIZE))
        return NULL;

    /* A failed move may or may not have unmapped the place, so that can be neither used nor freed.
     * Linux counts the growth beside the place, so the move is tried only with room for both. */
    void *place = map_aligned(new_size, new_size - size);
    void *moved = MAP_FAILED;
    if (place != NULL)
        moved = mremap(bytes, size, new_size, MREMAP_MAYMOVE | MREMAP_FIXED, place);
    if (moved == MAP_FAILED)
        moved = mremap(bytes, size, new_size, MREMAP_MAYMOVE);
    return moved != MAP_FAILED ? with_huge_pages(moved, new_size) : NULL;
#else
    (void)bytes;
    (void)size;
    (void)new_size;
    (void)prefers_heap;
    return NULL;
#endif
}

void vlz_os_prefault(const void *bytes, size_t size)
{
#ifdef MADV_POPULATE_WRITE
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const size_t skipped = (page - (uintptr_t)bytes % page) % page;
    if (size > skipped)
        (void)madvise((uint8_t *)bytes + skipped, size - skipped, MADV_POPULATE_WRITE);
#else
    (void)bytes;
    (void)size;
#endif
}
