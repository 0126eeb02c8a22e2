/* The memory that liblzma reports for a payload, and holds its callers' limits against. */
#ifndef VLZ_DECODER_ESTIMATE_H
#define VLZ_DECODER_ESTIMATE_H

#include "block/payload.h"

#ifdef __FRAMAC__
#include "decoder/model/estimate.h"
#endif

/* What it reports before the first header. */
#define ESTIMATE_IDLE 32768

/*@ terminates \true;
    assigns \nothing;
    ensures model: \result == liblzma_memory(payload.is_lzma2, payload.dictionary_size,
      payload.chain.count, payload.chain.filters[0].id, payload.chain.filters[1].id,
      payload.chain.filters[2].id);
*/
uint64_t vlz_estimate_memory(struct payload payload);

#endif
