/* LZMA2: a series of stored and compressed chunks, over one window and one LZMA decoder. */
#ifndef VLZ_CORE_LZMA2_H
#define VLZ_CORE_LZMA2_H

#include "core/lzma.h"

#define LZMA2_LC_LP_MAX 4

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

/*@ predicate lzma2_properties_ok(struct lzma_decoder *l) =
      l->properties.lc + l->properties.lp <= LZMA2_LC_LP_MAX && l->properties.pb <= 4;

    // The framing and the LZMA decoder agree on how far the latter is set up.
    predicate lzma2_coupled(struct lzma2_decoder *f, struct lzma_decoder *l) =
      \valid(f) && LZMA2_CONTROL <= f->stage <= LZMA2_STOPPED &&
      // The first chunk resets the window, and after any such reset properties are owed.
      (f->reset_owed != 0 ==> f->properties_owed != 0 &&
        (f->stage == LZMA2_CONTROL || f->stage == LZMA2_STOPPED)) &&
      (f->properties_owed == 0 ==> lzma2_properties_ok(l)) &&
      // Symbols are decoded only when the LZMA decoder is ready.
      (f->stage == LZMA2_COMPRESSED ==> f->properties_owed == 0 && l->marker_allowed == 0 &&
        (l->stage == LZMA_PREFIX || l->stage == LZMA_SYMBOLS)) &&
      // Between chunks, and in a stored one, it is not half set up: it is ready, or owed properties.
      (f->stage <= LZMA2_STORED ==>
        l->stage == (f->properties_owed != 0 ? LZMA_UNSET : LZMA_IDLE)) &&
      // A compressed chunk that does not bring what is owed is refused at its control byte.
      (f->stage == LZMA2_HEADER ==> 1 <= f->header_left <= 5 && f->control <= 255 &&
        (CONTROL_LZMA <= f->control < CONTROL_LZMA_PROPERTIES ==> f->properties_owed == 0)) &&
      // A stored chunk is copied only after its size is read.
      (f->stage == LZMA2_STORED ==> f->chunk_left >= 1);

    predicate lzma2_ok(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w) =
      \separated(f, l, w) && window_ok(w) && lzma_ok(l, window_history(w)) && lzma2_coupled(f, l) &&
      probs_needed(LZMA2_LC_LP_MAX) <= l->probs_count;
*/

/* What decoding may assign. */
#define LZMA2_FOOTPRINT(f, l, w)                                                                   \
    *(f), LZMA_FOOTPRINT(l), (l)->properties, (l)->masks, WINDOW_FOOTPRINT(w), (w)->floor,         \
        (w)->behind, (w)->phase

/*@ requires \valid_read(f) && \valid_read(l);
    terminates \true;
    assigns \nothing;
    ensures lzma2_coupled(f, l) ==> \result;
*/
bool vlz_lzma2_coupled(const struct lzma2_decoder *f, const struct lzma_decoder *l);

/* Before the first chunk. */
/*@ requires \valid(f);
    terminates \true;
    assigns *f;
    ensures all_owed: f->stage == LZMA2_CONTROL && f->reset_owed != 0 && f->properties_owed != 0;
*/
void vlz_lzma2_start(struct lzma2_decoder *f);

/* Decodes until there is a verdict, or the input is used up, or the window is at limit. */
/*@ requires input_not_null: in.bytes != \null;
    requires input_in_bounds: input_readable(in);
    requires coupled: lzma2_ok(f, l, w);
    requires not_stopped: f->stage != LZMA2_STOPPED;
    requires limit_in_window: w->pos <= limit <= w->capacity;
    terminates \true;
    assigns LZMA2_FOOTPRINT(f, l, w);
    ensures still_coupled: lzma2_ok(f, l, w);
    ensures stops_at_verdict: \result.status == VLZ_OK <==> f->stage != LZMA2_STOPPED;
    ensures within_input: in.pos <= \result.pos <= in.size;
    ensures within_limit: \old(w->pos) <= w->pos <= limit;
    ensures progress: \result.status == VLZ_OK ==> \result.pos == in.size || w->pos == limit;
*/
struct advance vlz_lzma2_decode(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w,
                                vlz_input in, size_t limit);

#endif
