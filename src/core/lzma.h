/* An LZMA stream: the range coder's prefix, the symbols, and the end. */
#ifndef VLZ_CORE_LZMA_H
#define VLZ_CORE_LZMA_H

#include "core/lzma_state.h"

#ifdef __FRAMAC__
#include "core/model/lzma.h"
#endif

/* Takes the properties, and forgets all that was learned. */
/*@ requires can_write: \valid(l) && probs_ok(l);
    requires properties_in_range: lzma_properties_ok(properties);
    requires probs_allocated: probs_needed(properties.lc + properties.lp) <= l->probs_count;
    terminates \true;
    assigns l->stage, LZMA_MODEL_FOOTPRINT(l), RECENT_FOOTPRINT(l->recent), l->pending,
      l->carry_size,
      l->probs[0 .. l->probs_count - 1];
    ensures ready: l->stage == LZMA_IDLE && l->carry_size == 0 && model_ok(l) &&
      l->properties.lc == properties.lc && l->properties.lp == properties.lp &&
      l->properties.pb == properties.pb;
    ensures recent_cleared: l->recent.state == 0 && l->pending == 0 && l->recent.rep0 == 0 &&
      l->recent.rep1 == 0 && l->recent.rep2 == 0 && l->recent.rep3 == 0;
    ensures all_initial: l->probs_used == probs_needed(properties.lc + properties.lp) &&
      \forall integer i; 0 <= i < l->probs_used ==> l->probs[i] == PROB_INITIAL;
    ensures model: Masks: Probabilities: PlaceFacts: reset_prob: lzma_was_reset(l);
*/
void vlz_lzma_reset(struct lzma_decoder *l, struct lzma_properties properties);

/* Starts a range coder that yields size bytes, or VLZ_UNKNOWN for as many as precede its marker. */
/*@ requires can_write: \valid(l);
    requires ready: l->stage == LZMA_IDLE;
    terminates \true;
    assigns l->stage, l->range, l->code, l->prefix_left, l->left, l->marker_allowed, l->carry_size;
    ensures sized: l->stage == LZMA_PREFIX && l->left == size &&
      l->marker_allowed == marker_allowed && l->prefix_left == RANGE_PREFIX_SIZE && l->carry_size == 0;
    ensures model: l->range == UINT32_MAX && l->code == 0;
*/
void vlz_lzma_begin(struct lzma_decoder *l, uint64_t size, bool marker_allowed);

/* Decodes until there is a verdict, or the input is used up, or the window is at limit.
 * ends_chunk says that the input ends where an LZMA2 chunk does. */
/*@ requires input_not_null: in.bytes != \null;
    requires input_in_bounds: input_readable(in);
    requires well_formed: lzma_over(l, w);
    requires running: lzma_running(l);
    requires limit_in_window: w->pos <= limit <= w->capacity;
    terminates \true;
    assigns LZMA_FOOTPRINT(l), WINDOW_FOOTPRINT(w);
    ensures still_well_formed: lzma_over(l, w) && lzma_follows(l, \result.status);
    ensures within_input: in.pos <= \result.pos <= in.size;
    ensures within_limit: \old(w->pos) <= w->pos <= limit;
    ensures size_kept: counted(l->left, \old(l->left), w->pos - \old(w->pos));
    ensures progress: \result.status == VLZ_OK ==>
      \result.stall != STALL_NONE && stall_is_true(\result, in.size, w->pos, limit);
    ensures model: LzmaResults: InputBytes: lzma_advanced{Pre, Post}(\result, l, w, in, ends_chunk);
*/
struct advance vlz_lzma_decode(struct lzma_decoder *l, struct window *w, vlz_input in, size_t limit,
                               bool ends_chunk);

#endif
