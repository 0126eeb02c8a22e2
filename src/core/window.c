/* What the window does outside the symbol loop. */
#include "core/window.h"

void vlz_window_write(struct window *w, const uint8_t *from, size_t at, size_t count)
{
    REQUIRES(well_formed, window_holds(w), w->floor, w->pos, w->behind, w->capacity);
    REQUIRES(bytes_fit, 1 <= count && count <= w->capacity - w->pos, count, w->pos, w->capacity);

    const size_t to = w->pos;
    UNPOISON(w->bytes, to, count);
    bytes_copy(w->bytes, to, from, at, count);
    w->pos = to + count;

    ENSURES(still_well_formed, window_holds(w), w->floor, w->pos, w->behind, w->capacity);
    ENSURES(advanced, w->pos == to + count, w->pos, to, count);
}

void vlz_window_reset(struct window *w)
{
    REQUIRES(well_formed, window_holds(w), w->floor, w->pos, w->behind, w->capacity);

    w->floor = w->pos;
    w->behind = 0;
    w->phase = WINDOW_ALIGN - (uint32_t)(w->pos % WINDOW_ALIGN);

    ENSURES(still_well_formed, window_holds(w), w->floor, w->pos, w->behind, w->capacity);
    ENSURES(no_history, w->floor == w->pos && w->behind == 0, w->floor, w->pos, w->behind);
    ENSURES(position_zero, (w->pos + w->phase) % WINDOW_ALIGN == 0, w->pos, w->phase);
}

void vlz_window_wrap(struct window *w)
{
    REQUIRES(well_formed, window_holds(w), w->floor, w->pos, w->behind, w->capacity);
    REQUIRES(ring_is_full,
             w->pos == w->capacity && (uint64_t)w->reach + WINDOW_SLACK <= w->capacity, w->pos,
             w->capacity, w->reach);

    w->behind = w->capacity - w->floor;
    w->floor = 0;
    w->pos = 0;

    ENSURES(still_well_formed, window_holds(w), w->floor, w->pos, w->behind, w->capacity);
    ENSURES(at_start, w->pos == 0, w->pos);
}
