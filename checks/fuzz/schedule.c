/* Any sequence of calls, against the plain one, and that against liblzma. */
#include "fuzz/harness.h"

enum {
    STEPS = 8,
    STEP_SIZE = 3,
    SHAPE_SIZE = 4
};

const size_t fuzz_prefix_size = RAW_CHOICES_SIZE + SHAPE_SIZE + STEPS * STEP_SIZE;

/* Every small size, and a few large ones. */
static size_t buffer_size(uint8_t code)
{
    return code < 192 ? code % 96 : (size_t)(code - 191) * (code - 191) * 3;
}

void fuzz_one(const uint8_t *prefix, struct hunt_case *c)
{
    const uint8_t *shape = prefix + RAW_CHOICES_SIZE;
    if (shape[0] & 1)
        choose_raw_settings(prefix, c);
    c->settings[SETTING_IGNORE_CHECK] = (shape[0] & 2) != 0;
    compare_targets(c);

    case_clear_schedule(c);
    c->settings[SETTING_SYSTEM_ALLOCATOR] = shape[0] >= 240;
    c->settings[SETTING_FAIL_ALLOCATION] = shape[1] < 32 ? shape[1] : 0;
    if (shape[2] >= 192)
        c->settings[SETTING_OUTPUT_LIMIT] = buffer_size((uint8_t)(shape[2] * 4));
    else if (shape[2] >= 160)
        c->settings[SETTING_MEMORY_LIMIT] = (shape[2] - 159U) * 8192;

    const size_t loop = shape[3] % STEPS + 1;
    for (size_t i = 0; i < STEPS; i++) {
        const uint8_t *step = shape + SHAPE_SIZE + i * STEP_SIZE;
        const size_t least = i == STEPS - 1; /* The last step lets the decoder make progress. */
        const unsigned rare = STEP_FINISH | STEP_RESET;
        unsigned flags = step[2] % (2U * STEP_RESET);
        if (step[2] < 192 || i >= STEPS - loop)
            flags &= ~rare;
        case_add_step(c, least + buffer_size(step[0]), least + buffer_size(step[1]), flags);
    }
    c->loop = loop;
    compare_schedules(c);
}
