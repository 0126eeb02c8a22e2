/* A buffer over any source, for reading forwards. Even on a pipe it can go back a little. */
#ifndef VLZ_STREAM_SEEK_TAPE_H
#define VLZ_STREAM_SEEK_TAPE_H

#include "stream/decoder.h"
#include "stream/seek/cursor.h"

struct tape {
    vlz_decoder *decoder;
    vlz_source source;
    uint8_t *bytes;
    size_t history; /* It keeps at least this much before the furthest offset asked for. */
    uint64_t start; /* The input's offset of bytes[0]. */
    size_t size;
    uint64_t end; /* Of the input; VLZ_UNKNOWN until a pipe has ended. */
    bool failed;  /* A read has. The input then seems to end. */
};

/* Returns VLZ_OK, or a want of memory, which is also the decoder's error. Close it either way. */
vlz_status vlz_tape_open(struct tape *tape, vlz_decoder *decoder, const vlz_source *source,
                         size_t history);

/* Accepts a tape that is all zero. */
void vlz_tape_close(struct tape *tape);

/* All that is buffered from the offset on: at least `wanted` bytes (64 KiB at most), unless the
 * input ends first. The offset is not before vlz_tape_earliest. */
vlz_view vlz_tape_at(struct tape *tape, uint64_t offset, size_t wanted);

uint64_t vlz_tape_earliest(const struct tape *tape);

/* Feeds the decoder from *offset on, and advances that, until there are decoded bytes (VLZ_OK) or
 * there is a verdict, which comes with none. */
vlz_status vlz_tape_decode(struct tape *tape, uint64_t *offset, vlz_view *view);

/* The same up to the verdict, dropping the bytes. */
vlz_status vlz_tape_decode_all(struct tape *tape, uint64_t *offset);

#endif
