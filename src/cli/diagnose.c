#include "cli/diagnose.h"

#include <inttypes.h>

#include "cli/identify.h"
#include "cli/split.h"
#include "cli/text_mode.h"
#include "cli/wrapper_advice.h"

/* A failed download is told by its start, and a tar archive by its first block. */
#define IDENTIFIED_SIZE 512

static bool add_verdict(struct advice *advice, const char *verdict)
{
    if (verdict != NULL)
        advice_add(advice, "%s", verdict);
    return verdict != NULL;
}

void diagnose_unrecognized(struct advice *advice, struct input *input)
{
    (void)input_peek(input, INPUT_HEAD_SIZE);
    if (add_verdict(advice, identify_by_magic(input->head, input->head_size)))
        return;
    const char *by_content = identify_by_content(
        input->head, input->head_size < IDENTIFIED_SIZE ? input->head_size : IDENTIFIED_SIZE);
    const vlz_format format = vlz_detect(input->head, input->head_size);
    const char *own = input->options->format != VLZ_FORMAT_AUTO ? identify_own(format) : NULL;
    /* A wrapper can pass for .lzma, so that is only said once it has decoded. */
    if (format != VLZ_FORMAT_LZMA && add_verdict(advice, own))
        return;
    struct wrapper wrapper;
    if (wrapper_find(input, &wrapper))
        wrapper_advise(advice, &wrapper, input);
    else if (!add_verdict(advice, by_content) && !split_advise(advice, input, false) &&
             !add_verdict(advice, own))
        advice_add(advice, "no .xz, .lzma or .lz header at offset %" PRIu64, input->skipped);
}

bool diagnose_impostor(const vlz_decoder *decoder, struct input *input)
{
    return vlz_decoder_get(decoder, VLZ_INFO_FORMAT) == VLZ_FORMAT_LZMA &&
           input_peek(input, IDENTIFIED_SIZE) &&
           identify_by_magic(input->head, input->head_size) != NULL;
}

bool diagnose_fault(struct advice *advice, const vlz_error *fault, struct input *input)
{
    if (input->options->raw || input->is_overridden)
        return false;
    if (text_mode_advise(advice, input))
        return true;
    /* Of the formats that have headers, only .lzma gives its first stream no number. */
    struct wrapper wrapper;
    if (fault->status != VLZ_ERROR_DISTANCE || fault->stream != 0 ||
        !wrapper_find_dictionary(input, fault, &wrapper))
        return false;
    wrapper_advise(advice, &wrapper, input);
    return true;
}
