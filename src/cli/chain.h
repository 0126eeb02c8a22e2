/* The filter chain of a raw stream, as presets, --lzma2 and its like, and --filters give it. */
#ifndef CLI_CHAIN_H
#define CLI_CHAIN_H

#include <stdbool.h>
#include <stdint.h>

#include "vlz.h"

#define CHAIN_LENGTH_MAX 4
#define PRESET_DEFAULT 6

struct filter_kind;

struct filter {
    const struct filter_kind *kind;
    uint32_t parameter; /* The dictionary size, the Delta distance or the start offset. */
    uint32_t lc, lp, pb;
    uint64_t decoded_size; /* Of LZMA1, or VLZ_UNKNOWN. */
};

/* In the encoder's order. An empty chain stands for its preset. */
struct chain {
    struct filter filters[CHAIN_LENGTH_MAX];
    unsigned length;
    unsigned preset;
    bool is_whole; /* It came from --filters, so a single filter starts a new one. */
};

/* These exit on a mistake. */
void chain_set_preset(struct chain *chain, unsigned preset);
void chain_append(struct chain *chain, const char *name, const char *settings);
void chain_set_whole(struct chain *chain, const char *text);

/* Makes the chain ready to decode with, and returns its raw format. Exits if it is unusable. */
vlz_format chain_complete(struct chain *chain);

/* Gives a completed chain to a decoder. */
vlz_status chain_configure(const struct chain *chain, vlz_decoder *decoder);

/* Prints a line for each filter, with its settings. */
void chain_print_filters(void);

#endif
