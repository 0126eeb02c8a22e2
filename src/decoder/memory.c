#include "decoder/memory.h"

#include "core/bytes.h"
#include "os/allocate.h"

static void *obtain(const struct memory *m, size_t size)
{
    if (m->allocator.allocate != NULL)
        return m->allocator.allocate(m->allocator.opaque, size);
#if __STDC_HOSTED__
    return vlz_os_allocate(size, m->prefers_heap);
#else
    return NULL;
#endif
}

void *vlz_memory_allocate(struct memory *m, size_t size)
{
    void *bytes = size <= vlz_memory_spare(m) ? obtain(m, size) : NULL;
    if (bytes != NULL)
        m->used += size;
    return bytes;
}

void vlz_memory_release(struct memory *m, void *bytes, size_t size)
{
    if (bytes == NULL)
        return;
    m->used -= size;
    if (m->allocator.allocate != NULL)
        m->allocator.release(m->allocator.opaque, bytes, size);
#if __STDC_HOSTED__
    else
        vlz_os_release(bytes, size, m->prefers_heap);
#endif
}

uint8_t *vlz_memory_extend(struct memory *m, uint8_t *bytes, size_t size, size_t new_size,
                           size_t kept)
{
#if __STDC_HOSTED__
    if (m->allocator.allocate == NULL && bytes != NULL) {
        uint8_t *moved = vlz_os_extend(bytes, size, new_size, m->prefers_heap);
        if (moved != NULL) {
            m->used += new_size - size;
            return moved;
        }
    }
#endif
    uint8_t *copy = vlz_memory_allocate(m, new_size);
    if (copy != NULL && bytes != NULL) {
        bytes_copy(copy, 0, bytes, 0, kept);
        vlz_memory_release(m, bytes, size);
    }
    return copy;
}
