/* Decodes some blocks of an input as if they were a whole one. So threads, and each test of the
 * blocks against their index, come from vlz_decode_source as they are. */
#ifndef VLZ_STREAM_SEEK_EXCERPT_H
#define VLZ_STREAM_SEEK_EXCERPT_H

#include "stream/seek/layout.h"

/* Decodes the blocks from `first` up to `end` - 1. An error names its place in the real input. */
vlz_status vlz_excerpt_decode(const vlz_layout *layout, uint64_t first, uint64_t end,
                              const vlz_sink *sink);

#endif
