/* liblzma's types and numbers, and the buffers of one call. */
#ifndef VLZ_LIBLZMA_TYPES_H
#define VLZ_LIBLZMA_TYPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LZMA_MANUAL_HEADERS
#include <lzma.h>

#include "decoder/internal.h"

/* Either may be NULL where its size is 0. */
struct buffers {
    const uint8_t *in;
    size_t in_size;
    uint8_t *out;
    size_t out_size;
    bool finish;
};

/*@ predicate buffers_ok(struct buffers b) =
      \object_pointer(b.in) && outside_codec(\base_addr(b.in)) &&
      \valid_read(b.in + (0 .. b.in_size - 1)) &&
      \object_pointer(b.out) && outside_codec(\base_addr(b.out)) &&
      \valid(b.out + (0 .. b.out_size - 1));
*/

/* What a decoder did with them. */
struct transfer {
    vlz_status status;
    size_t consumed;
    size_t produced;
};

#endif
