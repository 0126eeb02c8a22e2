/* Getting data back from a damaged input. Part of vlz.h: include that. */
#ifndef VLZ_SALVAGE_H
#define VLZ_SALVAGE_H

#include "source.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum vlz_extent_kind {
    VLZ_EXTENT_VERIFIED = 1,   /* Decoded, its check holds, and it is this input's own. */
    VLZ_EXTENT_UNVERIFIED = 2, /* Decoded, but not known to be that. */
    VLZ_EXTENT_LOST = 3,       /* Data that could not be decoded. */
    VLZ_EXTENT_FRAMING = 4 /* No data: damaged framing, or trailing data if there is no cause. */
} vlz_extent_kind;

/* A range of the output. The library owns it, and later releases may append members. */
typedef struct vlz_extent {
    vlz_extent_kind kind;
    uint64_t output_offset;
    uint64_t output_size;  /* Bytes written for it: for what is lost, the zeros, if any. */
    uint64_t decoded_size; /* Its size in the original data. VLZ_UNKNOWN only for what is lost. */
    uint64_t input_offset;
    uint64_t input_size;
    vlz_status cause; /* The damage, or VLZ_OK where there is none. */
} vlz_extent;

/* Called in order, after the extent's bytes are written. Skip extents of a kind you do not know. */
typedef void vlz_extent_function(void *opaque, const vlz_extent *extent);

/* A flag: write zeros for what is lost, where its size is known, so the rest keeps its offsets. */
#define VLZ_SALVAGE_ZERO 1U

/* Resets the decoder, then decodes all that it can of an .xz, .lz or .lzma source into the sink,
 * going on after damage at the next block, stream or member. It takes time linear in the input and
 * the output. report may be NULL.
 *
 * A source that is only cut short gives just the bytes that vlz_decode_source gives.
 *
 * Returns VLZ_END if nothing is damaged; otherwise the first fault, which vlz_decoder_error
 * describes. A block that lacks memory is lost like a damaged one, and that fault is returned ahead
 * of any damage. Only a failed read, a failed write or the output limit stops it early, and then
 * that is returned. */
VLZ_API vlz_status vlz_salvage(vlz_decoder *decoder, const vlz_source *source, const vlz_sink *sink,
                               unsigned flags, vlz_extent_function *report, void *opaque);

/* After decoding the source has failed: 1 if a block, stream or member seems to lie past the fault,
 * so that vlz_salvage would return more. It decodes nothing, reads a bounded amount, and leaves the
 * decoder's error alone. A source without read_at is not read, and judged by the fault alone. */
VLZ_API int vlz_salvage_may_help(const vlz_decoder *decoder, const vlz_source *source);

#ifdef __cplusplus
}
#endif

#endif
