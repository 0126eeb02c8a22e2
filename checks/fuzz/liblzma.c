/* libvlz-lzma against liblzma, call by call: any decoder, flags and limit, on a file or on a stream
 * from inside it. */
#include "fuzz/harness.h"
#include "hunt/container_walk.h"
#include "hunt/lockstep.h"
#include "hunt/mutate.h"
#include "hunt/schedules.h"

const size_t fuzz_prefix_size = 4;

void fuzz_one(const uint8_t *prefix, struct hunt_case *c)
{
    struct prng random = {hash_bytes(prefix, fuzz_prefix_size)};
    struct hunt_case raw;
    if (prng_one_in(&random, 3) && extract_payload(c, 0, &raw)) {
        case_free(c);
        *c = raw;
        if (prng_one_in(&random, 3))
            mutate_raw_settings(c, &random);
    }
    /* Calls of one byte make the output dear. */
    struct run_limits limits = fuzz_limits;
    limits.output_cap /= 5;
    struct outcome outcome;
    run_plainly(&target_vlz, c, c->data.size, limits, &outcome);
    case_clear_schedule(c);
    add_random_decoder(c, outcome.output.size, false, &random);
    outcome_free(&outcome);

    const char *listed;
    abort_in("vlz-lzma", lockstep_compare(c, limits, &listed), c);
    if (c->settings[SETTING_FAIL_ALLOCATION] > 0) {
        run_case(&target_vlz_lzma, c, limits, &outcome);
        abort_in("vlz-lzma", outcome.violation, c);
        outcome_free(&outcome);
    }
}
