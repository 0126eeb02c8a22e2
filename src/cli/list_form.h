/* What the three forms of --list share. */
#ifndef CLI_LIST_FORM_H
#define CLI_LIST_FORM_H

#include <stdbool.h>

#include "vlz.h"

/* The figures of one file, or the sums of several. */
struct tally {
    uint64_t files, streams, blocks, size, decoded_size, padding;
    uint32_t checks;

    /* From the block headers, which only -vv reads. */
    uint64_t memory;
    bool lacks_sizes;
    uint32_t xz_version; /* The oldest XZ Utils that decodes it, as liblzma numbers them. */
};

struct listing {
    const char *name;
    vlz_format format;
    bool verbose, detailed; /* -v, -vv */
    struct tally tally;
    size_t check_size; /* The largest in the file. */
    vlz_status fault;  /* Of a block header, which cuts the listing short. */
};

struct block_row {
    uint64_t number, number_in_stream; /* From 1. */
    unsigned check;
    const vlz_block_info *block;
    const vlz_block_details *details; /* NULL without -vv. */
};

/* A file is begin, each stream, block_heading, each block, and end. */
struct list_form {
    void (*begin)(const struct listing *listing);
    void (*stream)(uint64_t number, const vlz_stream_info *stream);
    void (*block_heading)(const struct listing *listing); /* May be NULL. */
    void (*block)(const struct listing *listing, const struct block_row *row);
    void (*end)(const struct listing *listing);
    void (*totals)(const struct listing *totals);
};

extern const struct list_form list_human, list_robot, list_json;

/* Long enough for sixteen check names, a check of 64 bytes, or a chain of four filters. */
struct list_text {
    char text[256];
};

struct list_text list_ratio(uint64_t size, uint64_t decoded_size);
struct list_text list_check_name(unsigned check);
struct list_text list_check_names(uint32_t checks, const char *separator);
struct list_text list_check_value(const vlz_block_details *details);
struct list_text list_flags(const vlz_block_details *details);

/* The chain, as the options that would make it. */
struct list_text list_filters(vlz_format format, const vlz_block_details *details);

#endif
