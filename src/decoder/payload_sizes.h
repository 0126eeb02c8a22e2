/* Counts a payload's bytes, and holds it to its declared sizes. The verdict does not depend on how
 * the bytes were split. Any state is well formed. */
#ifndef VLZ_DECODER_PAYLOAD_SIZES_H
#define VLZ_DECODER_PAYLOAD_SIZES_H

#include "format/fault.h"
#include "format/vli.h"

#ifdef __FRAMAC__
#include "decoder/model/sizes.h"
#endif

struct payload_sizes {
    uint64_t compressed; /* So far. */
    uint64_t decoded;
    uint64_t compressed_size; /* As declared, or VLZ_UNKNOWN. */
    uint64_t decoded_size;
};

/* With no declared size, the format's own bound applies. */
/*@ logic integer size_left(integer count, integer size) =
      count < \min(size, VLI_MAX) ? \min(size, VLI_MAX) - count : 0;
*/

/*@ terminates \true;
    assigns \nothing;
    ensures clipped: \result == \min(most, size_left(count, size));
*/
static inline size_t sizes_clip(uint64_t count, uint64_t size, size_t most)
{
    const uint64_t bound = size < VLI_MAX ? size : VLI_MAX;
    const uint64_t left = count < bound ? bound - count : 0;
    return left < most ? (size_t)left : most;
}

/* How many of the available bytes the codec may be given. */
/*@ terminates \true;
    assigns \nothing;
    ensures clipped: \result == \min(available, size_left(t.compressed, t.compressed_size));
*/
static inline size_t vlz_sizes_input(struct payload_sizes t, size_t available)
{
    return sizes_clip(t.compressed, t.compressed_size, available);
}

/* How many of that many decoded bytes are within the declared size. */
/*@ terminates \true;
    assigns \nothing;
    ensures clipped: \result == \min(count, size_left(t.decoded, t.decoded_size));
*/
static inline size_t vlz_sizes_output(struct payload_sizes t, size_t count)
{
    return sizes_clip(t.decoded, t.decoded_size, count);
}

/* Whether a payload that has ended has its declared sizes. The fault's offset is 0. */
/*@ terminates \true;
    assigns \nothing;
    ensures model:
      \result.status == sizes_verdict(t.compressed, t.decoded, t.compressed_size, t.decoded_size);
    ensures model: \result.status == VLZ_ERROR_COMPRESSED_UNDERRUN ==> \result.offset == 0 &&
      \result.stored == t.compressed_size && \result.computed == t.compressed;
    ensures model: \result.status == VLZ_ERROR_DECODED_UNDERRUN ==> \result.offset == 0 &&
      \result.stored == t.decoded_size && \result.computed == t.decoded;
*/
struct fault vlz_sizes_judge(struct payload_sizes t);

#endif
