/* A run: the bytes[at .. at + count - 1] that a digest or a filter is given. */
#ifndef VLZ_DIGEST_RUN_H
#define VLZ_DIGEST_RUN_H

#include <stdbool.h>

#include "core/contract.h"
#include "core/input.h"

/*@ predicate run_readable(uint8_t *bytes, integer at, integer count) =
      at + count <= INPUT_SIZE_MAX && \valid_read(bytes + (at .. at + count - 1));

    predicate run_writable(uint8_t *bytes, integer at, integer count) =
      at + count <= INPUT_SIZE_MAX && \valid(bytes + (at .. at + count - 1));
*/

/* What C can see of either predicate. */
/*@ terminates \true;
    assigns \nothing;
    ensures decides: \result != 0 <==>
      at + count <= INPUT_SIZE_MAX && (count == 0 || bytes != \null);
*/
static inline bool run_holds(const uint8_t *bytes, size_t at, size_t count)
{
    return at <= INPUT_SIZE_MAX && count <= INPUT_SIZE_MAX - at && (count == 0 || bytes != NULL);
}

#endif
