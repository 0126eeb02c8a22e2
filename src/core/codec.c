#include "core/codec.h"

#include "core/trace.h"

bool vlz_codec_holds(const struct codec *c)
{
    if (!window_holds(&c->window) || !lzma_holds(&c->lzma, &c->window))
        return false;
    if (c->stage == CODEC_LZMA2)
        return vlz_lzma2_coupled(&c->lzma2, &c->lzma);
    if (c->stage == CODEC_LZMA1)
        return c->lzma.stage >= LZMA_PREFIX;
    return c->stage == CODEC_LZMA1_FRESH || c->verdict != VLZ_OK;
}

void vlz_codec_init(struct codec *c)
{
    const struct window no_window = {NULL, 0, 0, 0, 0, 0, 0};
    const struct lzma_decoder no_lzma = {.probs = NULL, .stage = LZMA_UNSET};
    c->window = no_window;
    c->lzma = no_lzma;
    vlz_lzma2_start(&c->lzma2);
    c->stage = CODEC_STOPPED;
    c->verdict = VLZ_ERROR_ARGUMENT;
    c->probs_wanted = 0;

    ENSURES(still_well_formed, vlz_codec_holds(c), c->stage);
    ENSURES(no_memory, c->window.capacity == 0 && c->lzma.probs_count == 0, c->window.capacity);
}

/*@ requires codec_ok(c);
    terminates \true;
    assigns c->window.pos, c->window.floor, c->window.behind, c->window.reach, c->window.phase,
      c->lzma.stage, c->lzma2;
    ensures window_ok(&c->window) && c->window.pos == 0 && c->window.behind == 0;
    ensures c->window.reach == dictionary_size;
    ensures c->lzma.stage == LZMA_UNSET && lzma_ok(&c->lzma, 0) && lzma2_coupled(&c->lzma2, &c->lzma);
    ensures c->lzma2.stage == LZMA2_CONTROL;
*/
static void start_afresh(struct codec *c, uint32_t dictionary_size)
{
    c->window.pos = 0;
    c->window.floor = 0;
    c->window.behind = 0;
    c->window.phase = 0;
    c->window.reach = dictionary_size;
    c->lzma.stage = LZMA_UNSET;
    vlz_lzma2_start(&c->lzma2);
    if (c->window.capacity > 0)
        POISON(c->window.bytes, 0, c->window.capacity + WINDOW_SLACK);
}

void vlz_codec_start_lzma1(struct codec *c, struct lzma_properties properties,
                           uint32_t dictionary_size, uint64_t size)
{
    REQUIRES(well_formed, vlz_codec_holds(c), c->stage, c->lzma.stage, c->lzma2.stage);
    REQUIRES(properties_in_range, properties.lc <= 8 && properties.lp <= 4 && properties.pb <= 4,
             properties.lc, properties.lp, properties.pb);

    start_afresh(c, dictionary_size);
    c->lzma.properties = properties;
    c->lzma.left = size;
    c->probs_wanted = lzma_probs_count(properties.lc + properties.lp);
    c->stage = CODEC_LZMA1_FRESH;

    ENSURES(still_well_formed, vlz_codec_holds(c), c->stage, c->lzma.stage, c->lzma2.stage);
    ENSURES(emptied, c->window.pos == 0 && c->window.behind == 0, c->window.pos, c->window.behind);
    TRACE(vlz_trace_start, c);
}

void vlz_codec_start_lzma2(struct codec *c, uint32_t dictionary_size)
{
    REQUIRES(well_formed, vlz_codec_holds(c), c->stage, c->lzma.stage, c->lzma2.stage);

    start_afresh(c, dictionary_size);
    c->probs_wanted = lzma_probs_count(LZMA2_LC_LP_MAX);
    c->stage = CODEC_LZMA2;

    ENSURES(still_well_formed, vlz_codec_holds(c), c->stage, c->lzma.stage, c->lzma2.stage);
    ENSURES(emptied, c->window.pos == 0 && c->window.behind == 0, c->window.pos, c->window.behind);
    TRACE(vlz_trace_start, c);
}

size_t vlz_codec_probs_wanted(const struct codec *c)
{
    return c->probs_wanted;
}

void vlz_codec_adopt_probs(struct codec *c, uint16_t *probs, size_t count)
{
    REQUIRES(well_formed, vlz_codec_holds(c), c->stage, c->lzma.stage, c->lzma2.stage);
    REQUIRES(larger, c->lzma.probs_count <= count, c->lzma.probs_count, count);

    c->lzma.probs = probs;
    c->lzma.probs_count = count;

    ENSURES(still_well_formed, vlz_codec_holds(c), c->stage, c->lzma.stage, c->lzma2.stage);
}

void vlz_codec_adopt_window(struct codec *c, uint8_t *bytes, size_t capacity)
{
    REQUIRES(well_formed, vlz_codec_holds(c), c->stage, c->lzma.stage, c->lzma2.stage);
    REQUIRES(not_wrapped, c->window.behind == 0, c->window.behind);
    REQUIRES(capacity_in_range,
             c->window.pos <= capacity && capacity <= WINDOW_CAPACITY_MAX &&
                 capacity % WINDOW_ALIGN == 0,
             c->window.pos, capacity);

    c->window.bytes = bytes;
    c->window.capacity = capacity;
    if (capacity > 0)
        POISON(bytes, c->window.pos, capacity + WINDOW_SLACK - c->window.pos);

    ENSURES(still_well_formed, vlz_codec_holds(c), c->stage, c->lzma.stage, c->lzma2.stage);
}

void vlz_codec_unpoison(const struct codec *c)
{
    if (c->window.capacity > 0)
        UNPOISON(c->window.bytes, 0, c->window.capacity + WINDOW_SLACK);
    if (c->lzma.probs_count > 0)
        UNPOISON(c->lzma.probs, 0, c->lzma.probs_count);
}

/* Gets ready to decode, or says what memory that takes. */
static enum codec_need prepare(struct codec *c, size_t room)
{
    struct window *w = &c->window;
    if (c->lzma.probs_count < c->probs_wanted)
        return CODEC_NEEDS_PROBS;
    if (w->pos == w->capacity && room > 0) {
        if (w->capacity < (uint64_t)w->reach + WINDOW_SLACK)
            return CODEC_NEEDS_WINDOW;
        vlz_window_wrap(w);
    }
    return CODEC_NEEDS_NOTHING;
}

static void open_lzma1(struct codec *c)
{
    vlz_lzma_reset(&c->lzma, c->lzma.properties);
    vlz_lzma_begin(&c->lzma, c->lzma.left, true);
    c->stage = CODEC_LZMA1;
}

static struct advance run(struct codec *c, vlz_input in, size_t limit)
{
    if (c->stage == CODEC_LZMA1_FRESH)
        open_lzma1(c);
    const struct advance a = c->stage == CODEC_LZMA2
                                 ? vlz_lzma2_decode(&c->lzma2, &c->lzma, &c->window, in, limit)
                                 : vlz_lzma_decode(&c->lzma, &c->window, in, limit);
    if (a.status != VLZ_OK) {
        c->stage = CODEC_STOPPED;
        c->verdict = a.status;
    }
    return a;
}

static struct codec_result decode(struct codec *c, vlz_input *in, size_t room)
{
    struct codec_result result = {VLZ_OK, CODEC_NEEDS_NOTHING, 0};
    if (c->stage == CODEC_STOPPED) {
        result.status = c->verdict;
        return result;
    }
    result.need = prepare(c, room);
    if (result.need != CODEC_NEEDS_NOTHING)
        return result;

    const size_t start = c->window.pos;
    const vlz_input given = {in->bytes, in->size, in->pos};
    const struct advance a =
        run(c, given, room < c->window.capacity - start ? start + room : c->window.capacity);
    in->pos = a.pos;
    result.status = a.status;
    result.produced = c->window.pos - start;
    return result;
}

struct codec_result vlz_codec_decode(struct codec *c, vlz_input *in, size_t room)
{
    REQUIRES(input_not_null, in->bytes != NULL && in->pos <= in->size, in->pos, in->size);
    REQUIRES(well_formed, vlz_codec_holds(c), c->stage, c->lzma.stage, c->lzma2.stage);

    const size_t first = in->pos;
    const size_t start = c->window.pos;
    TRACE(vlz_trace_enter, c, in, room);
    const struct codec_result r = decode(c, in, room);
    TRACE(vlz_trace_return, c, in, r);

    ENSURES(still_well_formed, vlz_codec_holds(c), c->stage, c->lzma.stage, c->lzma2.stage);
    ENSURES(within_input, first <= in->pos && in->pos <= in->size, first, in->pos, in->size);
    ENSURES(within_room, r.produced <= room && r.produced <= c->window.pos, r.produced, room);
    ENSURES(in_order, c->window.pos == start + r.produced || c->window.pos == r.produced, start,
            r.produced, c->window.pos);
    ENSURES(need_is_true, r.need == CODEC_NEEDS_NOTHING || (r.status == VLZ_OK && r.produced == 0),
            r.need, r.status, r.produced);
    ENSURES(progress,
            r.status != VLZ_OK || r.need != CODEC_NEEDS_NOTHING || in->pos == in->size ||
                r.produced > 0 || room == 0,
            in->pos, in->size, r.produced, room);
    return r;
}
