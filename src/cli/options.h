/* What the command line and the environment ask for. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "vlz.h"

enum mode {
    MODE_DECODE,
    MODE_TEST,
    MODE_LIST,
    MODE_COMPRESS /* Refused, unless a later option chooses another mode. */
};

enum salvage {
    SALVAGE_OFF,
    SALVAGE_SKIP, /* --salvage */
    SALVAGE_ZERO  /* --salvage=zero */
};

#define CHAIN_FILTERS_MAX 3

/* The filters of a raw stream, in the encoder's order. */
struct chain {
    vlz_format codec; /* VLZ_FORMAT_RAW_LZMA1 or VLZ_FORMAT_RAW_LZMA2. */
    uint32_t dictionary_size, lc, lp, pb;
    unsigned filter_count;
    struct {
        vlz_filter id;
        uint32_t parameter;
    } filters[CHAIN_FILTERS_MAX];
};

struct options {
    enum mode mode;
    vlz_format format; /* For --format=raw, the chain's codec. */
    struct chain chain;

    bool to_stdout, keep, force, single_stream, ignore_check, no_sparse, no_sync;
    bool robot, json;
    const char *suffix; /* Or NULL. */

    unsigned threads;       /* 0 for every core. */
    uint64_t memory_limit;  /* Or VLZ_UNLIMITED. */
    uint64_t thread_memory; /* Or VLZ_UNKNOWN, for the library's default. */
    uint64_t output_limit;  /* Or VLZ_UNLIMITED. */

    bool has_range;
    bool range_from_end; /* START was negative. */
    uint64_t range_start;
    uint64_t range_length; /* VLZ_UNLIMITED, when it is left out, means up to the end. */
    enum salvage salvage;

    const char **names; /* The operands. */
    size_t name_count;
    const char *list_name; /* Of --files or --files0: NULL for none, "-" for standard input. */
    char list_delimiter;
};

/* Reads the program's name, XZ_DEFAULTS, XZ_OPT and the arguments. Exits after --help and its like,
 * and on a mistake. */
void options_parse(struct options *options, int argc, const char **argv);

/* A decoder with the options set. Exits when there is no memory. */
vlz_decoder *options_new_decoder(const struct options *options);

#endif
