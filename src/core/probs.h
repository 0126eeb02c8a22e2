/* The properties of an LZMA stream, and where each of its probabilities lies in one array. */
#ifndef VLZ_CORE_PROBS_H
#define VLZ_CORE_PROBS_H

#include <stdbool.h>

#include "core/arithmetic.h"
#include "core/poison.h"

struct lzma_properties {
    uint32_t lc; /* Bits of the last byte that select a literal's probabilities. */
    uint32_t lp; /* Bits of the position that do. */
    uint32_t pb; /* Bits of the position that select the other probabilities. */
};

#define LZMA2_LC_LP_MAX 4
#define LZMA_STATES 12
#define POS_STATES 16 /* For pb = 4. */
#define LITERAL_PROBS 0x300

#define PROB_ONE 2048U /* Probabilities have 11 bits. */
#define PROB_INITIAL (PROB_ONE / 2)
#define PROB_RATE 32U /* One moves a 32nd of the way towards each bit that it sees. */

/* Under AddressSanitizer, a poisoned gap follows each table. */
#ifdef VLZ_POISONING
#define PROBS_GAP 16
#else
#define PROBS_GAP 0
#endif

/* Within one of the two length coders. */
enum {
    LENGTH_CHOICE = 0,
    LENGTH_CHOICE_2 = 1,
    LENGTH_LOW = 2,                           /* A 3-bit tree for each pos_state. */
    LENGTH_MID = LENGTH_LOW + POS_STATES * 8, /* The same. */
    LENGTH_HIGH = LENGTH_MID + POS_STATES * 8,
    LENGTH_PROBS = LENGTH_HIGH + 256
};

enum {
    PROBS_IS_MATCH = 0, /* By state, then pos_state. */
    PROBS_IS_REP = PROBS_IS_MATCH + LZMA_STATES * POS_STATES + PROBS_GAP,
    PROBS_IS_REP0 = PROBS_IS_REP + LZMA_STATES + PROBS_GAP,
    PROBS_IS_REP1 = PROBS_IS_REP0 + LZMA_STATES + PROBS_GAP,
    PROBS_IS_REP2 = PROBS_IS_REP1 + LZMA_STATES + PROBS_GAP,
    PROBS_IS_REP0_LONG = PROBS_IS_REP2 + LZMA_STATES + PROBS_GAP, /* By state, then pos_state. */
    PROBS_SLOT = PROBS_IS_REP0_LONG + LZMA_STATES * POS_STATES + PROBS_GAP, /* Four 6-bit trees. */
    /* The tree of a slot from 4 to 13 is at its least distance minus the slot, which is never
     * negative: entry 0 is unused, so that no index starts before the table. */
    PROBS_SPECIAL = PROBS_SLOT + 4 * 64 + PROBS_GAP,
    PROBS_ALIGN = PROBS_SPECIAL + 115 + PROBS_GAP,
    PROBS_MATCH_LENGTH = PROBS_ALIGN + 16 + PROBS_GAP,
    PROBS_REP_LENGTH = PROBS_MATCH_LENGTH + LENGTH_PROBS + PROBS_GAP,
    PROBS_LITERAL = PROBS_REP_LENGTH + LENGTH_PROBS + PROBS_GAP
};

#define PROBS_MAX (PROBS_LITERAL + LITERAL_PROBS * 4096) /* For lc = 8 and lp = 4. */

/*@ predicate lzma_properties_ok(struct lzma_properties p) = p.lc <= 8 && p.lp <= 4 && p.pb <= 4;

    predicate probs_sane{L}(uint16_t *probs, integer count) =
      \initialized(probs + (0 .. count - 1)) &&
      \forall integer i; 0 <= i < count ==> probs[i] < PROB_ONE;

    logic integer probs_needed(integer lc_plus_lp) =
      PROBS_LITERAL + LITERAL_PROBS * power_of_two(lc_plus_lp);
*/

/* Whether they are within the bounds of LZMA2, to which liblzma holds LZMA1 too. */
/*@ terminates \true;
    assigns \nothing;
    ensures in_range: \result != 0 <==> p.lc + p.lp <= LZMA2_LC_LP_MAX && p.pb <= 4;
*/
static inline bool lzma_properties_narrow(struct lzma_properties p)
{
    return p.lc <= LZMA2_LC_LP_MAX && p.lp <= LZMA2_LC_LP_MAX - p.lc && p.pb <= 4;
}

/*@ requires at_most_12: lc_plus_lp <= 12;
    terminates \true;
    assigns \nothing;
    ensures counted: \result == probs_needed(lc_plus_lp) && PROBS_LITERAL < \result <= PROBS_MAX;
*/
static inline size_t lzma_probs_count(uint32_t lc_plus_lp)
{
    return PROBS_LITERAL + (size_t)LITERAL_PROBS * power_of_2(lc_plus_lp);
}

/* The properties, in the form that the symbol loop uses. */
struct lzma_masks {
    uint32_t pos_state;     /* position & this is the pos_state. */
    uint32_t literal;       /* (position * 256 + last byte) & this keeps the lp and lc bits... */
    uint32_t literal_scale; /* ...and this times that is the offset of their probabilities. */
};

/*@ predicate literals_fit(integer mask, integer scale, integer probs_count) =
      0 <= mask < 4096 && 0 <= scale && PROBS_LITERAL + LITERAL_PROBS <= probs_count &&
      PROBS_LITERAL + mask * scale + LITERAL_PROBS <= probs_count;

    predicate masks_ok(struct lzma_masks m, integer probs_count) =
      m.pos_state < POS_STATES && literals_fit(m.literal, m.literal_scale, probs_count);
*/

/* Splits a property byte. One that is out of range gives pb = 5. */
/*@ terminates \true;
    assigns \nothing;
    ensures splits_byte: \result.lc <= 8 && \result.lp <= 4 &&
      byte == (\result.pb * 5 + \result.lp) * 9 + \result.lc;
*/
static inline struct lzma_properties lzma_properties_of(uint8_t byte)
{
    const struct lzma_properties p = {byte % 9U, byte / 9U % 5, byte / 9U / 5};
    return p;
}

/*@ requires properties_in_range: lzma_properties_ok(p);
    terminates \true;
    assigns \nothing;
    ensures masks_fit: masks_ok(\result, probs_needed(p.lc + p.lp));
    ensures model: \result.pos_state == (1 << p.pb) - 1 && \result.literal == (256 << p.lp) - (256 >> p.lc) &&
      \result.literal_scale == 3 << p.lc;
*/
struct lzma_masks vlz_lzma_masks(struct lzma_properties p);

/* Sets the first count probabilities to one half. */
/*@ requires can_write: \valid(probs + (0 .. count - 1));
    terminates \true;
    assigns probs[0 .. count - 1];
    ensures all_initial: \forall integer i; 0 <= i < count ==> probs[i] == PROB_INITIAL;
    ensures written: \initialized(probs + (0 .. count - 1));
*/
void vlz_probs_reset(uint16_t *probs, size_t count);

#endif
