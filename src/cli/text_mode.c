#include "cli/text_mode.h"

#include <string.h>

#include "cli/trial.h"

/* In compressed data, one LF in 256 follows a CR. */
#define CONVINCING_LINES 6

/* How many LF the head has, or 0 if one of them follows no CR. */
static size_t count_crlf(const struct input *input)
{
    size_t count = 0;
    for (size_t at = 0; at < input->head_size; at++) {
        if (input->head[at] != '\n')
            continue;
        if (at == 0 || input->head[at - 1] != '\r')
            return 0;
        count++;
    }
    return count;
}

bool text_mode_advise(struct advice *advice, struct input *input)
{
    /* A fault is not held back for more of a pipe, unless what has come shows the cause. */
    const bool may_be = input->source.read_at != NULL || count_crlf(input) > 0;
    const size_t lines = may_be && input_peek(input, INPUT_HEAD_SIZE) ? count_crlf(input) : 0;
    if (lines == 0)
        return false;

    vlz_decoder *decoder = trial_new_decoder(input->options->memory_limit);
    struct trial trial = {.input_limit = INPUT_HEAD_SIZE, .output_limit = 64 * TRIAL_OUTPUT};
    const struct trial_result as_it_is = trial_run(decoder, input, &trial);
    trial.undoes_crlf = true;
    const bool is_undone = trial_passed(trial_run(decoder, input, &trial));
    vlz_decoder_free(decoder);
    if (trial_passed(as_it_is) ||
        (!is_undone && (lines < CONVINCING_LINES || as_it_is.status == VLZ_ERROR_FORMAT)))
        return false;

    advice_add(advice, "a transfer in text mode has made each LF a CR LF; transfer it again as "
                       "binary");
    if (!is_undone)
        return true;
    advice_add(advice, ", or try perl -pe 's/\\r\\n/\\n/'");
    if (!input->is_stdin) {
        advice_add(advice, " < ");
        advice_add_name(advice, input->name, strlen(input->name));
    }
    advice_add(advice, " | vlzcat");
    return true;
}
