/* What the command line and the environment ask for. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "cli/chain.h"
#include "cli/memory.h"
#include "cli/personality.h"
#include "vlz.h"

enum salvage {
    SALVAGE_OFF,
    SALVAGE_SKIP, /* --salvage */
    SALVAGE_ZERO  /* --salvage=zero */
};

struct range {
    bool is_from_end; /* START was negative. */
    uint64_t start;
    uint64_t length; /* VLZ_UNLIMITED, when it is left out, means up to the end. */
};

struct options {
    enum mode mode;
    vlz_format format; /* For --format=raw, the chain's codec. */
    bool raw;
    struct chain chain;
    struct chain given; /* The command line's filters alone, whatever presets lie among them. */

    bool to_stdout, keep, force, single_stream, ignore_check, no_sparse, no_sync;
    bool ignore_trailing, trust_trailers, recursive;
    bool robot, json;
    char *suffix, *output, *output_dir; /* Each may be NULL. */

    uint64_t offset; /* Where each input is read from. */

    unsigned threads;            /* 0 for every core. */
    uint64_t memory_limit;       /* Or VLZ_UNLIMITED. */
    struct memory_limits memory; /* As they were given. */
    uint64_t output_limit;       /* Or VLZ_UNLIMITED. */

    struct range *ranges;
    size_t range_count;
    enum salvage salvage;

    char **names; /* The operands. */
    size_t name_count;
    char *list_name; /* Of --files or --files0: NULL for standard input. */
    bool has_list;
    char list_delimiter;
};

/* Reads the program's name, XZ_DEFAULTS, XZ_OPT and the arguments. Exits after --help and its like,
 * and on a mistake. */
void options_parse(struct options *options, int argc, const char **argv);

void options_free(struct options *options);

/* Whether a named input is decoded to a file of its own. */
bool options_write_files(const struct options *options);

/* A decoder with the options set. Exits when there is no memory. */
vlz_decoder *options_new_decoder(const struct options *options);

#endif
