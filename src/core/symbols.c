#include "core/symbols.h"

#include "core/literal.h"
#include "core/match.h"

_Static_assert(SYMBOL_INPUT == 1 + MATCH_INPUT, "the margin is that of the longest symbol");

static ALWAYS_INLINE struct range_decoder literal_decode(struct range_decoder rc,
                                                         struct bit_source s,
                                                         const struct window *w,
                                                         struct lzma_recent recent, size_t table)
{
    if (recent.state < LITERAL_STATES)
        return range_tree(rc, s, table, 8);
    return literal_matched(rc, s, table, window_get(w, recent.rep0 + 1));
}

struct symbols_end vlz_symbols_decode(struct lzma_decoder *restrict l, struct window *restrict w,
                                      vlz_input in, size_t stop)
{
    const struct bit_source s = {in.bytes, in.size, l->probs, l->probs_count, true};
    const struct lzma_masks masks = l->masks;
    const size_t last_start = in.size - SYMBOL_INPUT;
    struct range_decoder rc = {l->range, l->code, in.pos, 0};
    struct lzma_recent recent = l->recent;
    uint32_t last_byte = window_last(w);
    vlz_status status = VLZ_OK;

    do {
        const uint32_t position = (uint32_t)w->pos + w->phase;
        const size_t pos_state = position & masks.pos_state;
        rc = range_flag(rc, s, PROBS_IS_MATCH + (size_t)recent.state * POS_STATES + pos_state);
        if (rc.value == 0) {
            rc = literal_decode(rc, s, w, recent,
                                literal_table(masks, s.probs_count, position, last_byte));
            last_byte = rc.value % 256;
            recent.state = recent_literal(recent.state);
            window_put(w, (uint8_t)last_byte);
            continue;
        }
        const struct match m = match_decode(rc, s, w, recent, pos_state);
        rc = m.rc;
        recent = m.recent;
        if (UNLIKELY(!window_reaches(w, recent.rep0))) {
            status = recent.rep0 == END_MARKER ? VLZ_END : VLZ_ERROR_DISTANCE;
            break;
        }
        size_t length = rc.value;
        if (UNLIKELY(length > stop - w->pos)) {
            l->pending = (uint32_t)(length - (stop - w->pos));
            length = stop - w->pos;
        }
        window_repeat(w, recent.rep0 + 1, length);
        last_byte = w->bytes[w->pos - 1];
    } while (LIKELY(w->pos < stop) && LIKELY(rc.pos < last_start));

    l->range = rc.range;
    l->code = rc.code;
    l->recent = recent;
    const struct symbols_end end = {status, rc.pos};
    return end;
}

struct symbol_trial vlz_symbols_try(const struct lzma_decoder *l, const struct window *w,
                                    bool adapt)
{
    const struct bit_source s = {l->carry, SYMBOL_INPUT, l->probs, l->probs_count, adapt};
    const uint32_t position = (uint32_t)w->pos + w->phase;
    const size_t pos_state = position & l->masks.pos_state;
    struct range_decoder rc = {l->range, l->code, 0, 0};
    bool is_marker = false;

    rc = range_flag(rc, s, PROBS_IS_MATCH + (size_t)l->recent.state * POS_STATES + pos_state);
    if (rc.value == 0) {
        rc = literal_decode(rc, s, w, l->recent,
                            literal_table(l->masks, s.probs_count, position, window_last(w)));
    } else {
        const struct match m = match_decode(rc, s, w, l->recent, pos_state);
        rc = m.rc;
        is_marker = m.recent.rep0 == END_MARKER;
    }
    const struct symbol_trial trial = {rc.range, rc.code, rc.pos, is_marker};
    return trial;
}
