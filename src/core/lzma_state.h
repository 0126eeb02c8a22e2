/* The state of an LZMA decoder between two symbols, and its invariant. */
#ifndef VLZ_CORE_LZMA_STATE_H
#define VLZ_CORE_LZMA_STATE_H

#include "core/advance.h"
#include "core/input.h"
#include "core/probs.h"
#include "core/recent.h"
#include "core/window.h"

/* The most input that one symbol reads: a byte for each of 22 modelled bits, and 5 for the direct
 * bits. */
#define SYMBOL_INPUT 27

#define RANGE_PREFIX_SIZE 5
#define END_MARKER UINT32_MAX /* As a distance. */
#define SYNC_FLUSH_LENGTH 3   /* To LZMA a marker of any length is the end, but not to .lz. */

enum lzma_stage {
    LZMA_UNSET,  /* Not ready: properties and a reset are owed. */
    LZMA_IDLE,   /* Ready, and waiting to be given a size. */
    LZMA_PREFIX, /* Reading the range coder's first bytes. */
    LZMA_SYMBOLS,
    LZMA_MARKED /* Past the end marker. Only the range coder's end is left. */
};

struct lzma_decoder {
    uint16_t *probs;
    size_t probs_count; /* Allocated. */
    size_t probs_used;  /* By these properties. */
    enum lzma_stage stage;
    struct lzma_properties properties;
    struct lzma_masks masks;
    struct lzma_recent recent;
    uint32_t range;
    uint32_t code;
    uint32_t prefix_left;
    /* What is still to be copied of the last match. Past a marker, SYNC_FLUSH_LENGTH if it had that
     * length, and otherwise 0. */
    uint32_t pending;
    uint64_t left; /* Bytes to go, or VLZ_UNKNOWN. */
    bool marker_allowed;
    size_t carry_size;               /* The start of a symbol whose end has not arrived. */
    uint8_t carry[2 * SYMBOL_INPUT]; /* The second half is padding for a chunk's last bytes. */
};

/*@ predicate probs_ok(struct lzma_decoder *l) =
      l->probs_count <= INPUT_SIZE_MAX && \valid(l->probs + (0 .. l->probs_count - 1));

    predicate model_ok(struct lzma_decoder *l) =
      l->probs_used <= l->probs_count && l->probs_used <= PROBS_MAX &&
      l->masks.pos_state < POS_STATES &&
      literals_fit(l->masks.literal, l->masks.literal_scale, l->probs_used) &&
      probs_sane(l->probs, l->probs_used);

    // After a match, a literal reads the window at rep0, and so does a pending copy.
    predicate recent_ok(integer state, integer rep0, integer pending, integer history) =
      state < LZMA_STATES && (state < LITERAL_STATES ? pending == 0 : rep0 < history);

    predicate lzma_ok(struct lzma_decoder *l, integer history) =
      \valid(l) && probs_ok(l) && LZMA_UNSET <= l->stage <= LZMA_MARKED &&
      l->carry_size < SYMBOL_INPUT &&
      (l->stage == LZMA_PREFIX ==> 1 <= l->prefix_left <= RANGE_PREFIX_SIZE) &&
      (LZMA_IDLE <= l->stage <= LZMA_SYMBOLS ==>
        model_ok(l) && recent_ok(l->recent.state, l->recent.rep0, l->pending, history));

    predicate lzma_over(struct lzma_decoder *l, struct window *w) =
      window_ok(w) && lzma_ok(l, window_history(w)) && \separated(l, w);

    predicate lzma_running(struct lzma_decoder *l) =
      l->stage == LZMA_PREFIX || l->stage == LZMA_SYMBOLS ||
      l->stage == LZMA_MARKED && l->marker_allowed != 0;

    // What follows a result. Without an end marker, a stream ends only at its size, and leaves the
    // decoder ready for the next one, as LZMA2 needs.
    predicate lzma_follows(struct lzma_decoder *l, integer status) =
      (status == VLZ_OK ==> lzma_running(l)) &&
      (status == VLZ_END && l->marker_allowed == 0 ==> l->stage == LZMA_IDLE && l->left == 0);

    // A known size counts down by exactly what is produced.
    predicate counted(integer left, integer old_left, integer produced) =
      old_left != VLZ_UNKNOWN ==> left == old_left - produced;
*/

/* What a reset assigns, and decoding does not. */
#define LZMA_MODEL_FOOTPRINT(l)                                                                    \
    (l)->properties.lc, (l)->properties.lp, (l)->properties.pb, (l)->masks.pos_state,              \
        (l)->masks.literal, (l)->masks.literal_scale, (l)->probs_used

/* What decoding may assign. */
#define LZMA_FOOTPRINT(l)                                                                          \
    (l)->stage, RECENT_FOOTPRINT((l)->recent), (l)->range, (l)->code, (l)->prefix_left,            \
        (l)->pending, (l)->left, (l)->carry_size, (l)->carry[0..(SYMBOL_INPUT - 1)],               \
        (l)->probs[0..(l)->probs_count - 1]

#endif
