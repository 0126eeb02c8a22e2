/* .lz files, against liblzma. */
#include "fuzz/harness.h"

const size_t fuzz_prefix_size = 0;

void fuzz_one(const uint8_t *prefix, struct hunt_case *c)
{
    (void)prefix;
    fuzz_format(c, VLZ_FORMAT_LZIP);
}
