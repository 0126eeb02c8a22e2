/* The symbol loop, and its dry run. */
#ifndef VLZ_CORE_SYMBOLS_H
#define VLZ_CORE_SYMBOLS_H

#include "core/lzma_state.h"

struct symbols_end {
    vlz_status status; /* VLZ_OK, VLZ_ERROR_DISTANCE, or VLZ_END for the end marker. */
    size_t pos;
};

/* Decodes one symbol, and more while a whole one is sure to be in the input and the window is short
 * of stop. */
struct symbols_end vlz_symbols_decode(struct lzma_decoder *restrict l, struct window *restrict w,
                                      vlz_input in, size_t stop);

struct symbol_trial {
    uint32_t range;
    uint32_t code;
    size_t used;
    bool is_marker;
};

/* Reads the symbol in the carry buffer, and leaves the decoder and the window as they are. With
 * adapt, it does update the probabilities. */
struct symbol_trial vlz_symbols_try(const struct lzma_decoder *l, const struct window *w,
                                    bool adapt);

#endif
