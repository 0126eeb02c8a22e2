/* What a step of an LZMA stream promises, whatever its stage. */
#ifndef VLZ_CORE_LZMA_STEP_H
#define VLZ_CORE_LZMA_STEP_H

#include "core/lzma_state.h"

#ifdef __FRAMAC__
#include "core/model/lzma.h"
#endif

/*@ // How many steps can neither consume nor produce: one decodes a match, one the end marker.
    logic integer quiet_steps(integer stage, integer pending) =
      (stage == LZMA_MARKED ? 0 : 1) + (pending == 0 ? 1 : 0);

    predicate may_step(struct lzma_decoder *l, struct window *w, vlz_input in, integer limit) =
      lzma_over(l, w) && lzma_running(l) && input_readable(in) && w->pos <= limit <= w->capacity;

    predicate accounted{Before, After}(struct lzma_decoder *l, struct window *w, integer limit) =
      lzma_over{After}(l, w) && \at(w->pos, Before) <= \at(w->pos, After) <= limit &&
      counted(\at(l->left, After), \at(l->left, Before), \at(w->pos, After) - \at(w->pos, Before));

    predicate moved{Before, After}(struct lzma_decoder *l, struct window *w) =
      \at(w->pos, After) > \at(w->pos, Before) ||
      \at(quiet_steps(l->stage, l->pending), After) < \at(quiet_steps(l->stage, l->pending), Before);

    // A step keeps the invariant and the accounts. Then it has a verdict, or is truly stalled, or
    // has moved.
    predicate stepped{Before, After}(struct lzma_decoder *l, struct window *w, vlz_input in,
                                     integer limit, struct advance a) =
      accounted{Before, After}(l, w, limit) && in.pos <= a.pos <= in.size &&
      lzma_follows{After}(l, a.status) &&
      (a.status == VLZ_OK ==> stall_is_true(a, in.size, \at(w->pos, After), limit) &&
        (a.stall != STALL_NONE || a.pos > in.pos || moved{Before, After}(l, w)));
*/

#endif
