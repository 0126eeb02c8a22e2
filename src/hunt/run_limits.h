/* What bounds a run: a cap on its output, and a heartbeat that shows a hang. */
#ifndef VLZ_HUNT_RUN_LIMITS_H
#define VLZ_HUNT_RUN_LIMITS_H

#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

struct run_limits {
    size_t output_cap;      /* Bounds the time and memory that a decompression bomb takes. */
    atomic_uint *heartbeat; /* Counts calls, for a watcher; may be NULL. */
    uint8_t junk;
};

/* Relaxed, so as not to order the decoder's threads and hide a race. */
static inline void beat(struct run_limits limits)
{
    if (limits.heartbeat != NULL)
        atomic_fetch_add_explicit(limits.heartbeat, 1, memory_order_relaxed);
}

#endif
