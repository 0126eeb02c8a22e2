/* The parts of an .xz stream. Part of craft.h: include that. */
#ifndef VLZ_HUNT_KIT_XZ_H
#define VLZ_HUNT_KIT_XZ_H

#include <stdbool.h>

#include "format/xz_index.h"
#include "hunt/buffer.h"

void craft_vli(struct buffer *file, uint64_t value);

/* flags is the check's ID, with the reserved bits above it. */
void craft_stream_header(struct buffer *file, unsigned flags);
void craft_stream_footer(struct buffer *file, unsigned flags, uint64_t index_size);

/* The fields of a header with LZMA2 alone. Each size may be VLZ_UNKNOWN. */
void craft_block_fields(struct buffer *fields, uint64_t compressed_size, uint64_t decoded_size,
                        unsigned dictionary_code);

/* A header around these fields: the flags, the sizes and the filters. */
void craft_block_header(struct buffer *file, const uint8_t *fields, size_t size);

/* LZMA2 that stores the data. */
void craft_stored_chunks(struct buffer *file, struct buffer data);

/* The padding and the check of the block from start, which decodes to the data from data_start on. An
 * unknown check is all zeros. */
struct index_record craft_block_end(struct buffer *file, size_t start, unsigned check,
                                    struct buffer data, size_t data_start);

/* Returns the index's size. */
size_t craft_index(struct buffer *file, const struct index_record *records, size_t count);

struct block_plan {
    unsigned check;
    unsigned dictionary_code; /* 0 is 4 KiB, and 40 is 4 GiB. */
    bool has_sizes;
    int compressed_lie; /* Added to the sizes in the header. */
    int decoded_lie;
};

/* A whole block that stores the data. */
struct index_record craft_block(struct buffer *file, struct block_plan plan, struct buffer data);

/* A whole stream of that many such blocks. */
void craft_stream(struct buffer *file, struct block_plan plan, struct buffer data, size_t blocks);

#endif
