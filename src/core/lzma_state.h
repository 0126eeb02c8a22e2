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

enum lzma_stage {
    LZMA_UNSET,  /* Not ready: properties and a reset are owed. */
    LZMA_IDLE,   /* Ready, and waiting to be given a size. */
    LZMA_PREFIX, /* Reading the range coder's first bytes. */
    LZMA_SYMBOLS,
    LZMA_MARKED /* Past the end marker. Only the range coder's end is left. */
};

struct lzma_decoder {
    uint16_t *probs;
    size_t probs_count;
    enum lzma_stage stage;
    struct lzma_properties properties;
    struct lzma_masks masks;
    struct lzma_recent recent;
    uint32_t range;
    uint32_t code;
    uint32_t prefix_left;
    uint32_t pending; /* What is still to be copied of a match that outran the room. */
    uint64_t left;    /* Bytes to go, or VLZ_UNKNOWN. */
    bool marker_allowed;
    size_t carry_size; /* The start of a symbol whose end has not arrived. */
    uint8_t carry[SYMBOL_INPUT];
};

/*@ predicate probs_ok(struct lzma_decoder *l) =
      l->probs_count <= INPUT_SIZE_MAX && \valid(l->probs + (0 .. l->probs_count - 1));

    // After a match, a literal reads the window at rep0, and so does a pending copy.
    predicate symbols_ready(struct lzma_decoder *l, integer history) =
      l->masks.pos_state < POS_STATES && l->masks.literal < 4096 &&
      l->masks.literal_scale <= LITERAL_PROBS &&
      PROBS_LITERAL + l->masks.literal * l->masks.literal_scale + LITERAL_PROBS <= l->probs_count &&
      l->recent.state < LZMA_STATES &&
      (l->recent.rep0 < history || (l->recent.state < LITERAL_STATES && l->pending == 0));

    predicate lzma_ok(struct lzma_decoder *l, integer history) =
      \valid(l) && probs_ok(l) && LZMA_UNSET <= l->stage <= LZMA_MARKED &&
      l->carry_size < SYMBOL_INPUT &&
      (l->stage == LZMA_PREFIX ==> 1 <= l->prefix_left <= RANGE_PREFIX_SIZE) &&
      (LZMA_IDLE <= l->stage <= LZMA_SYMBOLS ==> symbols_ready(l, history));
*/

/* What decoding may assign. */
#define LZMA_FOOTPRINT(l)                                                                          \
    (l)->stage, (l)->recent, (l)->range, (l)->code, (l)->prefix_left, (l)->pending, (l)->left,     \
        (l)->marker_allowed, (l)->carry_size, (l)->carry[0..SYMBOL_INPUT - 1],                     \
        (l)->probs[0..(l)->probs_count - 1]

/*@ requires \valid_read(l) && window_ok(w);
    terminates \true;
    assigns \nothing;
    ensures symbols_ready(l, window_history(w)) ==> \result;
*/
static inline bool symbols_hold(const struct lzma_decoder *l, const struct window *w)
{
    return l->masks.pos_state < POS_STATES && l->recent.state < LZMA_STATES &&
           (window_reaches(w, l->recent.rep0) ||
            (l->recent.state < LITERAL_STATES && l->pending == 0));
}

/*@ requires \valid_read(l) && window_ok(w);
    terminates \true;
    assigns \nothing;
    ensures lzma_ok(l, window_history(w)) ==> \result;
*/
static inline bool lzma_holds(const struct lzma_decoder *l, const struct window *w)
{
    if (l->carry_size >= SYMBOL_INPUT)
        return false;
    return l->stage == LZMA_UNSET || l->stage == LZMA_MARKED || symbols_hold(l, w);
}

#endif
