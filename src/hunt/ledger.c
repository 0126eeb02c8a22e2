#include "hunt/ledger.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* A guard would hide the first bytes of an overrun from AddressSanitizer, and junk would hide an
 * uninitialised read from MemorySanitizer. */
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define GUARD_SIZE 0
#endif
#if __has_feature(memory_sanitizer)
#define JUNK_MAX 0
#endif
#elif defined(__SANITIZE_ADDRESS__)
#define GUARD_SIZE 0
#endif
#ifndef GUARD_SIZE
#define GUARD_SIZE 64
#endif
#ifndef JUNK_MAX
#define JUNK_MAX 65536
#endif

static const char guard[] = "If these bytes change, a decoder wrote past the end of its memory.";

struct entry {
    uint8_t *memory;
    size_t size;
};

void ledger_open(struct ledger *ledger, uint64_t fail_at, uint8_t junk)
{
    *ledger = (struct ledger){.fail_at = fail_at, .junk = junk, .map_from = (size_t)256 << 20};
    pthread_mutex_init(&ledger->lock, NULL);
}

static void enter(struct ledger *ledger)
{
    if (pthread_mutex_trylock(&ledger->lock) == 0)
        return;
    pthread_mutex_lock(&ledger->lock);
    ledger->overlapped = true;
}

static void note_fault(struct ledger *ledger, const char *fault)
{
    if (ledger->fault == NULL)
        ledger->fault = fault;
}

static uint8_t *obtain(const struct ledger *ledger, size_t size)
{
    if (size >= ledger->map_from) {
        void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        return pages == MAP_FAILED ? NULL : pages;
    }
    uint8_t *memory = allocate_exactly(size + GUARD_SIZE);
    memset(memory, ledger->junk, smaller(size, JUNK_MAX));
    memcpy(memory + size, guard, GUARD_SIZE);
    return memory;
}

static void give_back(struct ledger *ledger, struct entry entry)
{
    if (entry.size >= ledger->map_from) {
        munmap(entry.memory, entry.size);
        return;
    }
    if (memcmp(entry.memory + entry.size, guard, GUARD_SIZE) != 0)
        note_fault(ledger, "wrote past the end of an allocation");
    free(entry.memory);
}

void *ledger_allocate(void *opaque, size_t size)
{
    struct ledger *ledger = opaque;
    enter(ledger);
    const struct entry entry = {++ledger->requests == ledger->fail_at ? NULL : obtain(ledger, size),
                                size};
    if (entry.memory == NULL)
        ledger->refused = true;
    else
        buffer_append(&ledger->entries, &entry, sizeof entry);
    pthread_mutex_unlock(&ledger->lock);
    return entry.memory;
}

static struct entry entry_at(const struct ledger *ledger, size_t at)
{
    struct entry entry;
    memcpy(&entry, ledger->entries.bytes + at, sizeof entry);
    return entry;
}

void ledger_release(void *opaque, void *memory, size_t size)
{
    struct ledger *ledger = opaque;
    enter(ledger);
    size_t at = 0;
    while (at < ledger->entries.size && entry_at(ledger, at).memory != memory)
        at += sizeof(struct entry);
    if (at == ledger->entries.size) {
        note_fault(ledger, "released memory that it did not hold");
    } else {
        const struct entry entry = entry_at(ledger, at);
        if (size != LEDGER_ANY_SIZE && size != entry.size)
            note_fault(ledger, "released memory under the wrong size");
        give_back(ledger, entry);
        buffer_remove(&ledger->entries, at, sizeof entry);
    }
    pthread_mutex_unlock(&ledger->lock);
}

size_t ledger_close(struct ledger *ledger)
{
    const size_t left = ledger->entries.size / sizeof(struct entry);
    for (size_t i = 0; i < left; i++) {
        const struct entry entry = entry_at(ledger, i * sizeof entry);
        /* Not give_back: the decoder may have left its guard poisoned or overwritten. */
        if (entry.size >= ledger->map_from)
            munmap(entry.memory, entry.size);
        else
            free(entry.memory);
    }
    buffer_free(&ledger->entries);
    pthread_mutex_destroy(&ledger->lock);
    return left;
}
