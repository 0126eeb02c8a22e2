#include "core/lzma.h"

#include "core/range_step.h"
#include "core/symbols.h"

void vlz_lzma_reset(struct lzma_decoder *l, struct lzma_properties properties)
{
    REQUIRES(properties_in_range, properties.lc <= 8 && properties.lp <= 4 && properties.pb <= 4,
             properties.lc, properties.lp, properties.pb);
    const size_t count = lzma_probs_count(properties.lc + properties.lp);
    REQUIRES(probs_allocated, count <= l->probs_count, count, l->probs_count);

    const struct lzma_recent none = {0, 0, 0, 0, 0};
    POISON(l->probs, count, l->probs_count - count);
    vlz_probs_reset(l->probs, count);
    l->properties = properties;
    l->masks = vlz_lzma_masks(properties);
    l->recent = none;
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

/*@ logic integer unmarked(integer stage) = stage == LZMA_MARKED ? 0 : 1;

    predicate step_may_start{L}(struct lzma_decoder *l, struct window *w, vlz_input in, integer limit) =
      input_readable(in) && window_ok(w) && lzma_ok(l, window_history(w)) && \separated(l, w) &&
      w->pos <= limit <= w->capacity;
*/

/* Every step below keeps the invariant and the accounts. One that neither stalls nor gives a verdict
 * has consumed, produced, or passed the end marker. */
#define STEP_KEEPS(l, w, in, limit)                                                                \
    (window_ok(w) && lzma_ok(l, window_history(w)) && in.pos <= \result.pos <= in.size &&          \
     \old(w->pos) <= w->pos <= limit && counted(l->left, \old(l->left), w->pos - \old(w->pos)))

static struct advance take_prefix(struct lzma_decoder *l, vlz_input in)
{
    if (in.pos == in.size)
        return advance_stalled(STALL_INPUT, in.pos);
    const uint8_t byte = in.bytes[in.pos];
    if (l->prefix_left == RANGE_PREFIX_SIZE && byte != 0)
        return advance_to(VLZ_ERROR_RANGE_PREFIX, in.pos + 1);
    l->code = l->code * 256 + byte;
    l->prefix_left--;
    if (l->prefix_left == 0)
        l->stage = LZMA_SYMBOLS;
    return advance_to(VLZ_OK, in.pos + 1);
}

/* The last symbol leaves its normalisation to whoever comes next. At the end, that is this. */
static struct advance take_last_byte(struct lzma_decoder *l, vlz_input in)
{
    if (in.pos == in.size)
        return advance_stalled(STALL_INPUT, in.pos);
    l->range *= 256;
    l->code = l->code * 256 + in.bytes[in.pos];
    return advance_to(VLZ_OK, in.pos + 1);
}

static vlz_status pass_marker(struct lzma_decoder *l)
{
    l->stage = LZMA_UNSET;
    if (!l->marker_allowed)
        return VLZ_ERROR_STRAY_END_MARKER;
    if (l->left != VLZ_UNKNOWN && l->left > 0)
        return VLZ_ERROR_EARLY_END_MARKER;
    l->stage = LZMA_MARKED;
    return VLZ_OK;
}

static void count_down(struct lzma_decoder *l, size_t produced)
{
    if (l->left != VLZ_UNKNOWN)
        l->left -= produced;
}

static struct advance copy_pending(struct lzma_decoder *l, struct window *w, size_t in_pos,
                                   size_t stop)
{
    if (l->left == 0)
        return advance_to(VLZ_ERROR_MATCH_OVERRUN, in_pos);
    if (w->pos == stop)
        return advance_stalled(STALL_ROOM, in_pos);
    const size_t length = l->pending < stop - w->pos ? l->pending : stop - w->pos;
    window_repeat(w, l->recent.rep0 + 1, length);
    l->pending -= (uint32_t)length;
    count_down(l, length);
    return advance_to(VLZ_OK, in_pos);
}

static struct advance run_symbols(struct lzma_decoder *l, struct window *w, vlz_input in,
                                  size_t stop)
{
    const size_t start = w->pos;
    const struct symbols_end end = vlz_symbols_decode(l, w, in, stop);
    count_down(l, w->pos - start);
    if (end.status == VLZ_END)
        return advance_to(pass_marker(l), end.pos);
    if (end.status != VLZ_OK)
        l->stage = LZMA_UNSET;
    return advance_to(end.status, end.pos);
}

/* Decodes the symbol in the carry buffer, which the trial found whole. */
static vlz_status run_carried(struct lzma_decoder *l, struct window *w, size_t stop, bool is_marker)
{
    l->carry_size = 0;
    if (is_marker) {
        const struct symbol_trial marker = vlz_symbols_try(l, w, true);
        l->range = marker.range;
        l->code = marker.code;
        const vlz_status status = pass_marker(l);
        l->recent = recent_match(l->recent, UINT32_MAX);
        return status;
    }
    const vlz_input carry = {l->carry, SYMBOL_INPUT, 0};
    return run_symbols(l, w, carry, stop).status;
}

/* Near the end of the input or of the room, the next symbol is first tried on a copy of what input
 * there is. What lies after that copy cannot change a symbol that stays within it. */
static struct advance run_carefully(struct lzma_decoder *l, struct window *w, vlz_input in,
                                    size_t stop)
{
    const size_t carried = l->carry_size;
    const size_t space = SYMBOL_INPUT - carried;
    const size_t fresh = in.size - in.pos < space ? in.size - in.pos : space;
    bytes_copy(l->carry, carried, in.bytes, in.pos, fresh);

    const struct symbol_trial trial = vlz_symbols_try(l, w, false);
    if (trial.used > carried + fresh) {
        l->carry_size = carried + fresh;
        return advance_stalled(STALL_INPUT, in.size);
    }
    const size_t end = in.pos + (trial.used > carried ? trial.used - carried : 0);
    if (w->pos == stop && !trial.is_marker)
        return l->left == 0 ? advance_to(VLZ_ERROR_DATA_OVERRUN, end)
                            : advance_stalled(STALL_ROOM, in.pos);
    return advance_to(run_carried(l, w, stop, trial.is_marker), end);
}

/* The range coder has ended well when its code is used up. */
static struct advance take_end(struct lzma_decoder *l, vlz_input in)
{
    if (l->range < RANGE_TOP)
        return take_last_byte(l, in);
    if (l->code != 0)
        return advance_to(VLZ_ERROR_RANGE_END, in.pos);
    l->stage = l->stage == LZMA_MARKED ? LZMA_UNSET : LZMA_IDLE;
    return advance_to(VLZ_END, in.pos);
}

static struct advance take_symbols(struct lzma_decoder *l, struct window *w, vlz_input in,
                                   size_t limit)
{
    const size_t stop = l->left < limit - w->pos ? w->pos + (size_t)l->left : limit;
    if (l->pending > 0)
        return copy_pending(l, w, in.pos, stop);
    /* At a known size the data ends, unless the code says that a marker follows. */
    if (l->left == 0 && (l->range < RANGE_TOP || l->code == 0 || !l->marker_allowed))
        return take_end(l, in);
    if (l->carry_size == 0 && in.size - in.pos >= SYMBOL_INPUT && w->pos < stop)
        return run_symbols(l, w, in, stop);
    return run_carefully(l, w, in, stop);
}

struct advance vlz_lzma_decode(struct lzma_decoder *l, struct window *w, vlz_input in, size_t limit)
{
    REQUIRES(input_not_null, in.bytes != NULL, in.size);
    REQUIRES(input_in_bounds, in.pos <= in.size, in.pos, in.size);
    REQUIRES(well_formed, window_holds(w) && lzma_holds(l, w), l->stage, l->recent.state,
             l->recent.rep0, w->pos);
    REQUIRES(running, l->stage >= LZMA_PREFIX && l->stage <= LZMA_MARKED, l->stage);
    REQUIRES(limit_in_window, w->pos <= limit && limit <= w->capacity, w->pos, limit, w->capacity);

    const size_t start = w->pos;
    const uint64_t left = l->left;
    struct advance a = advance_to(VLZ_OK, in.pos);
    while (a.status == VLZ_OK && a.stall == STALL_NONE) {
        const vlz_input rest = {in.bytes, in.size, a.pos};
        if (l->stage == LZMA_PREFIX)
            a = take_prefix(l, rest);
        else if (l->stage == LZMA_MARKED)
            a = take_end(l, rest);
        else
            a = take_symbols(l, w, rest, limit);
    }

    ENSURES(still_well_formed, window_holds(w) && lzma_holds(l, w), l->stage, l->recent.state,
            l->recent.rep0, w->pos);
    ENSURES(within_input, in.pos <= a.pos && a.pos <= in.size, in.pos, a.pos, in.size);
    ENSURES(within_limit, start <= w->pos && w->pos <= limit, start, w->pos, limit);
    ENSURES(size_kept, left == VLZ_UNKNOWN || l->left == left - (w->pos - start), left, l->left,
            w->pos - start);
    ENSURES(progress, a.status != VLZ_OK || a.pos == in.size || w->pos == limit, a.pos, in.size,
            w->pos, limit);
    return a;
}
