/* Reads the layout of an undamaged input. */
#ifndef VLZ_SEEK_LAYOUT_READ_H
#define VLZ_SEEK_LAYOUT_READ_H

#include "seek/layout.h"

/* vlz_layout_read. With doubts_trailers, .lz is also measured where vlz_walk_is_in_doubt says so. */
vlz_status vlz_layout_load(vlz_decoder *decoder, const vlz_source *source, bool doubts_trailers,
                           vlz_layout **layout);

#endif
