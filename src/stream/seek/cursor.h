/* A small buffer over a source that has read_at. It allocates nothing. */
#ifndef VLZ_STREAM_SEEK_CURSOR_H
#define VLZ_STREAM_SEEK_CURSOR_H

#include <stdbool.h>

#include "vlz/source.h"

/* Holds any header, and a page of index at a time. */
#define CURSOR_SIZE 4096

struct cursor {
    vlz_source source;
    uint64_t start; /* The input's offset of bytes[0]. */
    size_t size;
    uint8_t bytes[CURSOR_SIZE];

    /* The place and the values of the last fault. */
    uint64_t fault_offset, stored, computed;
};

void vlz_cursor_init(struct cursor *cursor, const vlz_source *source);

/* Reads exactly size bytes. A source that ends before its stated size has failed. */
bool vlz_source_read_exactly(const vlz_source *source, uint64_t offset, uint8_t *bytes,
                             size_t size);

/* Each returns the size bytes at offset, which lie within the source, or NULL after a failed read.
 * The first also reads what follows them, the second what precedes them. */
const uint8_t *vlz_cursor_ahead(struct cursor *cursor, uint64_t offset, size_t size);
const uint8_t *vlz_cursor_behind(struct cursor *cursor, uint64_t offset, size_t size);

/* Notes where a fault is, and returns its status. */
vlz_status vlz_cursor_fail(struct cursor *cursor, vlz_status status, uint64_t offset);

#endif
