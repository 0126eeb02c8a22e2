/* Drives a chain of filters as a block does. */
#ifndef VLZ_CHECKS_FILTERING_H
#define VLZ_CHECKS_FILTERING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "filter/filters.h"
#include "os/minmax.h"

/* Long enough for several runs, and a multiple of no instruction's size. */
#define SAMPLE_MAX (3 * FILTERS_RUN_MAX + 77)

/* Feeds a first piece, then pieces of another size. Returns how many bytes came out. */
static inline size_t feed_in_pieces(struct filters *f, const uint8_t *in, size_t size, size_t first,
                                    size_t piece, uint8_t *out)
{
    size_t written = 0;
    for (size_t at = 0, count = first; at < size; count = piece) {
        const size_t taken = (size_t)smaller(smaller(count, size - at), FILTERS_RUN_MAX);
        vlz_filters_feed(f, in, at, taken);
        at += taken;
        assert_true(written + f->ready <= at);
        memcpy(out + written, f->bytes, f->ready);
        written += f->ready;
    }
    return written;
}

/* The same through to the end of the payload, which must then all be out. */
static inline void finish_in_pieces(struct filters *f, const uint8_t *in, size_t size, size_t first,
                                    size_t piece, uint8_t *out)
{
    const size_t written = feed_in_pieces(f, in, size, first, piece, out);
    vlz_filters_flush(f);
    const size_t tail = f->ready;
    assert_int_equal(written + tail, size);
    memcpy(out + written, f->bytes, tail);
}

/* A start offset that wraps within a short sample, or a distance. */
static inline struct filter sample_filter(uint32_t id)
{
    return (struct filter){id, id == VLZ_FILTER_DELTA ? 7 : 0xFFFFFFC0};
}

#endif
