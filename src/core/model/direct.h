/* Direct bits. */
#ifndef VLZ_CORE_MODEL_DIRECT_H
#define VLZ_CORE_MODEL_DIRECT_H

#include "core/model/bit.h"

/*@ // A division may leave a byte for the next normalisation that the definition has taken.
    predicate direct_bits_decoded{L}(struct range_decoder after, struct range_decoder rc,
                                     struct bit_source s, integer bits) =
      \forall coder m, integer base, known, rank;
        coupled(rc.range, rc.code, rc.pos, s, m, base, known, rank) ==>
        (after.pos <= known
          ? follows(after, s, AfterDirectBits(bits, m), base, known, rank) && after.value == DirectBits(bits, m)
          : NormalPos(AfterDirectBits(bits, m)) > base + known);
*/

#endif
