#include "core/codec.h"

#include "core/trace.h"

/* Defines every member, since a dry run reads all of the carry buffer and a trace records the rest. */
/*@ requires can_write: \valid(l);
    terminates \true;
    assigns *l;
    ensures unset: l->stage == LZMA_UNSET && l->carry_size == 0 && l->probs == \null &&
      l->probs_count == 0;
    ensures written: \initialized(l);
*/
static void clear_lzma(struct lzma_decoder *l)
{
    const struct lzma_decoder blank = {0};
    *l = blank;
    l->probs = NULL;
    l->probs_count = 0;
    l->carry_size = 0;
    l->stage = LZMA_UNSET;
}

void vlz_codec_init(struct codec *c)
{
    clear_lzma(&c->lzma);
    c->window.bytes = NULL;
    c->window.capacity = 0;
    c->window.pos = 0;
    c->window.floor = 0;
    c->window.behind = 0;
    c->window.reach = 0;
    c->window.phase = 0;
    vlz_lzma2_start(&c->lzma2);
    c->stage = CODEC_STOPPED;
    c->verdict = VLZ_ERROR_ARGUMENT;
    c->probs_wanted = 0;
}

/*@ requires well_formed: codec_ok(c);
    terminates \true;
    assigns c->window.pos, c->window.floor, c->window.behind, c->window.reach, c->window.phase,
      c->lzma.stage, FRAMING_FOOTPRINT(&c->lzma2);
    ensures emptied: lzma_over(&c->lzma, &c->window) && c->window.pos == 0 && c->window.behind == 0 &&
      c->window.reach == dictionary_size && c->lzma.stage == LZMA_UNSET &&
      c->lzma2.stage == LZMA2_CONTROL && c->lzma2.reset_owed != 0 && c->lzma2.properties_owed != 0;
    ensures model: c->window.phase == 0;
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
                           uint32_t dictionary_size, uint64_t size, bool marker_allowed)
{
    start_afresh(c, dictionary_size);
    c->lzma.properties.lc = properties.lc;
    c->lzma.properties.lp = properties.lp;
    c->lzma.properties.pb = properties.pb;
    c->lzma.left = size;
    c->lzma.marker_allowed = marker_allowed || size == VLZ_UNKNOWN;
    c->probs_wanted = lzma_probs_count(properties.lc + properties.lp);
    c->stage = CODEC_LZMA1_FRESH;
}

void vlz_codec_start_lzma2(struct codec *c, uint32_t dictionary_size)
{
    start_afresh(c, dictionary_size);
    c->probs_wanted = LZMA2_PROBS;
    c->stage = CODEC_LZMA2;
}

size_t vlz_codec_probs_wanted(const struct codec *c)
{
    return c->probs_wanted;
}

void vlz_codec_adopt_probs(struct codec *c, uint16_t *probs, size_t count)
{
    c->lzma.probs = probs;
    c->lzma.probs_count = count;
}

void vlz_codec_adopt_window(struct codec *c, uint8_t *bytes, size_t capacity)
{
    c->window.bytes = bytes;
    c->window.capacity = capacity;
    POISON(bytes, c->window.pos, capacity + WINDOW_SLACK - c->window.pos);
}

void vlz_codec_preset(struct codec *c, const uint8_t *bytes, size_t at, size_t count)
{
    vlz_window_write(&c->window, bytes, at, count);
    TRACE(vlz_trace_start, c);
    c->lzma2.reset_owed = false;
}

void vlz_codec_unpoison(const struct codec *c)
{
    if (c->window.capacity > 0)
        UNPOISON(c->window.bytes, 0, c->window.capacity + WINDOW_SLACK);
    if (c->lzma.probs_count > 0)
        UNPOISON(c->lzma.probs, 0, c->lzma.probs_count);
}

/* What must be supplied before decoding can go on. */
/*@ requires can_read: \valid_read(c);
    terminates \true;
    assigns \nothing;
    ensures decides: \result ==
      (c->stage == CODEC_STOPPED ? CODEC_NEEDS_NOTHING :
       c->lzma.probs_count < c->probs_wanted ? CODEC_NEEDS_PROBS :
       room > 0 && c->window.pos == c->window.capacity &&
         c->window.capacity < c->window.reach + WINDOW_SLACK ? CODEC_NEEDS_WINDOW : CODEC_NEEDS_NOTHING);
*/
static enum codec_need need_of(const struct codec *c, size_t room)
{
    const struct window *w = &c->window;
    if (c->stage == CODEC_STOPPED)
        return CODEC_NEEDS_NOTHING;
    if (c->lzma.probs_count < c->probs_wanted)
        return CODEC_NEEDS_PROBS;
    if (room > 0 && w->pos == w->capacity && w->capacity < (uint64_t)w->reach + WINDOW_SLACK)
        return CODEC_NEEDS_WINDOW;
    return CODEC_NEEDS_NOTHING;
}

/*@ predicate codec_may_run(struct codec *c) =
      codec_ok(c) && c->stage != CODEC_STOPPED && c->probs_wanted <= c->lzma.probs_count;
*/

/*@ requires fresh: codec_may_run(c) && c->stage == CODEC_LZMA1_FRESH;
    terminates \true;
    assigns LZMA_SETUP_FOOTPRINT(&c->lzma), c->stage;
    ensures opened: codec_ok(c) && c->stage == CODEC_LZMA1;
    ensures model: Codecs: LzmaDecoders: first_chunk: header_passed: chunk_extent: chunk_restarts:
      probs_restarted: LzmaState: Parameters: HeaderVerdict: ResetsState: codec_stays{Pre, Post}(c);
*/
static void open_lzma1(struct codec *c)
{
    struct lzma_decoder *l = &c->lzma;
    const struct lzma_properties properties = {l->properties.lc, l->properties.lp,
                                               l->properties.pb};
    vlz_lzma_reset(l, properties);
    vlz_lzma_begin(l, l->left, l->marker_allowed);
    c->stage = CODEC_LZMA1;
}

/* Returns the window position at which the next run must stop. */
/*@ requires supplied: codec_may_run(c) && (room == 0 || c->window.pos < c->window.capacity ||
      c->window.reach + WINDOW_SLACK <= c->window.capacity);
    terminates \true;
    assigns c->window.pos, c->window.floor, c->window.behind;
    ensures has_room: codec_ok(c) && \result == \min(c->window.capacity, c->window.pos + room) &&
      (room == 0 || c->window.pos < \result) && (c->window.pos == \old(c->window.pos) ||
        \old(c->window.pos) == c->window.capacity && c->window.pos == 0);
    ensures model: Codecs: Lzma2Decoders: LzmaDecoders: Congruence: codec_stays{Pre, Post}(c);
*/
static size_t make_room(struct codec *c, size_t room)
{
    struct window *w = &c->window;
    if (room > 0 && w->pos == w->capacity)
        vlz_window_wrap(w);
    return room < w->capacity - w->pos ? w->pos + room : w->capacity;
}

/*@ requires supplied: codec_may_run(c) && c->stage != CODEC_LZMA1_FRESH && in.bytes != \null &&
      input_readable(in) && c->window.pos <= limit <= c->window.capacity;
    terminates \true;
    assigns CODEC_FOOTPRINT(c);
    ensures still_well_formed: codec_ok(c);
    ensures progress: in.pos <= \result.pos <= in.size && \old(c->window.pos) <= c->window.pos <= limit &&
      (\result.status == VLZ_OK ==> \result.pos == in.size || c->window.pos == limit);
    ensures model: Codecs: LzmaResults: lzma_placed: chunks_started: Laps: ChunkEnds: end_has_prefix:
      chunk_extent: chunk_judged: chunk_failed: codec_ran{Pre, Post}(\result, c, in, limit);
*/
static struct advance run(struct codec *c, vlz_input in, size_t limit)
{
    const struct advance a = c->stage == CODEC_LZMA2
                                 ? vlz_lzma2_decode(&c->lzma2, &c->lzma, &c->window, in, limit)
                                 : vlz_lzma_decode(&c->lzma, &c->window, in, limit, false);
    if (a.status != VLZ_OK) {
        c->stage = CODEC_STOPPED;
        c->verdict = a.status;
    }
    return a;
}

/* A codec_result, and how far the input was read. */
struct outcome {
    vlz_status status;
    enum codec_need need;
    size_t produced;
    size_t pos;
};

/*@ requires well_formed: codec_ok(c) && in.bytes != \null && input_readable(in);
    terminates \true;
    assigns CODEC_FOOTPRINT(c);
    ensures still_well_formed: codec_ok(c);
    ensures in_order: in.pos <= \result.pos <= in.size && \result.produced <= room &&
      (c->window.pos == \old(c->window.pos) + \result.produced ||
       \old(c->window.pos) == c->window.capacity && c->window.pos == \result.produced);
    ensures progress: \result.need != CODEC_NEEDS_NOTHING
      ? \result.status == VLZ_OK && \result.produced == 0 && \result.pos == in.pos &&
        codec_lacks(c, \result.need)
      : \result.status != VLZ_OK || \result.pos == in.size || \result.produced == room ||
        \result.produced > 0 && c->window.pos == c->window.capacity;
    ensures model: InputBytes: codec_decoded{Pre, Post}(c, in, room, \result.status, \result.need,
      \result.produced, \result.pos);
*/
static struct outcome decode(struct codec *c, vlz_input in, size_t room)
{
    struct outcome o = {VLZ_OK, need_of(c, room), 0, in.pos};
    if (c->stage == CODEC_STOPPED) {
        o.status = c->verdict;
    } else if (o.need == CODEC_NEEDS_NOTHING) {
        if (c->stage == CODEC_LZMA1_FRESH)
            open_lzma1(c);
        const size_t limit = make_room(c, room);
        const size_t from = c->window.pos;
        const struct advance a = run(c, in, limit);
        o.status = a.status;
        o.produced = c->window.pos - from;
        o.pos = a.pos;
    }
    return o;
}

/* On its own, this store is quickly seen to leave the codec alone. */
/*@ requires within_input: codec_ok(c) && \valid(in) && \separated(c, in) && pos <= in->size;
    terminates \true;
    assigns in->pos;
    ensures consumed: in->pos == pos && codec_ok(c) && c->window.pos == \old(c->window.pos) &&
      c->window.capacity == \old(c->window.capacity) &&
      (\old(codec_lacks(c, CODEC_NEEDS_PROBS)) ==> codec_lacks(c, CODEC_NEEDS_PROBS)) &&
      (\old(codec_lacks(c, CODEC_NEEDS_WINDOW)) ==> codec_lacks(c, CODEC_NEEDS_WINDOW));
    ensures model: codec_kept: codec_stays{Pre, Post}(c);
*/
static void consume(const struct codec *c, vlz_input *in, size_t pos)
{
    (void)c;
    in->pos = pos;
}

struct codec_result vlz_codec_decode(struct codec *c, vlz_input *in, size_t room)
{
    TRACE(vlz_trace_enter, c, in, room);
    const vlz_input given = {in->bytes, in->size, in->pos};
    const struct outcome outcome = decode(c, given, room);
    const struct codec_result r = {outcome.status, outcome.need, outcome.produced};
    consume(c, in, outcome.pos);
    TRACE(vlz_trace_return, c, in, r);
    return r;
}
