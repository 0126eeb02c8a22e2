#include "core/probs.h"

struct lzma_masks vlz_lzma_masks(struct lzma_properties p)
{
    struct lzma_masks masks;
    masks.pos_state = power_of_2(p.pb) - 1;
    masks.literal = 256 * power_of_2(p.lp) - power_of_2(8 - p.lc);
    masks.literal_scale = LITERAL_PROBS / 256 * power_of_2(p.lc);
    return masks;
}
