#include "decoder/memory.h"

#include "core/bytes.h"
#include "os/allocate.h"

static void *obtain(const struct memory *m, size_t size)
{
    if (m->allocator.allocate != NULL)
        return m->allocator.allocate(m->allocator.opaque, size);
#if __STDC_HOSTED__
    return vlz_os_allocate(size);
#else
    return NULL;
#endif
}

static void announce(const struct memory *m, uint64_t wanted)
{
    if (m->make_room != NULL)
        m->make_room(m->make_room_opaque, wanted);
}

bool vlz_memory_reclaim(struct memory *m)
{
    const bool has_lender = m->make_room != NULL;
    announce(m, VLZ_UNLIMITED);
    return has_lender;
}

static void *try_allocate(struct memory *m, size_t size)
{
    if (size > vlz_memory_spare(m))
        return NULL;
    announce(m, size);
    void *bytes = obtain(m, size);
    if (bytes != NULL)
        m->used += size;
    return bytes;
}

void *vlz_memory_allocate(struct memory *m, size_t size)
{
    void *bytes = try_allocate(m, size);
    return bytes == NULL && vlz_memory_reclaim(m) ? try_allocate(m, size) : bytes;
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
        vlz_os_release(bytes, size);
#endif
}

static uint8_t *try_extend(struct memory *m, uint8_t *bytes, size_t size, size_t new_size,
                           size_t kept)
{
#if __STDC_HOSTED__
    if (m->allocator.allocate == NULL && bytes != NULL) {
        announce(m, new_size - size);
        uint8_t *moved = vlz_os_extend(bytes, size, new_size);
        if (moved != NULL) {
            m->used += new_size - size;
            return moved;
        }
    }
#endif
    uint8_t *copy = try_allocate(m, new_size);
    if (copy != NULL && bytes != NULL) {
        bytes_copy(copy, 0, bytes, 0, kept);
        vlz_memory_release(m, bytes, size);
    }
    return copy;
}

uint8_t *vlz_memory_extend(struct memory *m, uint8_t *bytes, size_t size, size_t new_size,
                           size_t kept)
{
    uint8_t *moved = try_extend(m, bytes, size, new_size, kept);
    if (moved == NULL && vlz_memory_reclaim(m))
        moved = try_extend(m, bytes, size, new_size, kept);
    return moved;
}
