/* The public calls on a whole source, which choose between one thread and several. */
#ifndef VLZ_PARALLEL_SOURCE_H
#define VLZ_PARALLEL_SOURCE_H

#include "source/reading.h"

/* vlz_decode_source, from where the decoder is, and within those bounds. */
vlz_status vlz_decode_bounded(vlz_decoder *d, const vlz_source *source,
                              struct reading_bounds bounds, const vlz_sink *sink);

#endif
