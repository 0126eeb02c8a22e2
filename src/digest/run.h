/* A run: the bytes[at .. at + count - 1] that a digest or a filter is given. */
#ifndef VLZ_DIGEST_RUN_H
#define VLZ_DIGEST_RUN_H

#include <stdbool.h>

#include "core/input.h"

#ifdef __FRAMAC__
#include "digest/model/digest.h"
#endif

/*@ predicate run_readable(uint8_t *bytes, integer at, integer count) =
      at + count <= INPUT_SIZE_MAX && \valid_read(bytes + (at .. at + count - 1));

    predicate run_writable(uint8_t *bytes, integer at, integer count) =
      at + count <= INPUT_SIZE_MAX && \valid(bytes + (at .. at + count - 1)) &&
      \initialized(bytes + (at .. at + count - 1));
*/

#endif
