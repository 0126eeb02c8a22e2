/* The bytes of one source that have been read and are still needed, as a list of equal pages.
 *
 * Only the calling thread changes a tape. A worker reads bytes below an offset that it was told
 * under the crew's lock, and follows a page's link only to such bytes. */
#ifndef VLZ_STREAM_THREADS_TAPE_H
#define VLZ_STREAM_THREADS_TAPE_H

#include "stream/memory.h"
#include "vlz.h"

/* Every page but the last is full. */
struct page {
    struct page *next;
    uint64_t offset;
    uint8_t bytes[];
};

/* Where pages come from, and go back to. */
struct page_stock {
    struct memory *memory;
    size_t page_size;
    struct page *spare;
};

enum tape_state {
    TAPE_OPEN,
    TAPE_ENDED,
    TAPE_FAILED
};

struct tape {
    struct tape *next; /* That of the source that is foreseen to follow. */
    vlz_source source;
    struct page_stock *stock;
    enum tape_state state;
    uint64_t end; /* Of what has been read. */
    struct page *first;
    struct page *last;
    const struct page *found; /* By the last search, where the next one starts. */
};

static inline uint64_t least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t greatest(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

/* Frees the spare pages. */
void vlz_stock_empty(struct page_stock *stock);

void vlz_tape_start(struct tape *tape, const vlz_source *source, struct page_stock *stock);

/* Whether the next read takes a page that has to be allocated. */
bool vlz_tape_needs_memory(const struct tape *tape);

/* Reads once, from an open tape. Reads end at the same offsets whoever asks for them, so that a
 * failure has one place. Returns false when there is no memory. */
bool vlz_tape_read(struct tape *tape);

/* Waits up to that long, and returns whether a read would now return at once. */
bool vlz_tape_wait(const struct tape *tape, int milliseconds);

/* The page that holds the byte at that offset, or NULL. */
const struct page *vlz_tape_find(struct tape *tape, uint64_t offset);

/* The bytes from that offset to the end of their page; none if the tape does not hold it. */
vlz_input vlz_tape_view(struct tape *tape, uint64_t offset);

/* Copies up to size bytes, and returns their count. What the tape lacks is read, and not kept, if
 * the source can seek. */
size_t vlz_tape_peek(struct tape *tape, uint64_t offset, uint8_t *bytes, size_t size);

/* Gives back the pages that lie wholly before that offset. */
void vlz_tape_release(struct tape *tape, uint64_t offset);

/* Gives back the pages after the one that holds that offset, if the source can yield them again. */
void vlz_tape_rewind(struct tape *tape, uint64_t offset);

#endif
