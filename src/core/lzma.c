#include "core/lzma.h"

#include "core/lzma_step.h"

void vlz_lzma_reset(struct lzma_decoder *l, struct lzma_properties properties)
{
    REQUIRES(properties_in_range, properties.lc <= 8 && properties.lp <= 4 && properties.pb <= 4,
             properties.lc, properties.lp, properties.pb);
    const size_t count = lzma_probs_count(properties.lc + properties.lp);
    REQUIRES(probs_allocated, count <= l->probs_count, count, l->probs_count);

    const struct lzma_recent none = {0, 0, 0, 0, 0};
    const struct lzma_masks masks = vlz_lzma_masks(properties);
    POISON(l->probs, count, l->probs_count - count);
    vlz_probs_reset(l->probs, count);
    l->probs_used = count;
    l->properties.lc = properties.lc;
    l->properties.lp = properties.lp;
    l->properties.pb = properties.pb;
    l->masks.pos_state = masks.pos_state;
    l->masks.literal = masks.literal;
    l->masks.literal_scale = masks.literal_scale;
    recent_store(&l->recent, none);
    l->pending = 0;
    l->carry_size = 0;
    l->stage = LZMA_IDLE;

    ENSURES(ready, l->stage == LZMA_IDLE, l->stage);
    ENSURES(recent_cleared,
            l->recent.state == 0 && l->recent.rep0 == 0 && l->recent.rep1 == 0 &&
                l->recent.rep2 == 0 && l->recent.rep3 == 0,
            l->recent.state, l->recent.rep0, l->recent.rep1, l->recent.rep2, l->recent.rep3);
    ENSURES(all_initial, l->probs[0] == PROB_INITIAL && l->probs[count - 1] == PROB_INITIAL, count);
}

void vlz_lzma_begin(struct lzma_decoder *l, uint64_t size, bool marker_allowed)
{
    REQUIRES(ready, l->stage == LZMA_IDLE, l->stage);

    l->range = UINT32_MAX;
    l->code = 0;
    l->prefix_left = RANGE_PREFIX_SIZE;
    l->left = size;
    l->marker_allowed = marker_allowed;
    l->carry_size = 0;
    l->stage = LZMA_PREFIX;

    ENSURES(sized, l->stage == LZMA_PREFIX && l->left == size, l->stage, l->left);
}

struct advance vlz_lzma_decode(struct lzma_decoder *l, struct window *w, vlz_input in, size_t limit)
{
    REQUIRES(input_not_null, in.bytes != NULL, in.size);
    REQUIRES(input_in_bounds, in.pos <= in.size, in.pos, in.size);
    REQUIRES(well_formed, lzma_holds(l, w), l->stage, l->recent.state, l->recent.rep0, w->pos);
    REQUIRES(running, l->stage >= LZMA_PREFIX && l->stage <= LZMA_MARKED, l->stage);
    REQUIRES(limit_in_window, w->pos <= limit && limit <= w->capacity, w->pos, limit, w->capacity);

    const size_t start = w->pos;
    const uint64_t left = l->left;
    struct advance a = advance_to(VLZ_OK, in.pos);
    /*@ loop invariant lzma_over(l, w) && lzma_follows(l, a.status);
        loop invariant in.pos <= a.pos <= in.size && start <= w->pos <= limit;
        loop invariant counted(l->left, left, w->pos - start);
        loop invariant a.status == VLZ_OK ==> stall_is_true(a, in.size, w->pos, limit);
        loop assigns a, LZMA_FOOTPRINT(l), WINDOW_FOOTPRINT(w);
        loop variant a.status == VLZ_OK && a.stall == STALL_NONE
          ? 1 + 4 * (in.size - a.pos + limit - w->pos) + quiet_steps(l->stage, l->pending) : 0;
    */
    while (a.status == VLZ_OK && a.stall == STALL_NONE) {
        const vlz_input rest = {in.bytes, in.size, a.pos};
        a = vlz_lzma_step(l, w, rest, limit);
    }

    ENSURES(still_well_formed, lzma_holds(l, w), l->stage, l->recent.state, l->recent.rep0, w->pos);
    ENSURES(within_input, in.pos <= a.pos && a.pos <= in.size, in.pos, a.pos, in.size);
    ENSURES(within_limit, start <= w->pos && w->pos <= limit, start, w->pos, limit);
    ENSURES(size_kept, left == VLZ_UNKNOWN || l->left == left - (w->pos - start), left, l->left,
            w->pos - start);
    ENSURES(progress, a.status != VLZ_OK || a.pos == in.size || w->pos == limit, a.pos, in.size,
            w->pos, limit);
    return a;
}
