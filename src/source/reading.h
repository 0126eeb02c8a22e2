/* A decoder that reads a source, and the plain loop that writes its output to a sink. */
#ifndef VLZ_SOURCE_READING_H
#define VLZ_SOURCE_READING_H

#include "source/buffer.h"

/* How much of the source to decode. */
struct reading_bounds {
    /* The block or member that takes the output to this total is the last. Or VLZ_UNLIMITED. */
    uint64_t decoded_end;
    /* The source's size is a place between blocks or members, and not the end of the input. */
    bool is_part;
};

/* Small blocks are joined to pieces of this size, so that each does not cost a system call. */
#define READING_JOINED_SIZE 8192

struct reading {
    vlz_decoder *decoder;
    struct reading_bounds bounds;
    struct source_buffer input;
    uint64_t offset; /* Of the decoder's next byte. */
    uint64_t total;  /* Handed out. */
    uint8_t joined[READING_JOINED_SIZE];
};

/* Goes on from where the decoder is, with a buffer of that capacity. Returns false if there is no
 * memory. Close it either way. */
bool vlz_reading_open(struct reading *r, vlz_decoder *d, const vlz_source *source,
                      struct reading_bounds bounds, size_t capacity);

/* Decodes what is buffered before the offset `stop`. Returns VLZ_OK with bytes that stay until the
 * next call, or with none if it needs input; or the verdict, with none. */
vlz_status vlz_reading_decode(struct reading *r, uint64_t stop, vlz_view *view);

/* For when the decoder has used all that was read. The end of a part is VLZ_END, though the decoder
 * has no verdict then. */
vlz_status vlz_reading_fill(struct reading *r);

/* Hands the bytes to the sink. Returns VLZ_OK or VLZ_ERROR_WRITE. */
vlz_status vlz_reading_write(struct reading *r, const vlz_sink *sink, vlz_view view);

/* Makes that status, met at that offset, the decoder's verdict, and returns it. */
vlz_status vlz_reading_close(struct reading *r, vlz_status status, uint64_t offset);

/* All of the above, to the verdict. */
vlz_status vlz_decode_plainly(vlz_decoder *d, const vlz_source *source,
                              struct reading_bounds bounds, size_t capacity, const vlz_sink *sink);

#endif
