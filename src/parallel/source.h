/* The loop from a source to a sink. */
#ifndef VLZ_PARALLEL_SOURCE_H
#define VLZ_PARALLEL_SOURCE_H

#include "parallel/engine.h"

/* Whether vlz_null_sink made it. */
bool vlz_sink_is_null(const vlz_sink *sink);

/* vlz_decode_source, from where the decoder is, and within those bounds. */
vlz_status vlz_decode_bounded(vlz_decoder *d, const vlz_source *source, struct engine_bounds bounds,
                              const vlz_sink *sink);

#endif
