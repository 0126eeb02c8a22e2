/* The masks that select probabilities by the position and the last byte. */
#ifndef VLZ_CORE_MODEL_CONTEXT_H
#define VLZ_CORE_MODEL_CONTEXT_H

#include "core/probs.h"
#include "definition/output.h"

/*@ axiomatic Congruence {
      predicate congruent(integer x, integer y) = (x - y) % 16 == 0;
    }

    axiomatic Masks {
      predicate masks_for(Payload q, integer pos_state, integer literal, integer scale, integer c) =
        0 <= Lc(q, c) <= 8 && 0 <= Lp(q, c) <= 4 && 0 <= Pb(q, c) <= 4 && pos_state == (1 << Pb(q, c)) - 1 &&
        literal == (256 << Lp(q, c)) - (256 >> Lc(q, c)) && scale == 3 << Lc(q, c);
    }

    lemma low_bits_masked: cases: LowBits: \forall integer count, x;
      0 <= count <= 4 && 0 <= x ==> (x & ((1 << count) - 1)) == (TRIGGER: LowBits(x, count));

    lemma low_bits_congruent: Congruence: LowBits: \forall integer count, x, y;
      0 <= count <= 4 && 0 <= x && 0 <= y && (TRIGGER: congruent(x, y)) ==>
      LowBits(x, count) == (TRIGGER: LowBits(y, count));

    logic integer joined(integer position, integer byte) = (uint32_t)((uint32_t)(position * 256) + byte);

    axiomatic RowMasks {
      predicate masks_row(integer position, integer byte, integer lc, integer lp) =
        \let row = (LowBits(position, lp) << lc) + (byte >> (8 - lc));
        (joined(position, byte) & ((256 << lp) - (256 >> lc))) * (3 << lc) == 768 * row && 0 <= row < 4096;
    }

    // The steps to row_masked. Each is wanted where that is not yet known.
    axiomatic RowMaskSteps {
      lemma joined_high: LowBits: \forall integer lc, lp, position, byte;
        !(TRIGGER: masks_row(position, byte, lc, lp)) && 0 <= lp <= 4 && 0 <= position && 0 <= byte < 256 ==>
        LowBits(joined(position, byte), 8 + lp) == 256 * LowBits(position, lp) + byte &&
        0 <= LowBits(position, lp) < 1 << lp;

      lemma joined_low: LowBits: \forall integer lc, lp, position, byte;
        !(TRIGGER: masks_row(position, byte, lc, lp)) && 0 <= lc <= 8 && 0 <= position && 0 <= byte < 256 ==>
        LowBits(joined(position, byte), 8 - lc) == byte - (byte >> (8 - lc) << (8 - lc));

      lemma joined_masked: cases: LowBits: \forall integer lc, lp, position, byte;
        !(TRIGGER: masks_row(position, byte, lc, lp)) && 0 <= lc <= 8 && 0 <= lp <= 4 ==>
        \let x = joined(position, byte);
        (x & ((256 << lp) - (256 >> lc))) == LowBits(x, 8 + lp) - LowBits(x, 8 - lc);
    }

    lemma row_masked: cases: RowMasks: RowMaskSteps: \forall integer lc, lp, position, byte;
      0 <= lc <= 8 && 0 <= lp <= 4 && 0 <= position && 0 <= byte < 256 ==> masks_row(position, byte, lc, lp);

    // In both, y is the count of bytes since the last reset.
    predicate pos_state_selected(integer result, struct lzma_masks m, integer position) =
      \forall Payload q, integer c, y; masks_for(q, m.pos_state, m.literal, m.literal_scale, c) &&
        congruent(position, y) && 0 <= y ==> result == PosState(q, c, y + Floor(q, c));

    predicate row_selected(integer result, struct lzma_masks m, integer position, integer byte) =
      \forall Payload q, integer c, y; masks_for(q, m.pos_state, m.literal, m.literal_scale, c) &&
        congruent(position, y) && 0 <= y ==>
        result == PROBS_LITERAL + LITERAL_PROBS * LiteralRow(q, c, y + Floor(q, c), byte) &&
        PROBS_LITERAL <= result;
*/

#endif
