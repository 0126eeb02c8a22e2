/* Decodes a match: its kind, its length and its distance. */
#ifndef VLZ_CORE_MATCH_H
#define VLZ_CORE_MATCH_H

#include "core/range.h"
#include "core/recent.h"
#include "core/window.h"

#define MATCH_LENGTH_MIN 2
#define MATCH_LENGTH_MAX 273
#define END_MARKER UINT32_MAX /* As a distance. */

/* The most input that each part takes. */
#define LENGTH_INPUT (2 + 8)
#define DISTANCE_INPUT (6 + DIRECT_BITS_INPUT + 4)
#define MATCH_INPUT (1 + LENGTH_INPUT + DISTANCE_INPUT)

/* rc.value is the length. */
struct match {
    struct range_decoder rc;
    struct lzma_recent recent;
};

static ALWAYS_INLINE struct range_decoder match_length(struct range_decoder rc, struct bit_source s,
                                                       size_t coder, size_t pos_state)
{
    rc = range_flag(rc, s, coder + LENGTH_CHOICE);
    if (rc.value == 0) {
        rc = range_tree(rc, s, coder + LENGTH_LOW + pos_state * 8, 3);
        rc.value = rc.value - 8 + MATCH_LENGTH_MIN;
        return rc;
    }
    rc = range_flag(rc, s, coder + LENGTH_CHOICE_2);
    if (rc.value == 0) {
        rc = range_tree(rc, s, coder + LENGTH_MID + pos_state * 8, 3);
        rc.value = rc.value - 8 + MATCH_LENGTH_MIN + 8;
        return rc;
    }
    rc = range_tree(rc, s, coder + LENGTH_HIGH, 8);
    rc.value = rc.value - 256 + MATCH_LENGTH_MIN + 16;
    return rc;
}

/* The low bits of a distance come least first. Indexed by a tree's leaf, this turns them round. */
static const uint8_t reversed_leaf[64] = {
    0, 0,  0,  1,  0, 2,  1, 3,  0, 4,  2,  6,  1, 5,  3,  7,  0,  8,  4,  12, 2,  10,
    6, 14, 1,  9,  5, 13, 3, 11, 7, 15, 0,  16, 8, 24, 4,  20, 12, 28, 2,  18, 10, 26,
    6, 22, 14, 30, 1, 17, 9, 25, 5, 21, 13, 29, 3, 19, 11, 27, 7,  23, 15, 31};

static ALWAYS_INLINE struct range_decoder match_distance(struct range_decoder rc,
                                                         struct bit_source s,
                                                         const struct window *w, uint32_t length)
{
    const size_t by_length = length < MATCH_LENGTH_MIN + 3 ? length - MATCH_LENGTH_MIN : 3;
    rc = range_tree(rc, s, PROBS_SLOT + by_length * 64, 6);
    const uint32_t slot = rc.value - 64;
    const uint32_t low_bits = slot / 2 - 1;
    if (slot >= 14) {
        rc = range_direct_bits(rc, s, low_bits - 4);
        const uint32_t high = ((2 + slot % 2) << low_bits) + rc.value * 16;
#ifndef NOPF
        if (LIKELY(window_reaches(w, high)))
            PREFETCH(&w->bytes[window_source(w, high + 1)]);
#endif
        rc = range_tree(rc, s, PROBS_ALIGN, 4);
        rc.value = high + reversed_leaf[rc.value];
    } else if (slot >= 4) {
        const uint32_t high = (2 + slot % 2) << low_bits;
        rc = range_tree(rc, s, PROBS_SPECIAL + high - slot, low_bits);
        rc.value = high + reversed_leaf[rc.value];
    } else {
        rc.value = slot;
    }
    return rc;
}

static ALWAYS_INLINE struct match match_repeated(struct range_decoder rc, struct bit_source s,
                                                 struct lzma_recent recent, size_t pos_state)
{
    const size_t state = recent.state;
    struct match m;
    rc = range_flag(rc, s, PROBS_IS_REP0 + state);
    if (rc.value == 0) {
        rc = range_flag(rc, s, PROBS_IS_REP0_LONG + state * POS_STATES + pos_state);
        if (rc.value == 0) {
            rc.value = 1;
            m.rc = rc;
            m.recent = recent_short_rep(recent);
            return m;
        }
        m.recent = recent_rep(recent, 0);
    } else {
        rc = range_flag(rc, s, PROBS_IS_REP1 + state);
        if (rc.value == 0) {
            m.recent = recent_rep(recent, 1);
        } else {
            rc = range_flag(rc, s, PROBS_IS_REP2 + state);
            m.recent = recent_rep(recent, 2 + rc.value);
        }
    }
    m.rc = match_length(rc, s, PROBS_REP_LENGTH, pos_state);
    return m;
}

static ALWAYS_INLINE struct match match_decode(struct range_decoder rc, struct bit_source s,
                                               const struct window *w, struct lzma_recent recent,
                                               size_t pos_state)
{
    rc = range_flag(rc, s, PROBS_IS_REP + recent.state);
    if (rc.value != 0)
        return match_repeated(rc, s, recent, pos_state);

    rc = match_length(rc, s, PROBS_MATCH_LENGTH, pos_state);
    const uint32_t length = rc.value;
    struct match m;
    m.rc = match_distance(rc, s, w, length);
    m.recent = recent_match(recent, m.rc.value);
    m.rc.value = length;
    return m;
}

#endif
