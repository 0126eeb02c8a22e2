/* Direct bits. */
#ifndef VLZ_CORE_MODEL_DIRECT_H
#define VLZ_CORE_MODEL_DIRECT_H

#include "core/model/bit.h"

/*@ axiomatic DirectSteps {
      lemma direct_advances: direct: Bits: \forall coder m;
        NormalPos(m) <= NormalPos((TRIGGER: Direct(m)));

      lemma direct_split: direct: Lowered: Registers: NormalRange: NormalCode: NormalPos:
        \forall integer range, code, offset, coder m;
        (TRIGGER: registers_are(range, code, offset, m)) ==>
          \let half = refilled_range(range) / 2; \let full = refilled_code(range, code, File(offset));
          \let lowered = (uint32_t)(full - half);
          NormalPos(m) == refilled_pos(range, offset) &&
          Bit((TRIGGER: Direct(m))) == (lowered <= INT32_MAX ? 1 : 0) &&
          registers_are(half, lowered <= INT32_MAX ? lowered : full, NormalPos(m), Direct(m));
    }

    axiomatic DirectFrames {
      lemma direct_run_advances: induction: after_direct_bits: direct_advances:
        \forall integer n, coder m; NormalPos(m) <= NormalPos((TRIGGER: AfterDirectBits(n, m)));

      lemma direct_run_probs: induction: after_direct_bits: direct_prob:
        \forall integer n, t, r, i, coder m;
        (TRIGGER: Prob(AfterDirectBits(n, m), t, r, i)) == Prob(m, t, r, i);
    }

    // The coupling, less the probabilities, which direct bits do not use.
    axiomatic DirectStarts {
      predicate direct_start{L}(integer range, integer code, integer pos, uint8_t *in, coder m,
                                integer base, integer known) =
        pos <= known && registers_are(range, code, base + pos, m) &&
        bytes_are(in, pos, known, base);
    }

    predicate direct_run{L}(struct range_decoder after, integer range, integer code, integer pos,
                            uint8_t *in, integer n) =
      \forall coder m, integer base, known; direct_start(range, code, pos, in, m, base, known) ==>
        (after.pos <= known
          ? registers_are(after.range, after.code, base + after.pos, AfterDirectBits(n, m)) &&
            after.value == DirectBits(n, m)
          : NormalPos(AfterDirectBits(n, m)) > base + known);

    // Each byte that was taken lasts for eight bits, so 26 bits never ask for a fifth.
    predicate direct_paced(integer range, integer taken, integer n) =
      RANGE_TOP / 2 <= range && 8 * taken - n <= 7 &&
      (n <= 8 * taken ==> RANGE_TOP * power_of_two(8 * taken - n) <= range);

    axiomatic DirectEnds {
      lemma direct_started{L}: Coupling: DirectStarts: Registers: InputBytes:
        \forall integer range, code, pos, base, known, rank, struct bit_source s, coder m;
        (TRIGGER: coupled(range, code, pos, s, m, base, known, rank)) ==>
          direct_start(range, code, pos, s.in, m, base, known) &&
          RANGE_TOP <= refilled_range(range) && NormalPos(m) == base + refilled_pos(range, pos) &&
          (refilled_pos(range, pos) <= known ==>
            direct_start(refilled_range(range), refilled_code(range, code, s.in[pos]),
                         refilled_pos(range, pos), s.in, m, base, known));

      lemma direct_ended{L}: Coupling: Probabilities: InputBytes: direct_run_probs:
        \forall integer range, code, pos, new_range, new_code, new_pos, n, base, known, rank,
                struct bit_source s, coder m;
        (TRIGGER: coupled(range, code, pos, s, m, base, known, rank)) && pos <= new_pos <= known &&
        registers_are(new_range, new_code, base + new_pos, AfterDirectBits(n, m)) ==>
          (TRIGGER: coupled(new_range, new_code, new_pos, s, AfterDirectBits(n, m),
                            base, known, rank));
    }

    // A division may leave a byte for the next normalisation that the definition has taken.
    predicate direct_bits_decoded{L}(struct range_decoder after, struct range_decoder rc,
                                     struct bit_source s, integer bits) =
      \forall coder m, integer base, known, rank;
        coupled(rc.range, rc.code, rc.pos, s, m, base, known, rank) ==>
        (after.pos <= known
          ? follows(after, s, AfterDirectBits(bits, m), base, known, rank) &&
            after.value == DirectBits(bits, m)
          : NormalPos(AfterDirectBits(bits, m)) > base + known);
*/

#endif
