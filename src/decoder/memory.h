/* All the library's memory: counted, and held to a limit. */
#ifndef VLZ_DECODER_MEMORY_H
#define VLZ_DECODER_MEMORY_H

#include <stdbool.h>

#include "vlz/types.h"

struct memory {
    vlz_allocator allocator; /* With no allocate function: the system's. */
    uint64_t used;
    uint64_t limit;
    /* For the system's: blocks under 2 MiB come from the heap, whose pages the next decoder finds
     * ready. Fresh ones would add a quarter to the time for a stream of 128 KiB. */
    bool prefers_heap;
};

/* Returns NULL when there is no memory, or when the limit would be passed. size is not 0. */
void *vlz_memory_allocate(struct memory *m, size_t size);

/* size is the one that was asked for. Accepts NULL. */
void vlz_memory_release(struct memory *m, void *bytes, size_t size);

/* Moves the first kept bytes of a block, which may be NULL, to a larger one. Returns NULL, and
 * leaves the old one, on failure. */
uint8_t *vlz_memory_extend(struct memory *m, uint8_t *bytes, size_t size, size_t new_size,
                           size_t kept);

/* What the limit still allows. */
/*@ requires exists: \valid(m);
    terminates \true;
    assigns \nothing;
    ensures model: \result == \max(0, m->limit - m->used);
*/
static inline uint64_t vlz_memory_spare(const struct memory *m)
{
    return m->used < m->limit ? m->limit - m->used : 0;
}

#endif
