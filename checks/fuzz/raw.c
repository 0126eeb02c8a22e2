/* Raw LZMA1 and LZMA2 with any settings and filters, against liblzma. */
#include "fuzz/harness.h"

const size_t fuzz_prefix_size = RAW_CHOICES_SIZE;

void fuzz_one(const uint8_t *prefix, struct hunt_case *c)
{
    choose_raw_settings(prefix, c);
    compare_targets(c);
}
