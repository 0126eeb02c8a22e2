#include "core/lzma.h"

#include "core/lzma_step.h"

void vlz_lzma_reset(struct lzma_decoder *l, struct lzma_properties properties)
{
    const size_t count = lzma_probs_count(properties.lc + properties.lp);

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
}

void vlz_lzma_begin(struct lzma_decoder *l, uint64_t size, bool marker_allowed)
{
    l->range = UINT32_MAX;
    l->code = 0;
    l->prefix_left = RANGE_PREFIX_SIZE;
    l->left = size;
    l->marker_allowed = marker_allowed;
    l->carry_size = 0;
    l->stage = LZMA_PREFIX;
}

struct advance vlz_lzma_decode(struct lzma_decoder *l, struct window *w, vlz_input in, size_t limit)
{
    struct advance a = advance_to(VLZ_OK, in.pos);
    /*@ loop invariant lzma_over(l, w) && lzma_follows(l, a.status);
        loop invariant in.pos <= a.pos <= in.size && \at(w->pos, Pre) <= w->pos <= limit;
        loop invariant counted(l->left, \at(l->left, Pre), w->pos - \at(w->pos, Pre));
        loop invariant a.status == VLZ_OK ==> stall_is_true(a, in.size, w->pos, limit);
        loop invariant model: lzma_advanced{Pre, Here}(a, l, w, in);
        loop assigns a, LZMA_FOOTPRINT(l), WINDOW_FOOTPRINT(w);
        loop variant a.status == VLZ_OK && a.stall == STALL_NONE
          ? 1 + 4 * (in.size - a.pos + limit - w->pos) + quiet_steps(l->stage, l->pending) : 0;
    */
    while (a.status == VLZ_OK && a.stall == STALL_NONE) {
        const vlz_input rest = {in.bytes, in.size, a.pos};
        a = vlz_lzma_step(l, w, rest, limit);
    }
    return a;
}
