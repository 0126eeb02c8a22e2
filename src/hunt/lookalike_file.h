/* A generated file, with the truth about it. Part of lookalike.h: include that. */
#ifndef VLZ_HUNT_LOOKALIKE_FILE_H
#define VLZ_HUNT_LOOKALIKE_FILE_H

#include "hunt/buffer.h"
#include "vlz/types.h"

/* A true .xz block, from its header to its check, or a true .lz member. */
struct lookalike_block {
    size_t offset;
    size_t size;
    size_t decoded_offset;
    size_t decoded_size;
    vlz_check check;
};

struct lookalike {
    struct buffer file;
    struct buffer data; /* What the file decodes to. */
    struct lookalike_block *blocks;
    size_t block_count; /* At least 1. */
};

/* Records a block that starts at these offsets, and ends where the file and the data now do. */
void lookalike_add_block(struct lookalike *sample, size_t offset, size_t decoded_offset,
                         vlz_check check);

void lookalike_free(struct lookalike *sample);

#endif
