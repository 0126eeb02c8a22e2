#include "decoder/payload_sizes.h"

struct fault vlz_sizes_judge(struct payload_sizes t)
{
    if (t.compressed_size != VLZ_UNKNOWN && t.compressed != t.compressed_size)
        return fault_values(VLZ_ERROR_COMPRESSED_UNDERRUN, 0, t.compressed_size, t.compressed);
    if (t.decoded_size != VLZ_UNKNOWN && t.decoded != t.decoded_size)
        return fault_values(VLZ_ERROR_DECODED_UNDERRUN, 0, t.decoded_size, t.decoded);
    return fault_none();
}
