/* The window against a flat history that is copied a byte at a time. */
#include <stdlib.h>

#include "core/window.h"
#include "unit/support/data.h"

#define REACH 400

struct pair {
    struct window window;
    struct buffer flat; /* All that was written since the last reset. */
    uint64_t seed;
};

static size_t history_of(const struct pair *p)
{
    return p->flat.size < REACH ? p->flat.size : REACH;
}

static void append_something(struct pair *p)
{
    struct window *w = &p->window;
    const size_t room = w->capacity - w->pos;
    const size_t wanted = 1 + random_below(&p->seed, random_below(&p->seed, 2) ? 40 : 273);
    const size_t length = wanted < room ? wanted : room;
    const uint32_t kind = p->flat.size == 0 ? 0 : random_below(&p->seed, 5);
    if (kind == 0) {
        uint8_t *stored = buffer_extend(&p->flat, length);
        for (size_t i = 0; i < length; i++)
            stored[i] = (uint8_t)random_below(&p->seed, 256);
        vlz_window_write(w, stored, 0, length);
    } else if (kind == 1) {
        *buffer_extend(&p->flat, 1) = (uint8_t)wanted;
        window_put(w, (uint8_t)wanted);
    } else {
        const size_t most = kind == 2 && history_of(p) > 40 ? 40 : history_of(p);
        const uint32_t distance = 1 + random_below(&p->seed, (uint32_t)most);
        buffer_extend(&p->flat, length);
        for (size_t at = p->flat.size - length; at < p->flat.size; at++)
            p->flat.bytes[at] = p->flat.bytes[at - distance];
        window_repeat(w, distance, length);
    }
}

static void assert_same_history(const struct pair *p)
{
    const struct window *w = &p->window;
    const uint32_t history = (uint32_t)history_of(p);
    assert_false(window_reaches(w, w->pos, history));
    assert_true(history == 0 || window_reaches(w, w->pos, history - 1));
    assert_int_equal((w->pos + w->phase) % WINDOW_ALIGN, p->flat.size % WINDOW_ALIGN);
    assert_int_equal(window_last(w), history == 0 ? 0 : p->flat.bytes[p->flat.size - 1]);
    for (uint32_t distance = 1; distance <= history; distance++)
        assert_int_equal(window_get(w, distance), p->flat.bytes[p->flat.size - distance]);
}

static void all_history_in_reach_survives_copies_wraps_and_resets(void **state)
{
    (void)state;
    const size_t capacity = window_full_capacity(REACH);
    struct pair p = {{calloc(1, capacity + WINDOW_SLACK), capacity, 0, 0, 0, REACH, 0}, {0}, 1};
    assert_non_null(p.window.bytes);
    for (size_t round = 0; round < 20000; round++) {
        if (p.window.pos == capacity)
            vlz_window_wrap(&p.window);
        if (random_below(&p.seed, 60) == 0) {
            vlz_window_reset(&p.window);
            p.flat.size = 0;
        } else {
            append_something(&p);
        }
        assert_same_history(&p);
    }
    UNPOISON(p.window.bytes, 0, capacity + WINDOW_SLACK);
    free(p.window.bytes);
    buffer_free(&p.flat);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_history_in_reach_survives_copies_wraps_and_resets),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
