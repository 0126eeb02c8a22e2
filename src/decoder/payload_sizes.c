#include "decoder/payload_sizes.h"

/*@ terminates \true;
    assigns \nothing;
    ensures clipped: \result == \min(most, size_left(count, size));
*/
static size_t clip(uint64_t count, uint64_t size, size_t most)
{
    const uint64_t bound = size < VLI_MAX ? size : VLI_MAX;
    const uint64_t left = count < bound ? bound - count : 0;
    return left < most ? (size_t)left : most;
}

size_t vlz_sizes_input(struct payload_sizes t, size_t available)
{
    return clip(t.compressed, t.compressed_size, available);
}

size_t vlz_sizes_output(struct payload_sizes t, size_t count)
{
    return clip(t.decoded, t.decoded_size, count);
}

struct fault vlz_sizes_judge(struct payload_sizes t)
{
    if (t.compressed_size != VLZ_UNKNOWN && t.compressed != t.compressed_size)
        return fault_values(VLZ_ERROR_COMPRESSED_UNDERRUN, 0, t.compressed_size, t.compressed);
    if (t.decoded_size != VLZ_UNKNOWN && t.decoded != t.decoded_size)
        return fault_values(VLZ_ERROR_DECODED_UNDERRUN, 0, t.decoded_size, t.decoded);
    return fault_none();
}
