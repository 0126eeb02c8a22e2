/* The state of the LZMA2 framing, and the invariant that couples it to the LZMA decoder. */
#ifndef VLZ_CORE_LZMA2_STATE_H
#define VLZ_CORE_LZMA2_STATE_H

#include "core/lzma_state.h"

#define LZMA2_PROBS (PROBS_LITERAL + LITERAL_PROBS * 16)

/* A chunk's control byte. From CONTROL_LZMA up, its low five bits belong to the decoded size. */
enum {
    CONTROL_END = 0,
    CONTROL_STORED_RESET = 1,
    CONTROL_STORED = 2,
    CONTROL_LZMA = 0x80,
    CONTROL_LZMA_STATE = 0xA0,      /* Also resets the LZMA decoder. */
    CONTROL_LZMA_PROPERTIES = 0xC0, /* Also brings properties. */
    CONTROL_LZMA_RESET = 0xE0       /* Also resets the window. */
};

enum lzma2_stage {
    LZMA2_CONTROL,
    LZMA2_HEADER,
    LZMA2_STORED,
    LZMA2_COMPRESSED,
    LZMA2_STOPPED /* After a verdict. */
};

struct lzma2_decoder {
    enum lzma2_stage stage;
    uint32_t control;
    uint32_t header_left;
    uint64_t header;     /* The bytes after the control byte, as one big-endian number. */
    uint32_t chunk_left; /* Input bytes. */
    bool reset_owed;
    bool properties_owed;
};

/*@ // The framing and the LZMA decoder agree on how far the latter is set up. A verdict stops both.
    predicate lzma2_coupled(struct lzma2_decoder *f, struct lzma_decoder *l) =
      f->stage == LZMA2_STOPPED || LZMA2_CONTROL <= f->stage <= LZMA2_COMPRESSED &&
      // The first chunk resets the window, and after any such reset properties are owed.
      (f->reset_owed != 0 ==> f->properties_owed != 0 && f->stage == LZMA2_CONTROL) &&
      (f->properties_owed == 0 ==>
        l->properties.lc + l->properties.lp <= LZMA2_LC_LP_MAX && l->properties.pb <= 4) &&
      // Symbols are decoded only when the LZMA decoder is ready.
      (f->stage == LZMA2_COMPRESSED ==> f->properties_owed == 0 && l->marker_allowed == 0 &&
        (l->stage == LZMA_PREFIX || l->stage == LZMA_SYMBOLS)) &&
      // Between chunks, and in a stored one, it is not half set up: it is ready, or owed properties.
      (f->stage != LZMA2_COMPRESSED ==>
        l->stage == (f->properties_owed != 0 ? LZMA_UNSET : LZMA_IDLE)) &&
      // A compressed chunk that does not bring what is owed is refused at its control byte.
      (f->stage == LZMA2_HEADER ==> f->header_left >= 1 &&
        (CONTROL_LZMA <= f->control < CONTROL_LZMA_PROPERTIES ==> f->properties_owed == 0)) &&
      // A stored chunk is copied only after its size is read.
      (f->stage == LZMA2_STORED ==> f->chunk_left >= 1);

    predicate lzma2_over(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w) =
      \valid(f) && \separated(f, l, w) && lzma_over(l, w) && LZMA2_PROBS <= l->probs_count;

    predicate lzma2_at(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w, integer stage) =
      lzma2_over(f, l, w) && lzma2_coupled(f, l) && f->stage == stage;

    // After a step. On an error the caller stops the framing, which restores the coupling.
    predicate lzma2_kept(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w, integer status) =
      lzma2_over(f, l, w) && (status == VLZ_OK ==> lzma2_coupled(f, l) && f->stage != LZMA2_STOPPED);
*/

/* What a reset of the LZMA decoder and the start of a chunk may assign, beyond LZMA_FOOTPRINT. */
#define LZMA_SETUP_FOOTPRINT(l) LZMA_FOOTPRINT(l), LZMA_MODEL_FOOTPRINT(l), (l)->marker_allowed

#define FRAMING_FOOTPRINT(f)                                                                       \
    (f)->stage, (f)->control, (f)->header_left, (f)->header, (f)->chunk_left, (f)->reset_owed,     \
        (f)->properties_owed

/* What decoding may assign. */
#define LZMA2_FOOTPRINT(f, l, w)                                                                   \
    FRAMING_FOOTPRINT(f), LZMA_SETUP_FOOTPRINT(l), WINDOW_FOOTPRINT(w), (w)->floor, (w)->behind,   \
        (w)->phase

#endif
