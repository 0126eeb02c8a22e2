/* A small buffer over a source that has read_at, for reading here and there. */
#ifndef VLZ_SEEK_CURSOR_H
#define VLZ_SEEK_CURSOR_H

#include "format/header_scan.h"
#include "os/minmax.h"
#include "vlz/source.h"

#define CURSOR_SIZE 8192

struct cursor {
    vlz_source source;
    uint64_t start; /* The input's offset of bytes[0]. */
    size_t size;
    bool failed; /* A read has. From then on, all bytes seem to be zero. */
    uint8_t bytes[CURSOR_SIZE];
};

/* Whether the source can be read at any offset. */
bool vlz_source_seeks(const vlz_source *source);

void vlz_cursor_init(struct cursor *cursor, const vlz_source *source);

/* Each returns the size bytes at offset, which lie within the source, and stay until the next call.
 * The first also buffers what follows them, the second what precedes them. */
const uint8_t *vlz_cursor_ahead(struct cursor *cursor, uint64_t offset, size_t size);
const uint8_t *vlz_cursor_behind(struct cursor *cursor, uint64_t offset, size_t size);

/* The same, for as many of those bytes as the source has. */
vlz_view vlz_cursor_view(struct cursor *cursor, uint64_t offset, size_t size);

/* Where the zeros that end at `end` start. */
uint64_t vlz_cursor_before_zeros(struct cursor *cursor, uint64_t end);

/* Whether that header or footer starts at the offset. */
bool vlz_cursor_is_at(struct cursor *cursor, uint64_t offset, enum scan_match match);

/* The offset of the first, or the last, wanted kind that starts from `from` up to `to` - 1;
 * VLZ_UNKNOWN if there is none. */
uint64_t vlz_cursor_find_first(struct cursor *cursor, uint64_t from, uint64_t to, uint32_t wanted);
uint64_t vlz_cursor_find_last(struct cursor *cursor, uint64_t from, uint64_t to, uint32_t wanted);

#endif
