/* What the trusted calls of blocks.h report of the driver and of the system's allocator. */
#ifndef VLZ_DECODER_MODEL_HOST_H
#define VLZ_DECODER_MODEL_HOST_H

#include "decoder/driver.h"

/*@ axiomatic Host {
      // The driver holds no work and no memory that it could give up.
      predicate is_reclaimed(struct scheduler *scheduler, integer used);

      // The system refuses the decoder that is asked for in that epoch.
      predicate is_exhausted(integer epoch);
    }

    predicate driver_reclaimed{L}(struct decoder_driver *d) = is_reclaimed(d->scheduler, d->memory.used);
*/

#endif
