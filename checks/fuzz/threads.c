/* vlz_decode_source with threads forced on, piped and seekable, against one thread. */
#include "fuzz/harness.h"
#include "hunt/schedules.h"

const size_t fuzz_prefix_size = 4;

void fuzz_one(const uint8_t *prefix, struct hunt_case *c)
{
    struct prng random = {hash_bytes(prefix + 1, fuzz_prefix_size - 1)};
    c->settings[SETTING_IGNORE_CHECK] = prefix[0] & 1;
    c->settings[SETTING_SINGLE_STREAM] = prefix[0] >= 224;
    case_clear_schedule(c);
    add_random_threads(c, &random);
    compare_schedules(c);
}
