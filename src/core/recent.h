/* What LZMA remembers of the latest symbols: their kinds, as one of twelve states, and the
 * distances of four matches. */
#ifndef VLZ_CORE_RECENT_H
#define VLZ_CORE_RECENT_H

#include "core/hints.h"
#include "core/probs.h"

#define LITERAL_STATES 7 /* In the states below this, the last symbol was a literal. */

/* The format codes a distance from 0: rep0 + 1 is how far back the last match reached. */
struct lzma_recent {
    uint32_t state;
    uint32_t rep0;
    uint32_t rep1;
    uint32_t rep2;
    uint32_t rep3;
};

/*@ logic integer state_after_literal(integer state) =
      state < 4 ? 0 : state < 10 ? state - 3 : state - 6;

    predicate reps_are(struct lzma_recent r, integer a, integer b, integer c, integer d) =
      r.rep0 == a && r.rep1 == b && r.rep2 == c && r.rep3 == d;

    predicate after_match(struct lzma_recent r, struct lzma_recent old) =
      r.state == (old.state < LITERAL_STATES ? 7 : 10) &&
      reps_are(r, r.rep0, old.rep0, old.rep1, old.rep2);

    // The repeated distance moves to the front.
    predicate after_rep(struct lzma_recent r, struct lzma_recent old, integer which) =
      r.state == (old.state < LITERAL_STATES ? 8 : 11) &&
      (which == 0 ==> reps_are(r, old.rep0, old.rep1, old.rep2, old.rep3)) &&
      (which == 1 ==> reps_are(r, old.rep1, old.rep0, old.rep2, old.rep3)) &&
      (which == 2 ==> reps_are(r, old.rep2, old.rep0, old.rep1, old.rep3)) &&
      (which == 3 ==> reps_are(r, old.rep3, old.rep0, old.rep1, old.rep2));

    predicate after_short_rep(struct lzma_recent r, struct lzma_recent old) =
      r.state == (old.state < LITERAL_STATES ? 9 : 11) &&
      reps_are(r, old.rep0, old.rep1, old.rep2, old.rep3);
*/

#define RECENT_FOOTPRINT(r) (r).state, (r).rep0, (r).rep1, (r).rep2, (r).rep3

/* Member by member, here and in every footprint: the prover follows that far more easily than the
 * copy of a whole struct. */
/*@ requires can_write: \valid(to);
    terminates \true;
    assigns to->state, to->rep0, to->rep1, to->rep2, to->rep3;
    ensures stored: to->state == r.state && to->rep0 == r.rep0 && to->rep1 == r.rep1 &&
      to->rep2 == r.rep2 && to->rep3 == r.rep3;
*/
static ALWAYS_INLINE void recent_store(struct lzma_recent *to, struct lzma_recent r)
{
    to->state = r.state;
    to->rep0 = r.rep0;
    to->rep1 = r.rep1;
    to->rep2 = r.rep2;
    to->rep3 = r.rep3;
}

/*@ requires can_read: \valid_read(from);
    terminates \true;
    assigns \nothing;
    ensures loaded: \result.state == from->state &&
      reps_are(\result, from->rep0, from->rep1, from->rep2, from->rep3);
*/
static ALWAYS_INLINE struct lzma_recent recent_load(const struct lzma_recent *from)
{
    const struct lzma_recent r = {from->state, from->rep0, from->rep1, from->rep2, from->rep3};
    return r;
}

static const uint8_t literal_transitions[LZMA_STATES] = {0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 4, 5};

/*@ requires state_in_range: state < LZMA_STATES;
    terminates \true;
    assigns \nothing;
    ensures follows: \result == state_after_literal(state) && \result < LITERAL_STATES;
*/
static ALWAYS_INLINE uint32_t recent_literal(uint32_t state)
{
    return literal_transitions[state];
}

/*@ terminates \true;
    assigns \nothing;
    ensures follows: after_match(\result, old) && \result.rep0 == distance;
*/
static ALWAYS_INLINE struct lzma_recent recent_match(struct lzma_recent old, uint32_t distance)
{
    const struct lzma_recent r = {old.state < LITERAL_STATES ? 7 : 10, distance, old.rep0, old.rep1,
                                  old.rep2};
    return r;
}

/*@ requires one_of_four: which < 4;
    terminates \true;
    assigns \nothing;
    ensures follows: after_rep(\result, old, which);
*/
static ALWAYS_INLINE struct lzma_recent recent_rep(struct lzma_recent old, uint32_t which)
{
    struct lzma_recent r;
    r.state = old.state < LITERAL_STATES ? 8 : 11;
    r.rep0 = which == 0 ? old.rep0 : which == 1 ? old.rep1 : which == 2 ? old.rep2 : old.rep3;
    r.rep1 = which < 1 ? old.rep1 : old.rep0;
    r.rep2 = which < 2 ? old.rep2 : old.rep1;
    r.rep3 = which < 3 ? old.rep3 : old.rep2;
    return r;
}

/*@ terminates \true;
    assigns \nothing;
    ensures follows: after_short_rep(\result, old);
*/
static ALWAYS_INLINE struct lzma_recent recent_short_rep(struct lzma_recent old)
{
    const struct lzma_recent r = {old.state < LITERAL_STATES ? 9 : 11, old.rep0, old.rep1, old.rep2,
                                  old.rep3};
    return r;
}

#endif
