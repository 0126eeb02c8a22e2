/* One block's part of a source, held to what it was when first read. A block that is decoded twice
 * is verified only the first time, so the second pass must see the same bytes. */
#ifndef VLZ_SEEK_PINNED_SOURCE_H
#define VLZ_SEEK_PINNED_SOURCE_H

#include "source/buffer.h"

struct pinned_source {
    vlz_decoder *decoder;
    vlz_source source;
    uint64_t start;
    uint64_t *crcs; /* The CRC64 of each SOURCE_READ_MAX bytes. They count against no limit. */
    size_t room;
    size_t pinned;
};

/* Turns to that part, and sets *part to a source for it. That is to be read from `offset` on, by a
 * buffer of SOURCE_READ_MAX bytes; a read fails if it finds other bytes than before. Returns false
 * if there is no memory. */
bool vlz_pin(struct pinned_source *p, uint64_t offset, uint64_t size, vlz_source *part);

void vlz_unpin(struct pinned_source *p);

#endif
