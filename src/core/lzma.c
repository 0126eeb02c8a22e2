#include "core/lzma.h"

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
