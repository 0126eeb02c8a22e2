/* What the window does outside the symbol loop. */
#include "core/window.h"

void vlz_window_write(struct window *w, const uint8_t *from, size_t at, size_t count)
{
    const size_t to = w->pos;
    UNPOISON(w->bytes, to, count);
    bytes_copy(w->bytes, to, from, at, count);
    w->pos = to + count;
}

void vlz_window_reset(struct window *w)
{
    w->floor = w->pos;
    w->behind = 0;
    w->phase = WINDOW_ALIGN - (uint32_t)(w->pos % WINDOW_ALIGN);
}

void vlz_window_wrap(struct window *w)
{
    w->behind = w->capacity - w->floor;
    w->floor = 0;
    w->pos = 0;
}
