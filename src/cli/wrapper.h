/* Finds LZMA behind the small headers that firmware, installers and games put before it. Each
 * layout is put to the test by decoding a little. */
#ifndef CLI_WRAPPER_H
#define CLI_WRAPPER_H

#include "cli/trial.h"

struct wrapper_layout;

/* A reading of the input that decodes. */
struct wrapper {
    const struct wrapper_layout *layout;
    size_t start; /* Of its header. */
    struct trial trial;
    struct trial_result result;
    uint32_t stated_dictionary; /* If that is too small, and the trial has a larger one; or 0. */
    uint64_t most_size; /* If the size was found by decoding, the largest that fits; or 0. */
};

/* Looks for a header within the first 64 KiB. Returns false if none fits. */
bool wrapper_find(struct input *input, struct wrapper *found);

/* Whether it is .lzma from the first byte on. */
bool wrapper_is_plain(const struct wrapper *wrapper);

/* After a match of .lzma has reached too far: whether a larger dictionary decodes past the fault. */
bool wrapper_find_dictionary(struct input *input, const vlz_error *fault, struct wrapper *found);

#endif
