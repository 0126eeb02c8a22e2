/* The memory that liblzma reports for a payload, and holds its callers' limits against. */
#ifndef VLZ_DECODER_ESTIMATE_H
#define VLZ_DECODER_ESTIMATE_H

#include "format/payload.h"

/* What it reports before the first header. */
#define ESTIMATE_IDLE 32768

/*@ terminates \true;
    assigns \nothing;
*/
uint64_t vlz_estimate_memory(struct payload payload);

#endif
