/* When the registers and the probabilities stand for a coder of the definition. */
#ifndef VLZ_CORE_MODEL_CODER_H
#define VLZ_CORE_MODEL_CODER_H

#include "core/bit_source.h"
#include "core/model/layout.h"

/*@ // After one normalisation, which is all that the least range needs, the two are equal. The next
    // byte is at that offset.
    axiomatic Registers {
      predicate registers_are(integer range, integer code, integer offset, coder m) =
        0x20000 <= range <= UINT32_MAX && 0 <= code <= UINT32_MAX &&
        refilled_range(range) == NormalRange(m) && refilled_pos(range, offset) == NormalPos(m) &&
        refilled_code(range, code, File(offset)) == NormalCode(m);
    }

    // A symbol uses its probabilities in the order of this number. So a dry run, which stores none,
    // still has the right ones from some rank on.
    logic integer prob_rank(integer t, integer i) = 256 * t + (i < 256 ? i : i < 512 ? i - 256 : i - 512);

    axiomatic Probabilities {
      predicate probs_are{L}(uint16_t *probs, integer count, coder m, integer rank) =
        \forall integer t, r, i; is_node(t, r, i, count) && rank <= prob_rank(t, i) ==>
          probs[place(t, r, i)] == Prob(m, t, r, i) && 31 <= Prob(m, t, r, i) <= 2017;
    }

    axiomatic InputBytes {
      predicate bytes_are{L}(uint8_t *bytes, integer from, integer to, integer base) =
        \forall integer j; from <= j < to ==> bytes[j] == File(base + j);
    }

    // s.in[0] lies at the offset base. From s.in[known] on, the buffer may hold anything.
    axiomatic Coupling {
      predicate coupled{L}(integer range, integer code, integer pos, struct bit_source s, coder m,
                           integer base, integer known, integer rank) =
        pos <= known && registers_are(range, code, base + pos, m) && bytes_are(s.in, pos, known, base) &&
        probs_are(s.probs, s.probs_count, m, s.path == PATH_DRY ? rank : 0);
    }

    predicate follows{L}(struct range_decoder rc, struct bit_source s, coder m, integer base,
                         integer known, integer rank) =
      coupled(rc.range, rc.code, rc.pos, s, m, base, known, rank);

    // The code has reached m and that value, unless both have gone past the known input.
    predicate reached{L}(struct range_decoder rc, struct bit_source s, coder m, integer value,
                         integer base, integer known, integer rank) =
      rc.pos <= known ? follows(rc, s, m, base, known, rank) && base + rc.pos == Pos(m) && rc.value == value
                      : Pos(m) > base + known;

    axiomatic Ranks {
      lemma rank_raised{L}: Coupling: Probabilities:
        \forall integer range, code, pos, base, known, rank, later, struct bit_source s, coder m;
          (TRIGGER: coupled(range, code, pos, s, m, base, known, rank)) &&
          (rank <= later || s.path != PATH_DRY) ==>
          (TRIGGER: coupled(range, code, pos, s, m, base, known, later));

      lemma coupled_within{L}: Coupling:
        \forall integer range, code, pos, base, known, rank, struct bit_source s, coder m;
          coupled(range, code, pos, s, m, base, known, rank) ==> pos <= known;
    }
*/

#endif
