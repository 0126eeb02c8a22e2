/* The filter chain of a raw stream, as presets, --lzma2 and its like, and --filters give it. */
#ifndef CLI_CHAIN_H
#define CLI_CHAIN_H

#include <stdbool.h>
#include <stdint.h>

#include "cli/lzma_settings.h"

#define CHAIN_LENGTH_MAX 4
#define PRESET_DEFAULT 6

struct filter_kind;

struct filter {
    const struct filter_kind *kind;
    uint32_t parameter; /* The Delta distance or the start offset. */
    struct lzma_settings lzma;
    bool has_dict; /* dict= was given. */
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

/* Makes it the chain of a .lzma stream: its filters, and LZMA1 as the header states
 * it, but for dict= and size=. Returns whether that differs from the header alone. */
bool chain_override(struct chain *chain, const struct lzma_settings *stated);

/* Makes the chain ready to decode with, and returns its raw format. Exits if it is unusable. */
vlz_format chain_complete(struct chain *chain);

/* Gives a completed chain to a decoder. */
vlz_status chain_configure(const struct chain *chain, vlz_decoder *decoder);

/* Prints a line for each filter, with its settings. */
void chain_print_filters(void);

#endif
