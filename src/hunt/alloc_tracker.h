/* The allocator that decoders under test get. It counts, fails on demand, hands out memory full of
 * junk, and notices leaks, wrong sizes and, where no sanitizer does, overruns. */
#ifndef VLZ_HUNT_ALLOC_TRACKER_H
#define VLZ_HUNT_ALLOC_TRACKER_H

#include <pthread.h>

#include "hunt/buffer.h"
#include "hunt/util.h"

struct alloc_tracker {
    pthread_mutex_t lock;
    struct buffer entries; /* What is allocated now. */
    uint64_t requests;
    uint64_t fail_at; /* The request to refuse, from 1. */
    uint8_t junk;     /* Runs differ in it, so that a read of unwritten memory shows. */
    size_t map_from;  /* Blocks this large are mapped, and cost only the pages in use. */
    size_t guard_size;
    bool refused;      /* A request has failed. */
    bool overlapped;   /* Two threads have been in the allocator at once. */
    const char *fault; /* The first misuse. */
};

#define TRACKER_ANY_SIZE SIZE_MAX

void tracker_open(struct alloc_tracker *tracker, uint64_t fail_at, uint8_t junk);

/* These two fit a vlz_allocator, with the tracker as its opaque pointer. */
void *tracker_allocate(void *opaque, size_t size);
void tracker_release(void *opaque, void *memory, size_t size);

/* Frees what is left, and returns how many blocks that was. */
size_t tracker_close(struct alloc_tracker *tracker);

#endif
