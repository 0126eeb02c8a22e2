/* The decoder's invariant, and its verdict. */
#include "decoder/state.h"

uint64_t vlz_decoder_offset(const vlz_decoder *d)
{
    return d->container.offset + d->sizes.compressed;
}

void vlz_decoder_fail(vlz_decoder *d, struct fault fault)
{
    d->error.offset = fault.offset;
    d->error.stream = d->container.stream;
    d->error.block = d->container.block;
    d->error.stored = fault.stored;
    d->error.computed = fault.computed;
    d->verdict = fault.status;
    d->phase = PHASE_ENDING;
}

void vlz_decoder_conclude(vlz_decoder *d)
{
    d->error.status = d->verdict == VLZ_END ? VLZ_OK : d->verdict;
    d->error.written = d->total_out;
    d->run.size = 0;
    d->ready.size = 0;
    d->phase = PHASE_DONE;
}
