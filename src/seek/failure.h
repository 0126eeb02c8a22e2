/* How random access and salvage fail. */
#ifndef VLZ_SEEK_FAILURE_H
#define VLZ_SEEK_FAILURE_H

#include "decoder/internal.h"

/* Whether the fault is the input's, and not the caller's or the machine's. */
static inline bool is_damage(vlz_status status)
{
    return status >= VLZ_ERROR_FORMAT;
}

/* Resets the decoder, and makes the fault its error. Returns the status. */
static inline vlz_status fail_with(vlz_decoder *decoder, struct fault fault)
{
    vlz_decoder_reset(decoder);
    return vlz_decoder_stop(decoder, fault);
}

#endif
