#include "hunt/alloc_tracker.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* Junk would hide an uninitialised read from MemorySanitizer. */
#if defined(__has_feature)
#if __has_feature(memory_sanitizer)
#define JUNK_MAX 0
#endif
#endif
#ifndef JUNK_MAX
#define JUNK_MAX 65536
#endif

static const char guard[] = "If these bytes change, a decoder wrote past the end of its memory.";

struct entry {
    uint8_t *memory;
    size_t size;
};

void tracker_open(struct alloc_tracker *tracker, uint64_t fail_at, uint8_t junk)
{
    *tracker =
        (struct alloc_tracker){.fail_at = fail_at, .junk = junk, .map_from = (size_t)256 << 20};
    /* A guard would hide the first bytes of an overrun from AddressSanitizer. */
    tracker->guard_size = dlsym(RTLD_DEFAULT, "__asan_init") != NULL ? 0 : sizeof guard;
    pthread_mutex_init(&tracker->lock, NULL);
}

static void enter(struct alloc_tracker *tracker)
{
    if (pthread_mutex_trylock(&tracker->lock) == 0)
        return;
    pthread_mutex_lock(&tracker->lock);
    tracker->overlapped = true;
}

static void note_fault(struct alloc_tracker *tracker, const char *fault)
{
    if (tracker->fault == NULL)
        tracker->fault = fault;
}

static uint8_t *obtain(const struct alloc_tracker *tracker, size_t size)
{
    if (size >= tracker->map_from) {
        void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        return pages == MAP_FAILED ? NULL : pages;
    }
    uint8_t *memory = allocate_exactly(size + tracker->guard_size);
    memset(memory, tracker->junk, smaller(size, JUNK_MAX));
    memcpy(memory + size, guard, tracker->guard_size);
    return memory;
}

static void give_back(struct alloc_tracker *tracker, struct entry entry)
{
    if (entry.size >= tracker->map_from) {
        munmap(entry.memory, entry.size);
        return;
    }
    if (memcmp(entry.memory + entry.size, guard, tracker->guard_size) != 0)
        note_fault(tracker, "wrote past the end of an allocation");
    free(entry.memory);
}

void *tracker_allocate(void *opaque, size_t size)
{
    struct alloc_tracker *tracker = opaque;
    enter(tracker);
    const struct entry entry = {
        ++tracker->requests == tracker->fail_at ? NULL : obtain(tracker, size), size};
    if (entry.memory == NULL)
        tracker->refused = true;
    else
        buffer_append(&tracker->entries, &entry, sizeof entry);
    pthread_mutex_unlock(&tracker->lock);
    return entry.memory;
}

static struct entry entry_at(const struct alloc_tracker *tracker, size_t at)
{
    struct entry entry;
    memcpy(&entry, tracker->entries.bytes + at, sizeof entry);
    return entry;
}

void tracker_release(void *opaque, void *memory, size_t size)
{
    struct alloc_tracker *tracker = opaque;
    enter(tracker);
    size_t at = 0;
    while (at < tracker->entries.size && entry_at(tracker, at).memory != memory)
        at += sizeof(struct entry);
    if (at == tracker->entries.size) {
        note_fault(tracker, "released memory that it did not hold");
    } else {
        const struct entry entry = entry_at(tracker, at);
        if (size != TRACKER_ANY_SIZE && size != entry.size)
            note_fault(tracker, "released memory under the wrong size");
        give_back(tracker, entry);
        buffer_remove(&tracker->entries, at, sizeof entry);
    }
    pthread_mutex_unlock(&tracker->lock);
}

size_t tracker_close(struct alloc_tracker *tracker)
{
    const size_t left = tracker->entries.size / sizeof(struct entry);
    for (size_t i = 0; i < left; i++) {
        const struct entry entry = entry_at(tracker, i * sizeof entry);
        /* Not give_back: the decoder may have left its guard poisoned or overwritten. */
        if (entry.size >= tracker->map_from)
            munmap(entry.memory, entry.size);
        else
            free(entry.memory);
    }
    buffer_free(&tracker->entries);
    pthread_mutex_destroy(&tracker->lock);
    return left;
}
