/* When a digest has been fed a message. */

/* That header includes this one, once it has defined its struct. */
#include "digest/digest.h"

#ifndef VLZ_DIGEST_MODEL_CHECK_H
#define VLZ_DIGEST_MODEL_CHECK_H

/*@ predicate digest_holds{L}(struct digest *d, message m) =
      digest_of(d->check, d->crc, m) && (d->check == CheckSha256 ==> sha256_of(&d->sha256, m));

    predicate digest_fed{A, B}(struct digest *d, uint8_t *bytes, integer at, integer count) =
      \forall message m; \at(digest_of(d->check, d->crc, m) && digest_holds(d, m), A) &&
        \separated(d, bytes + (at .. at + count - 1)) ==>
        digest_holds{B}(d, Extended{A}(m, bytes, at, count));

    predicate sha256_finished{A, B}(struct digest *d) =
      \forall message m;
      \at(digest_of(d->check, d->crc, m) && d->check == CheckSha256 && digest_holds(d, m), A) ==>
        \forall integer i; 0 <= i < SHA256_SIZE ==> \at(d->value[i], B) == CheckByte(CheckSha256, m, i);
*/

#endif
