/* The buffer through which a vlz_source is read forwards. */
#ifndef VLZ_SOURCE_BUFFER_H
#define VLZ_SOURCE_BUFFER_H

#include "decoder/driver.h"
#include "decoder/internal.h"
#include "os/minmax.h"

/* The most that is read at once. */
#define SOURCE_READ_MAX 65536U

struct source_buffer {
    vlz_source source;
    struct memory *memory;
    uint8_t *bytes;
    size_t capacity;
    uint8_t *first_bytes; /* What it was opened with. It keeps that, so shrinking cannot fail. */
    size_t first_capacity;

    uint64_t start; /* The input's offset of bytes[0]. */
    size_t size;
    uint64_t kept; /* Set by its user: what lies before this offset may be dropped. */
    uint64_t end;  /* Of the input; VLZ_UNKNOWN until it has been met. */
    bool failed;   /* The read at start + size has. */
};

/* Returns false if there is no memory, even after the decoder's owner has given up its own. The
 * buffer does not count against the memory limit. */
bool vlz_buffer_open(struct source_buffer *b, vlz_decoder *d, const vlz_source *source,
                     size_t capacity);

/* Accepts a buffer that is all zero, or that failed to open. */
void vlz_buffer_close(struct source_buffer *b);

/* Empties the buffer, and turns to that source. */
void vlz_buffer_attach(struct source_buffer *b, const vlz_source *source);

/* What is buffered from the offset on. */
vlz_view vlz_buffer_held(const struct source_buffer *b, uint64_t offset);

/* Reads until that many bytes are held from the offset on, the input ends, a read fails, or the kept
 * bytes fill the buffer. A source with read_at can go to any offset; a pipe cannot go back. */
vlz_view vlz_buffer_fill(struct source_buffer *b, uint64_t offset, size_t wanted);

/* Whether the input ends with that view from that offset. */
bool vlz_buffer_is_last(const struct source_buffer *b, uint64_t offset, vlz_view view);

/* Whether the kept bytes leave too little room to read on. */
bool vlz_buffer_is_full(const struct source_buffer *b);

/* Returns false, and leaves the buffer as it was, if there is no memory. */
bool vlz_buffer_grow(struct source_buffer *b, size_t capacity);

/* Goes back to the first capacity, if the kept bytes fit in that. */
void vlz_buffer_shrink(struct source_buffer *b);

/* Feeds the decoder from *offset on, on this thread, and advances that, until there are decoded
 * bytes (VLZ_OK) or there is a verdict. */
vlz_status vlz_buffer_decode(struct source_buffer *b, vlz_decoder *d, uint64_t *offset,
                             vlz_view *view);

/* Reads exactly that many bytes of a source that has read_at, with no buffer. */
bool vlz_source_read_all(const vlz_source *source, uint64_t offset, uint8_t *bytes, size_t size);

#endif
