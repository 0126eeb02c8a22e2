/* Decodes a match: its kind, its length and its distance. */
#ifndef VLZ_CORE_MATCH_H
#define VLZ_CORE_MATCH_H

#include "core/direct.h"
#include "core/range.h"
#include "core/recent.h"
#include "core/window.h"

#ifdef __FRAMAC__
#include "core/model/match.h"
#endif

#define MATCH_LENGTH_MIN 2
#define MATCH_LENGTH_MAX 273

#define SLOT_FIRST_SPECIAL 4 /* Below this, the slot is the distance. */
#define SLOT_FIRST_DIRECT 14 /* From here, all but four of the low bits are direct. */
#define ALIGN_BITS 4

/* The most input that each part takes. */
#define LENGTH_INPUT (2 + 8)
#define DISTANCE_INPUT (6 + DIRECT_BITS_INPUT + ALIGN_BITS)
#define MATCH_INPUT (1 + LENGTH_INPUT + DISTANCE_INPUT)

/* rc.value is the length, and recent.rep0 the distance. */
struct match {
    struct range_decoder rc;
    struct lzma_recent recent;
};

/*@ requires usable: source_ok(s);
    requires input_margin: rc.pos + LENGTH_INPUT <= s.in_size;
    requires coder_in_bounds: start + LENGTH_PROBS <= PROBS_LITERAL && pos_state < POS_STATES;
    terminates \true;
    assigns SOURCE_FOOTPRINT(s);
    ensures length: took(\result, rc, LENGTH_INPUT) &&
      MATCH_LENGTH_MIN <= \result.value <= MATCH_LENGTH_MAX;
    ensures still_usable: source_ok(s);
    ensures model: Bits: Ranks: Rows: Depths: TreeFacts: Lengths:
      length_decoded{Pre, Post}(\result, rc, s, start, pos_state);
*/
static ALWAYS_INLINE struct range_decoder match_length(struct range_decoder rc, struct bit_source s,
                                                       size_t start, size_t pos_state)
{
    rc = range_flag(rc, s, start + LENGTH_CHOICE);
    if (rc.value == 0) {
        rc = range_tree(rc, s, start + LENGTH_LOW + pos_state * 8, 3, 0).rc;
        rc.value += MATCH_LENGTH_MIN;
    } else {
        rc = range_flag(rc, s, start + LENGTH_CHOICE_2);
        if (rc.value == 0) {
            rc = range_tree(rc, s, start + LENGTH_MID + pos_state * 8, 3, 0).rc;
            rc.value += MATCH_LENGTH_MIN + 8;
        } else {
            rc = range_tree(rc, s, start + LENGTH_HIGH, 8, 0).rc;
            rc.value += MATCH_LENGTH_MIN + 16;
        }
    }
    return rc;
}

static const uint8_t five_bits_reversed[32] = {0,  16, 8,  24, 4,  20, 12, 28, 2,  18, 10,
                                               26, 6,  22, 14, 30, 1,  17, 9,  25, 5,  21,
                                               13, 29, 3,  19, 11, 27, 7,  23, 15, 31};

/* The low bits of a distance, which come least significant first. */
/*@ requires usable: source_ok(s);
    requires input_margin: 1 <= bits <= 5 && rc.pos + bits <= s.in_size;
    requires tree_in_bounds: tree + 32 <= PROBS_LITERAL;
    terminates \true;
    assigns SOURCE_FOOTPRINT(s);
    ensures within_margin: took(\result, rc, bits);
    ensures still_usable: source_ok(s);
    ensures model: ReverseTree: low_bits_decoded{Pre, Post}(\result, rc, s, tree, bits);
    ensures model: \result.value < power_of_two(bits);
*/
static ALWAYS_INLINE struct range_decoder
match_low_bits(struct range_decoder rc, struct bit_source s, size_t tree, uint32_t bits)
{
    struct range_decoder after = range_tree(rc, s, tree, bits, 0).rc;
    after.value = (uint32_t)five_bits_reversed[after.value] >> (5 - bits);
    return after;
}

/* The rest of a distance whose slot has direct bits. Its source is fetched as soon as it is known
 * to within 16 bytes; next is where the match will go. */
/*@ requires usable: source_ok(s) && window_ok(w);
    requires input_margin: rc.pos + DIRECT_BITS_INPUT + ALIGN_BITS <= s.in_size;
    requires far_slot: ALIGN_BITS < low_bits <= 30;
    terminates \true;
    assigns SOURCE_FOOTPRINT(s);
    ensures within_margin: took(\result, rc, DIRECT_BITS_INPUT + ALIGN_BITS);
    ensures still_usable: source_ok(s);
    ensures model: Rows: Depths: TreeFacts: MatchFacts:
      far_distance_decoded{Pre, Post}(\result, rc, s, least, low_bits);
*/
static ALWAYS_INLINE struct range_decoder match_far_distance(struct range_decoder rc,
                                                             struct bit_source s,
                                                             const struct window *w, size_t next,
                                                             uint32_t least, uint32_t low_bits)
{
    struct range_decoder after = range_direct_bits(rc, s, low_bits - ALIGN_BITS);
    const uint32_t high = least + (uint32_t)after.value * 16;
    window_prefetch(w, next, high);
    after = match_low_bits(after, s, PROBS_ALIGN, ALIGN_BITS);
    after.value += high;
    return after;
}

/*@ requires usable: source_ok(s) && window_ok(w);
    requires input_margin: rc.pos + DISTANCE_INPUT <= s.in_size && length >= MATCH_LENGTH_MIN;
    terminates \true;
    assigns SOURCE_FOOTPRINT(s);
    ensures within_margin: took(\result, rc, DISTANCE_INPUT);
    ensures still_usable: source_ok(s);
    ensures model: Bits: Ranks: Rows: Depths: TreeFacts: MatchFacts: Distances:
      distance_decoded{Pre, Post}(\result, rc, s, length);
*/
static ALWAYS_INLINE struct range_decoder match_distance(struct range_decoder rc,
                                                         struct bit_source s,
                                                         const struct window *w, size_t next,
                                                         size_t length)
{
    const size_t by_length = length < MATCH_LENGTH_MIN + 3 ? length - MATCH_LENGTH_MIN : 3;
    const struct range_number slot = range_tree(rc, s, PROBS_SLOT + by_length * 64, 6, 5);
    struct range_decoder after = slot.rc;
    if (slot.head >= SLOT_FIRST_SPECIAL / 2) {
        const uint32_t low_bits = (uint32_t)slot.head - 1;
        const uint32_t least = (2 + (uint32_t)after.value % 2) << low_bits;
        if (slot.head >= SLOT_FIRST_DIRECT / 2) {
            after = match_far_distance(after, s, w, next, least, low_bits);
        } else {
            after = match_low_bits(after, s, (size_t)PROBS_SPECIAL + least - after.value, low_bits);
            after.value += least;
        }
    }
    return after;
}

/* Which of the four recent distances a repeat uses, or REP_SHORT for a single byte at the first. */
#define REP_SHORT 4

/*@ requires usable: source_ok(s);
    requires input_margin: rc.pos + 3 <= s.in_size;
    requires states_in_range: state < LZMA_STATES && pos_state < POS_STATES;
    terminates \true;
    assigns SOURCE_FOOTPRINT(s);
    ensures kind: took(\result, rc, 3) && \result.value <= REP_SHORT;
    ensures still_usable: source_ok(s);
    ensures model: Bits: Ranks: Rows: Depths: Repeats:
      which_decoded{Pre, Post}(\result, rc, s, state, pos_state);
*/
static ALWAYS_INLINE struct range_decoder
match_rep_kind(struct range_decoder rc, struct bit_source s, size_t state, size_t pos_state)
{
    rc = range_flag(rc, s, PROBS_IS_REP0 + state);
    if (rc.value == 0) {
        rc = range_flag(rc, s, PROBS_IS_REP0_LONG + state * POS_STATES + pos_state);
        rc.value = rc.value == 0 ? REP_SHORT : 0;
    } else {
        rc = range_flag(rc, s, PROBS_IS_REP1 + state);
        if (rc.value == 0) {
            rc.value = 1;
        } else {
            rc = range_flag(rc, s, PROBS_IS_REP2 + state);
            rc.value += 2;
        }
    }
    return rc;
}

/*@ predicate match_follows(struct match m, struct lzma_recent old) =
      m.rc.value == 1 && after_short_rep(m.recent, old) ||
      MATCH_LENGTH_MIN <= m.rc.value <= MATCH_LENGTH_MAX &&
        (after_match(m.recent, old) || after_rep(m.recent, old, 0) || after_rep(m.recent, old, 1) ||
         after_rep(m.recent, old, 2) || after_rep(m.recent, old, 3));
*/

/* All of a match after its first bit. */
/*@ requires usable: source_ok(s) && window_ok(w);
    requires input_margin: rc.pos + MATCH_INPUT <= s.in_size;
    requires states_in_range: recent.state < LZMA_STATES && pos_state < POS_STATES;
    terminates \true;
    assigns SOURCE_FOOTPRINT(s);
    ensures within_margin: took(\result.rc, rc, MATCH_INPUT);
    ensures follows: match_follows(\result, recent) && 1 <= \result.rc.value <= MATCH_LENGTH_MAX &&
      LITERAL_STATES <= \result.recent.state < LZMA_STATES;
    ensures still_usable: source_ok(s);
    ensures model: Ranks: Rows: Depths: MatchFacts: Matches: LzmaState:
      match_decoded{Pre, Post}(\result.rc, \result.recent, rc, s, recent, pos_state);
*/
static ALWAYS_INLINE struct match match_decode(struct range_decoder rc, struct bit_source s,
                                               const struct window *w, size_t next,
                                               struct lzma_recent recent, size_t pos_state)
{
    struct range_decoder at = range_flag(rc, s, PROBS_IS_REP + (size_t)recent.state);
    struct lzma_recent after;
    if (at.value == 0) {
        at = match_length(at, s, PROBS_MATCH_LENGTH, pos_state);
        const size_t length = at.value;
        at = match_distance(at, s, w, next, length);
        after = recent_match(recent, (uint32_t)at.value);
        at.value = length;
    } else {
        at = match_rep_kind(at, s, recent.state, pos_state);
        if (at.value == REP_SHORT) {
            after = recent_short_rep(recent);
            at.value = 1;
        } else {
            after = recent_rep(recent, (uint32_t)at.value);
            at = match_length(at, s, PROBS_REP_LENGTH, pos_state);
        }
    }
    const struct match m = {at, after};
    return m;
}

#endif
