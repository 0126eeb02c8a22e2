/* Decodes a part of an input and drops the bytes, to learn whether a reading of it is right. */
#ifndef CLI_TRIAL_H
#define CLI_TRIAL_H

#include "cli/input.h"
#include "cli/lzma_settings.h"

/* Other data fails within a few dozen symbols, so this much is proof enough. */
#define TRIAL_INPUT (4 * KIB)
#define TRIAL_OUTPUT (256 * KIB)

/* One stream. Of a pipe, only the head can be read. */
struct trial {
    vlz_format format;
    struct lzma_settings lzma; /* For VLZ_FORMAT_RAW_LZMA1. */
    uint64_t offset;
    uint64_t input_limit; /* From the offset on. */
    uint64_t output_limit;
    bool undoes_crlf; /* Reads each CR LF as LF. */
};

struct trial_result {
    vlz_status status; /* VLZ_OK if it met no fault before a limit. */
    uint64_t consumed;
    uint64_t decoded;
    bool ends_input; /* The stream has ended, and nothing follows it. */
};

/* A decoder for any number of trials. The memory limit may be VLZ_UNLIMITED. */
vlz_decoder *trial_new_decoder(uint64_t memory_limit);

struct trial_result trial_run(vlz_decoder *decoder, struct input *input, const struct trial *trial);

/* Whether it met no fault. */
bool trial_passed(struct trial_result result);

#endif
