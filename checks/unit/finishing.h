/* Drives a finisher as its callers do. */
#ifndef VLZ_CHECKS_FINISHING_H
#define VLZ_CHECKS_FINISHING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "core/cpu.h"
#include "filter/finisher.h"

/* Long enough for several runs, and a multiple of no instruction's size. */
#define SAMPLE_MAX (3 * FINISHER_RUN_MAX + 77)

/* Feeds a first piece, then pieces of another size. Returns how many bytes came out. */
static inline size_t feed_in_pieces(struct finisher *f, const uint8_t *in, size_t size,
                                    size_t first, size_t piece, uint8_t *out)
{
    size_t written = 0;
    for (size_t at = 0, count = first; at < size; count = piece) {
        const struct finisher_yield yield =
            vlz_finisher_feed(f, in, at, count < size - at ? count : size - at);
        at += yield.taken;
        assert_true(written + yield.ready <= at);
        memcpy(out + written, f->bytes, yield.ready);
        written += yield.ready;
    }
    return written;
}

/* The same through to the end of the payload, which must then all be out. */
static inline void finish_in_pieces(struct finisher *f, const uint8_t *in, size_t size,
                                    size_t first, size_t piece, uint8_t *out)
{
    const size_t written = feed_in_pieces(f, in, size, first, piece, out);
    const size_t tail = vlz_finisher_flush(f);
    assert_int_equal(written + tail, size);
    memcpy(out + written, f->bytes, tail);
}

/* A start offset that wraps within a short sample, or a distance. */
static inline struct filter sample_filter(uint32_t id)
{
    return (struct filter){id, id == VLZ_FILTER_DELTA ? 7 : 0xFFFFFFC0};
}

#endif
