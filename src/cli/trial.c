#include "cli/trial.h"

#include "cli/allocate.h"

struct reading {
    struct input *input;
    const struct trial *trial;
    uint64_t count; /* Of the input's bytes that have been read. */
};

static size_t undo_crlf(struct input *input, uint64_t end, uint8_t *bytes, size_t size)
{
    uint8_t after = 0;
    size_t kept = 0;
    (void)input_reread(input, end, &after, 1);
    for (size_t at = 0; at < size; at++)
        if (bytes[at] != '\r' || (at + 1 < size ? bytes[at + 1] : after) != '\n')
            bytes[kept++] = bytes[at];
    return kept;
}

/* The limit is a read that fails. Small reads keep a trial cheap if it fails at once. */
static int64_t read_part(void *opaque, uint8_t *bytes, size_t size)
{
    struct reading *reading = opaque;
    const struct trial *trial = reading->trial;
    size_t kept = 0;
    while (kept == 0) {
        if (reading->count >= trial->input_limit)
            return -1;
        const int64_t count = input_reread(reading->input, trial->offset + reading->count, bytes,
                                           size < TRIAL_INPUT ? size : TRIAL_INPUT);
        if (count <= 0)
            return count;
        reading->count += (uint64_t)count;
        kept = (size_t)count;
        if (trial->undoes_crlf)
            kept = undo_crlf(reading->input, trial->offset + reading->count, bytes, kept);
    }
    return (int64_t)kept;
}

vlz_decoder *trial_new_decoder(uint64_t memory_limit)
{
    vlz_decoder *decoder = vlz_decoder_new(NULL);
    if (decoder == NULL)
        out_of_memory();
    (void)vlz_decoder_set(decoder, VLZ_OPTION_SINGLE_STREAM, 1);
    (void)vlz_decoder_set(decoder, VLZ_OPTION_MEMORY_LIMIT, memory_limit);
    return decoder;
}

struct trial_result trial_run(vlz_decoder *decoder, struct input *input, const struct trial *trial)
{
    /* A memory limit is held against the dictionary, of which a trial can use only so much. */
    struct lzma_settings lzma = trial->lzma;
    if (lzma.dictionary > trial->output_limit)
        lzma.dictionary = (uint32_t)trial->output_limit + 1;
    vlz_decoder_reset(decoder);
    (void)vlz_decoder_set(decoder, VLZ_OPTION_FORMAT, trial->format);
    (void)vlz_decoder_set(decoder, VLZ_OPTION_OUTPUT_LIMIT, trial->output_limit);
    if (lzma_settings_apply(&lzma, decoder) != VLZ_OK)
        return (struct trial_result){.status = VLZ_ERROR_FORMAT};

    struct reading reading = {input, trial, 0};
    const vlz_sink sink = vlz_null_sink(NULL);
    struct trial_result result = {
        .status = vlz_decode_source(decoder, &(vlz_source){.read = read_part, .opaque = &reading},
                                    &sink)};
    result.consumed = vlz_decoder_get(decoder, VLZ_INFO_TOTAL_IN);
    result.decoded = vlz_decoder_get(decoder, VLZ_INFO_TOTAL_OUT);
    uint8_t next;
    result.ends_input = result.status == VLZ_END &&
                        input_reread(input, trial->offset + result.consumed, &next, 1) == 0;
    if (result.status == VLZ_ERROR_READ || result.status == VLZ_ERROR_OUTPUT_LIMIT)
        result.status = VLZ_OK;
    return result;
}

bool trial_passed(struct trial_result result)
{
    return result.status <= VLZ_END;
}
