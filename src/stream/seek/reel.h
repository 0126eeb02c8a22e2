/* A buffer over any source, for reading forwards. Even on a pipe it can go back a little. */
#ifndef VLZ_STREAM_SEEK_REEL_H
#define VLZ_STREAM_SEEK_REEL_H

#include "stream/decoder.h"
#include "stream/seek/cursor.h"

struct reel {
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
vlz_status vlz_reel_open(struct reel *reel, vlz_decoder *decoder, const vlz_source *source,
                         size_t history);

/* Accepts a reel that is all zero. */
void vlz_reel_close(struct reel *reel);

/* All that is buffered from the offset on: at least `wanted` bytes (64 KiB at most), unless the
 * input ends first. The offset is not before vlz_reel_earliest. */
vlz_view vlz_reel_at(struct reel *reel, uint64_t offset, size_t wanted);

uint64_t vlz_reel_earliest(const struct reel *reel);

/* Feeds the decoder from *offset on, and advances that, until there are decoded bytes (VLZ_OK) or
 * there is a verdict, which comes with none. */
vlz_status vlz_reel_decode(struct reel *reel, uint64_t *offset, vlz_view *view);

/* The same up to the verdict, dropping the bytes. */
vlz_status vlz_reel_decode_all(struct reel *reel, uint64_t *offset);

#endif
