/* Builds files field by field, right or wrong, with no encoder but its own. */
#ifndef VLZ_CHECKS_CRAFT_H
#define VLZ_CHECKS_CRAFT_H

#include "core/probs.h"
#include "format/xz_index.h"
#include "unit/support/blob.h"

void craft_vli(struct blob *file, uint64_t value);

/* Appends zeros up to a multiple of four bytes from start, and then the CRC32 from there. */
void craft_seal(struct blob *file, size_t start);

/* flags is the check's ID, with the reserved bits above it. */
void craft_stream_header(struct blob *file, unsigned flags);
void craft_stream_footer(struct blob *file, unsigned flags, uint64_t index_size);

/* A header around these fields: the flags, the sizes and the filters. */
void craft_block_header(struct blob *file, const uint8_t *fields, size_t size);

/* LZMA2 that stores the data. */
void craft_stored_chunks(struct blob *file, struct blob data);

/* Returns the index's size. */
size_t craft_index(struct blob *file, const struct index_record *records, size_t count);

struct block_plan {
    unsigned check;
    unsigned dictionary_code; /* 0 is 4 KiB, and 40 is 4 GiB. */
    bool has_sizes;
    int compressed_lie; /* Added to the sizes in the header. */
    int decoded_lie;
};

/* A whole block that stores the data. */
struct index_record craft_block(struct blob *file, struct block_plan plan, struct blob data);

/* A whole stream of that many such blocks. */
void craft_stream(struct blob *file, struct block_plan plan, struct blob data, size_t blocks);

/* LZMA1 of literals alone, for any properties. */
void craft_literals(struct blob *file, struct lzma_properties properties, struct blob data,
                    bool end_marker);

/* size may be VLZ_UNKNOWN. */
void craft_lzma_header(struct blob *file, struct lzma_properties properties,
                       uint32_t dictionary_size, uint64_t size);

/* An .lz member around LZMA1 data with an end marker, whose decoded form is data. */
void craft_member_around(struct blob *file, unsigned version, unsigned dictionary_code,
                         struct blob lzma, struct blob data);

/* The same of literals, with a dictionary of 4 KiB. */
void craft_member(struct blob *file, unsigned version, struct blob data);

#endif
