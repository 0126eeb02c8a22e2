/* What is assumed of SHA-256, which has no definition: its state depends only on the message. */

/* That header includes this one, once it has defined its struct. */
#include "digest/sha256.h"

#ifndef VLZ_DIGEST_MODEL_SHA256_H
#define VLZ_DIGEST_MODEL_SHA256_H

#include "digest/model/digest.h"

/*@ axiomatic Sha256Cells {
      logic integer Sha256Length(message m);
      logic integer Sha256Cell(message m, integer i);
    }

    predicate sha256_of{L}(struct sha256 *s, message m) =
      s->length == Sha256Length(m) && (\forall integer i; 0 <= i < 8 ==> s->state[i] == Sha256Cell(m, i)) &&
      \forall integer i;
      0 <= i < SHA256_BLOCK && i < s->length % SHA256_BLOCK ==> s->block[i] == Sha256Cell(m, 8 + i);

    predicate sha256_fed{A, B}(struct sha256 *s, uint8_t *bytes, integer at, integer count) =
      \forall message m; Sha256Length(m) == \at(s->length, A) && sha256_of{A}(s, m) &&
        \separated(s, bytes + (at .. at + count - 1)) ==> sha256_of{B}(s, Extended{A}(m, bytes, at, count));

    logic Hash hash_of{L}(uint32_t *w) = Words(w[0], w[1], w[2], w[3], w[4], w[5], w[6], w[7]);
*/

#endif
