/* Reads liblzma's descriptions of raw data and of a block. */
#ifndef VLZ_LIBLZMA_CHAIN_H
#define VLZ_LIBLZMA_CHAIN_H

#include "liblzma/filter_options.h"

/* All but ret means nothing unless that is LZMA_OK. */
struct described {
    lzma_ret ret;
    struct payload payload;
    const uint8_t *preset;
    size_t preset_size;
};

/*@ predicate described_ok(struct described d) =
      d.ret == LZMA_OK ==> payload_ok(d.payload) && d.payload.check <= CHECK_ID_MAX &&
        preset_given(d.preset, d.preset_size);
*/

/*@ requires given: chain_given(filters);
    terminates \true;
    assigns \nothing;
    ensures usable: described_ok(\result);
*/
struct described vlz_describe_chain(const lzma_filter *filters);

/*@ requires given: block == \null || \valid_read(block) && chain_given(block->filters);
    terminates \true;
    assigns \nothing;
    ensures usable: described_ok(\result);
    ensures exists: \result.ret == LZMA_OK ==> block != \null;
*/
struct described vlz_describe_block(const lzma_block *block);

#endif
