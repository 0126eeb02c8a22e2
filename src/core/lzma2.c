#include "core/lzma2.h"

bool vlz_lzma2_coupled(const struct lzma2_decoder *f, const struct lzma_decoder *l)
{
    if (f->stage == LZMA2_STOPPED)
        return true;
    if (f->reset_owed && (!f->properties_owed || f->stage != LZMA2_CONTROL))
        return false;
    if (f->stage == LZMA2_COMPRESSED)
        return !f->properties_owed && !l->marker_allowed &&
               (l->stage == LZMA_PREFIX || l->stage == LZMA_SYMBOLS);
    if (l->stage != (f->properties_owed ? LZMA_UNSET : LZMA_IDLE))
        return false;
    if (f->stage == LZMA2_HEADER)
        return f->header_left >= 1 &&
               (f->control < CONTROL_LZMA || f->control >= CONTROL_LZMA_PROPERTIES ||
                !f->properties_owed);
    return f->stage != LZMA2_STORED || f->chunk_left >= 1;
}

void vlz_lzma2_start(struct lzma2_decoder *f)
{
    f->stage = LZMA2_CONTROL;
    f->control = 0;
    f->header_left = 0;
    f->header = 0;
    f->chunk_left = 0;
    f->reset_owed = true;
    f->properties_owed = true;

    ENSURES(all_owed, f->stage == LZMA2_CONTROL && f->reset_owed && f->properties_owed, f->stage);
}

static vlz_status judge_control(uint32_t control, bool reset_owed, bool properties_owed)
{
    if (control == CONTROL_END)
        return VLZ_END;
    if (control > CONTROL_STORED && control < CONTROL_LZMA)
        return VLZ_ERROR_CHUNK_CONTROL;
    if (reset_owed && control != CONTROL_STORED_RESET && control < CONTROL_LZMA_RESET)
        return VLZ_ERROR_CHUNK_NO_RESET;
    if (properties_owed && control >= CONTROL_LZMA && control < CONTROL_LZMA_PROPERTIES)
        return VLZ_ERROR_CHUNK_NO_PROPERTIES;
    return VLZ_OK;
}

static vlz_status take_control(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w,
                               uint32_t control)
{
    const vlz_status status = judge_control(control, f->reset_owed, f->properties_owed);
    if (status != VLZ_OK)
        return status;
    if (control == CONTROL_STORED_RESET || control >= CONTROL_LZMA_RESET) {
        vlz_window_reset(w);
        l->stage = LZMA_UNSET;
        f->reset_owed = false;
        f->properties_owed = true;
    }
    f->control = control;
    f->header = 0;
    f->header_left = control < CONTROL_LZMA ? 2 : control < CONTROL_LZMA_PROPERTIES ? 4 : 5;
    f->stage = LZMA2_HEADER;
    return VLZ_OK;
}

static vlz_status take_properties(struct lzma2_decoder *f, struct lzma_decoder *l, uint8_t byte)
{
    struct lzma_properties properties;
    if (!vlz_lzma_properties_decode(&properties, byte) ||
        properties.lc + properties.lp > LZMA2_LC_LP_MAX)
        return VLZ_ERROR_CHUNK_PROPERTIES;
    vlz_lzma_reset(l, properties);
    f->properties_owed = false;
    return VLZ_OK;
}

/* sizes holds the decoded size's low 16 bits, then the compressed size, each less one. */
static void open_compressed(struct lzma2_decoder *f, struct lzma_decoder *l, uint32_t sizes)
{
    vlz_lzma_begin(l, f->control % 32 * 0x10000 + sizes / 0x10000 + 1, false);
    f->chunk_left = sizes % 0x10000 + 1;
    f->stage = LZMA2_COMPRESSED;
}

static vlz_status open_chunk(struct lzma2_decoder *f, struct lzma_decoder *l)
{
    uint64_t sizes = f->header;
    if (f->control < CONTROL_LZMA) {
        f->chunk_left = (uint32_t)(sizes % 0x10000) + 1;
        f->stage = LZMA2_STORED;
        return VLZ_OK;
    }
    if (f->control >= CONTROL_LZMA_PROPERTIES) {
        const vlz_status status = take_properties(f, l, (uint8_t)(sizes % 256));
        if (status != VLZ_OK)
            return status;
        sizes /= 256;
    } else if (f->control >= CONTROL_LZMA_STATE) {
        vlz_lzma_reset(l, l->properties);
    }
    open_compressed(f, l, (uint32_t)sizes);
    return VLZ_OK;
}

static vlz_status take_header(struct lzma2_decoder *f, struct lzma_decoder *l, uint8_t byte)
{
    f->header = f->header * 256 + byte;
    if (f->header_left == 1)
        return open_chunk(f, l);
    f->header_left--;
    return VLZ_OK;
}

static struct advance take_stored(struct lzma2_decoder *f, struct window *w, vlz_input in,
                                  size_t limit)
{
    if (w->pos == limit)
        return advance_stalled(STALL_ROOM, in.pos);
    size_t count = f->chunk_left < in.size - in.pos ? f->chunk_left : in.size - in.pos;
    count = count < limit - w->pos ? count : limit - w->pos;
    vlz_window_write(w, in.bytes, in.pos, count);
    f->chunk_left -= (uint32_t)count;
    if (f->chunk_left == 0)
        f->stage = LZMA2_CONTROL;
    return advance_to(VLZ_OK, in.pos + count);
}

/* The LZMA decoder sees no input past the chunk, and must end exactly there. */
static struct advance take_compressed(struct lzma2_decoder *f, struct lzma_decoder *l,
                                      struct window *w, vlz_input in, size_t limit)
{
    const vlz_input chunk = {
        in.bytes, f->chunk_left < in.size - in.pos ? in.pos + f->chunk_left : in.size, in.pos};
    const struct advance a = vlz_lzma_decode(l, w, chunk, limit);
    f->chunk_left -= (uint32_t)(a.pos - in.pos);
    if (a.status == VLZ_END) {
        f->stage = LZMA2_CONTROL;
        return advance_to(f->chunk_left == 0 ? VLZ_OK : VLZ_ERROR_CHUNK_TOO_LONG, a.pos);
    }
    if (a.status == VLZ_OK && a.stall == STALL_INPUT && f->chunk_left == 0)
        return advance_to(VLZ_ERROR_CHUNK_TOO_SHORT, a.pos);
    return a;
}

static struct advance take_step(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w,
                                vlz_input in, size_t limit)
{
    if (f->stage == LZMA2_COMPRESSED)
        return take_compressed(f, l, w, in, limit);
    if (in.pos == in.size)
        return advance_stalled(STALL_INPUT, in.pos);
    if (f->stage == LZMA2_STORED)
        return take_stored(f, w, in, limit);
    if (f->stage == LZMA2_HEADER)
        return advance_to(take_header(f, l, in.bytes[in.pos]), in.pos + 1);
    return advance_to(take_control(f, l, w, in.bytes[in.pos]), in.pos + 1);
}

struct advance vlz_lzma2_decode(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w,
                                vlz_input in, size_t limit)
{
    REQUIRES(input_not_null, in.bytes != NULL, in.size);
    REQUIRES(input_in_bounds, in.pos <= in.size, in.pos, in.size);
    REQUIRES(coupled, vlz_lzma2_coupled(f, l), f->stage, l->stage, f->reset_owed,
             f->properties_owed);
    REQUIRES(not_stopped, f->stage != LZMA2_STOPPED, f->stage);
    REQUIRES(limit_in_window, w->pos <= limit && limit <= w->capacity, w->pos, limit, w->capacity);

    const size_t start = w->pos;
    struct advance a = advance_to(VLZ_OK, in.pos);
    while (a.status == VLZ_OK && a.stall == STALL_NONE) {
        INVARIANT(coupled_between_steps, vlz_lzma2_coupled(f, l), f->stage, l->stage, f->reset_owed,
                  f->properties_owed);
        const vlz_input rest = {in.bytes, in.size, a.pos};
        a = take_step(f, l, w, rest, limit);
    }
    if (a.status != VLZ_OK)
        f->stage = LZMA2_STOPPED;

    ENSURES(still_coupled, vlz_lzma2_coupled(f, l), f->stage, l->stage, f->reset_owed,
            f->properties_owed);
    ENSURES(stops_at_verdict, (a.status == VLZ_OK) == (f->stage != LZMA2_STOPPED), a.status,
            f->stage);
    ENSURES(within_input, in.pos <= a.pos && a.pos <= in.size, in.pos, a.pos, in.size);
    ENSURES(within_limit, start <= w->pos && w->pos <= limit, start, w->pos, limit);
    ENSURES(progress, a.status != VLZ_OK || a.pos == in.size || w->pos == limit, a.pos, in.size,
            w->pos, limit);
    return a;
}
