#include "stream/system.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* One fault then brings in 512 pages, and a far match seldom misses the TLB. */
#define HUGE_PAGE_SIZE ((size_t)2 << 20)

static bool is_mapped(size_t size)
{
#ifdef VLZ_SANITIZERS
    /* They guard the ends of what malloc returns, and of nothing else. */
    (void)size;
    return false;
#else
    return size >= HUGE_PAGE_SIZE;
#endif
}

/* Maps more than is needed, and gives back both ends, to start on a huge page. */
static void *map_aligned(size_t size)
{
    if (size > SIZE_MAX - 2 * HUGE_PAGE_SIZE)
        return NULL;
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const size_t length = (size + page - 1) / page * page;
    uint8_t *area = mmap(NULL, length + HUGE_PAGE_SIZE, PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (area == MAP_FAILED)
        return NULL;

    const size_t before = (HUGE_PAGE_SIZE - (uintptr_t)area % HUGE_PAGE_SIZE) % HUGE_PAGE_SIZE;
    if (before > 0)
        munmap(area, before);
    munmap(area + before + length, HUGE_PAGE_SIZE - before);
    return area + before;
}

void *vlz_system_allocate(size_t size)
{
    if (!is_mapped(size))
        return malloc(size);

    void *bytes = map_aligned(size);
#ifdef MADV_HUGEPAGE
    /* Only a hint: small pages work too. */
    if (bytes != NULL)
        madvise(bytes, size, MADV_HUGEPAGE);
#endif
    return bytes;
}

void vlz_system_release(void *bytes, size_t size)
{
    if (is_mapped(size))
        munmap(bytes, size);
    else
        free(bytes);
}

void *vlz_system_extend(void *bytes, size_t size, size_t new_size)
{
#ifdef MREMAP_FIXED
    if (!is_mapped(size))
        return NULL;

    /* With no address space for both blocks at once, the alignment is given up. */
    void *place = map_aligned(new_size);
    void *moved = place != NULL
                      ? mremap(bytes, size, new_size, MREMAP_MAYMOVE | MREMAP_FIXED, place)
                      : mremap(bytes, size, new_size, MREMAP_MAYMOVE);

    /* A failed move may have unmapped the place, which another thread may own by now. So it is left
     * alone: at worst that costs addresses, and no memory. */
    return moved != MAP_FAILED ? moved : NULL;
#else
    (void)bytes;
    (void)size;
    (void)new_size;
    return NULL;
#endif
}
