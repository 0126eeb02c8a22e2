/* The symbol loop, and its dry run. */
#ifndef VLZ_CORE_SYMBOLS_H
#define VLZ_CORE_SYMBOLS_H

#include "core/lzma_state.h"

#ifdef __FRAMAC__
#include "core/model/symbols.h"
#endif

/*@ predicate at_symbol(struct lzma_decoder *l, struct window *w) =
      lzma_over(l, w) && l->stage == LZMA_SYMBOLS && l->pending == 0;

    // What a buffer has from end on is padding, and no more than one symbol's margin.
    predicate ends_at(integer size, integer pos, integer end) = pos < end <= size <= end + SYMBOL_INPUT;

    predicate symbols_done(struct lzma_decoder *l, struct window *w, integer size, integer pos,
                           integer end, integer stop, struct advance a, integer start) =
      (a.status == VLZ_ERROR_CHUNK_TOO_SHORT ==> a.pos == end < size) &&
      pos <= a.pos <= end && start <= w->pos <= stop && window_ok(w) &&
      (a.status == VLZ_OK ? lzma_over(l, w) && w->pos + l->pending > start : l->pending == 0);
*/

#define SYMBOLS_FOOTPRINT(l, w)                                                                    \
    RECENT_FOOTPRINT((l)->recent), (l)->range, (l)->code, (l)->pending,                            \
        (l)->probs[0..(l)->probs_used - 1], WINDOW_FOOTPRINT(w)

/* Decodes one symbol, and more while a whole one is sure to be in the input and the output is short
 * of stop. The last match is left pending. The end marker gives VLZ_END or, if it has that
 * length, VLZ_ERROR_LZIP_SYNC_FLUSH. A symbol that reads the padding gives no byte, and
 * VLZ_ERROR_CHUNK_TOO_SHORT. It has spoilt the probabilities, so only a chunk's end may be padded. */
/*@ requires between_symbols: at_symbol(l, w);
    requires input_margin: size <= INPUT_SIZE_MAX && \valid_read(in + (0 .. size - 1)) &&
      pos + SYMBOL_INPUT <= size && ends_at(size, pos, end);
    requires has_room: w->pos < stop <= w->capacity;
    terminates \true;
    assigns SYMBOLS_FOOTPRINT(l, w);
    ensures decoded: symbols_done(l, w, size, pos, end, stop, \result, \old(w->pos));
    ensures model: Coupling: IsMarker:
      symbols_decoded{Pre, Post}(\result, l, w, in, size, pos, end, stop);
*/
struct advance vlz_symbols_decode(struct lzma_decoder *restrict l, struct window *restrict w,
                                  const uint8_t *in, size_t size, size_t pos, size_t end,
                                  size_t stop);

struct symbol_trial {
    uint32_t range;
    uint32_t code;
    size_t used;
    bool is_marker;
    bool is_sync_flush; /* If it is a marker. */
};

/* Reads the symbol in the carry buffer. It changes nothing but, with adapt, the probabilities. */
/*@ requires between_symbols: at_symbol(l, w);
    terminates \true;
    assigns l->probs[0 .. l->probs_used - 1];
    ensures within_carry: \result.used <= SYMBOL_INPUT;
    ensures still_sane: probs_sane(l->probs, l->probs_used);
    ensures model: symbol_tried{Pre}(\result.range, \result.code,
        \result.used, \result.is_marker, \result.is_sync_flush, l, w);
    ensures model: adapt == 0 ==> probs_kept{Pre, Post}(l);
*/
struct symbol_trial vlz_symbols_try(const struct lzma_decoder *l, const struct window *w,
                                    bool adapt);

#endif
