/* Which bytes the finisher's digest takes in. */

/* That header includes this one, once it has defined its struct. */
#include "filter/finisher.h"

#ifndef VLZ_FILTER_MODEL_FINISHER_H
#define VLZ_FILTER_MODEL_FINISHER_H

#include "digest/model/digest.h"

/*@ predicate holds_nothing{L}(struct finisher *f) = f->held[0] == 0 && f->held[1] == 0 && f->held[2] == 0;

    logic integer held_back{L}(struct finisher *f) = f->held[0] + f->held[1] + f->held[2];

    // It has taken in bytes[at .. at + count - 1], as they are afterwards.
    predicate digest_fed{A, B}(struct finisher *f, uint8_t *bytes, integer at, integer count) =
      \let check = \at(f->digest.check, A); \at(f->digest.check, B) == check &&
      \forall message m; digest_of(check, \at(f->digest.crc, A), m) ==>
        digest_of(check, \at(f->digest.crc, B), Extended{B}(m, bytes, at, count));

    predicate digest_is{L}(struct finisher *f, integer check, message m) =
      IsCrc(check) ==> \forall integer i; 0 <= i < CheckSize(check) ==>
        f->digest.value[i] == CheckByte(check, m, i);

    // The same of its last bytes, and the check is ready.
    predicate digest_finished{A, B}(struct finisher *f, integer count) =
      \let check = \at(f->digest.check, A);
      \forall message m; digest_of(check, \at(f->digest.crc, A), m) ==>
        digest_is{B}(f, check, count == 0 ? m : \at(Extended(m, &f->bytes[0], 0, count), B));
*/

#endif
