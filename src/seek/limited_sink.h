/* The caller's sink, held to the output limit. Ranges and salvage decode bytes that never reach the
 * caller, so they take that limit over from the decoder. */
#ifndef VLZ_SEEK_LIMITED_SINK_H
#define VLZ_SEEK_LIMITED_SINK_H

#include "decoder/internal.h"

struct limited_sink {
    vlz_decoder *decoder;
    vlz_sink sink;
    uint64_t limit;
    uint64_t written;
    vlz_status status; /* VLZ_OK, or why it takes no more. */
};

/* Sets the decoder's output limit in any phase, and returns the one before. */
uint64_t vlz_swap_output_limit(vlz_decoder *decoder, uint64_t limit);

/* Resets the decoder, and lifts its limit. Returns false if an argument is unusable. */
bool vlz_sink_open(struct limited_sink *out, vlz_decoder *decoder, const vlz_source *source,
                   const vlz_sink *sink);

/* Returns false once it takes no more. */
bool vlz_sink_write(struct limited_sink *out, const uint8_t *bytes, size_t size);

/* Puts the limit back, and gives the decoder the count of bytes written and that error, unless the
 * sink has failed. A status of VLZ_OK means success. Returns the verdict. */
vlz_status vlz_sink_close(struct limited_sink *out, vlz_error error);

#endif
