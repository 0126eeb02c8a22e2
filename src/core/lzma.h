/* An LZMA stream: the range coder's prefix, the symbols, and the end. */
#ifndef VLZ_CORE_LZMA_H
#define VLZ_CORE_LZMA_H

#include "core/lzma_state.h"

/* Takes the properties, and forgets all that was learned. */
/*@ requires \valid(l) && probs_ok(l);
    requires properties_in_range: lzma_properties_ok(properties);
    requires probs_allocated: probs_needed(properties.lc + properties.lp) <= l->probs_count;
    terminates \true;
    assigns l->stage, l->properties, l->masks, l->recent, l->pending, l->carry_size,
      l->probs[0 .. l->probs_count - 1];
    ensures ready: l->stage == LZMA_IDLE;
    ensures recent_cleared: l->recent.state == 0 && reps_are(l->recent, 0, 0, 0, 0);
    ensures all_initial: \forall integer i;
      0 <= i < probs_needed(properties.lc + properties.lp) ==> l->probs[i] == PROB_INITIAL;
    ensures l->properties.lc == properties.lc && l->properties.lp == properties.lp &&
      l->properties.pb == properties.pb;
    ensures lzma_ok(l, 0);
*/
void vlz_lzma_reset(struct lzma_decoder *l, struct lzma_properties properties);

/* Starts a range coder that yields size bytes, or VLZ_UNKNOWN for as many as precede its marker. */
/*@ requires \valid(l);
    requires ready: l->stage == LZMA_IDLE;
    terminates \true;
    assigns l->stage, l->range, l->code, l->prefix_left, l->left, l->marker_allowed, l->carry_size;
    ensures sized: l->stage == LZMA_PREFIX && l->left == size;
    ensures l->prefix_left == RANGE_PREFIX_SIZE && l->carry_size == 0;
    ensures l->marker_allowed == marker_allowed;
*/
void vlz_lzma_begin(struct lzma_decoder *l, uint64_t size, bool marker_allowed);

/*@ predicate lzma_running(struct lzma_decoder *l) = LZMA_PREFIX <= l->stage <= LZMA_MARKED;

    // What may follow a result. Without an end marker, a stream that ends leaves the decoder ready
    // for the next one, as LZMA2 needs.
    predicate lzma_follows(struct lzma_decoder *l, integer status, integer had_marker) =
      (status == VLZ_OK ==> lzma_running(l)) &&
      (had_marker == 0 ==> l->marker_allowed == 0 && l->stage != LZMA_MARKED &&
        (status == VLZ_END ==> l->stage == LZMA_IDLE));

    // A known size counts down by exactly what is produced.
    predicate counted(integer left, integer old_left, integer produced) =
      old_left != VLZ_UNKNOWN ==> left == old_left - produced;
*/

/* Decodes until there is a verdict, or the input is used up, or the window is at limit. */
/*@ requires input_not_null: in.bytes != \null;
    requires input_in_bounds: input_readable(in);
    requires well_formed: window_ok(w) && lzma_ok(l, window_history(w)) && \separated(l, w);
    requires running: lzma_running(l) && (l->stage == LZMA_MARKED ==> l->marker_allowed != 0);
    requires limit_in_window: w->pos <= limit <= w->capacity;
    terminates \true;
    assigns LZMA_FOOTPRINT(l), WINDOW_FOOTPRINT(w);
    ensures still_well_formed: window_ok(w) && lzma_ok(l, window_history(w));
    ensures within_input: in.pos <= \result.pos <= in.size;
    ensures within_limit: \old(w->pos) <= w->pos <= limit;
    ensures size_kept: counted(l->left, \old(l->left), w->pos - \old(w->pos));
    ensures progress: \result.status == VLZ_OK ==>
      \result.stall != STALL_NONE && stall_is_true(\result, in.size, w->pos, limit);
    ensures lzma_follows(l, \result.status, \old(l->marker_allowed));
    ensures l->marker_allowed == \old(l->marker_allowed);
*/
struct advance vlz_lzma_decode(struct lzma_decoder *l, struct window *w, vlz_input in,
                               size_t limit);

#endif
