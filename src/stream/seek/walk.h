/* Finds streams, members and blocks from the end of an input, in constant memory. All that it
 * reports is a claim of an index or a trailer, until the data confirms it. */
#ifndef VLZ_STREAM_SEEK_WALK_H
#define VLZ_STREAM_SEEK_WALK_H

#include "stream/seek/cursor.h"

/* An .xz stream or an .lz member. */
struct part {
    uint64_t offset;
    uint64_t size;    /* From its header to its footer or trailer. */
    uint64_t padding; /* After it. */
    uint64_t decoded_size;
    uint64_t block_count;
    uint64_t records_offset; /* .xz: of the index's first record. */
    unsigned check;
};

/* Describes the stream or member that ends at `end`, padding included. The one before it ends at
 * part->offset. The index's CRC, the footer and the header are verified, and the part lies within
 * the source. Returns VLZ_OK or the fault. */
vlz_status vlz_walk_back(struct cursor *cursor, vlz_format format, uint64_t end, struct part *part);

/* The same for .xz, but leaves the stream header unread. */
vlz_status vlz_walk_index(struct cursor *cursor, uint64_t end, struct part *part);

/* A block, as the index of an .xz stream states it. It is also the place of a walk through that
 * index, which may be copied and resumed. */
struct record {
    uint64_t offset; /* Of the block header. */
    uint64_t size;   /* With the padding. */
    uint64_t unpadded_size;
    uint64_t decoded_size;
    uint64_t next; /* The offset of the next record in the index. */
};

/* The place before the first block. */
struct record vlz_records_start(const struct part *part);

/* Moves to the next block: call it part->block_count times. Returns VLZ_OK or the fault. The block
 * lies within the part, even if the source has changed. */
vlz_status vlz_records_next(struct cursor *cursor, const struct part *part, struct record *record);

#endif
