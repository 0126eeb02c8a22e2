#include "cli/process.h"

#include "cli/input.h"
#include "cli/list.h"
#include "cli/message.h"
#include "cli/override.h"
#include "cli/progress.h"
#include "cli/range.h"
#include "cli/recognize.h"
#include "cli/report.h"
#include "cli/salvage.h"
#include "cli/sandbox.h"
#include "cli/target.h"

enum outcome {
    OUTCOME_FAILED,
    OUTCOME_PARTIAL, /* Its check is of an unknown kind, or trailing data was passed over. */
    OUTCOME_WHOLE
};

static void confine(const struct job *job, const char *directory)
{
    if (job->single_input)
        sandbox_for_one(directory);
}

static void report_status(vlz_status status, struct input *input, const struct output *output)
{
    uint64_t size = output->written;
    const vlz_error error = {.status = status, .offset = size, .written = size, .stored = size};
    report_fault(&error, input, output);
}

static void flush(struct input *input, struct output *output)
{
    if (!output_flush(output))
        report_status(VLZ_ERROR_WRITE, input, output);
}

static void copy(struct input *input, struct output *output, uint64_t limit)
{
    progress_begin(input, NULL, output);
    vlz_status status = input_copy(input, &output->sink, limit);
    flush(input, output);
    progress_end(status == VLZ_END);
    if (status != VLZ_END)
        report_status(status, input, output);
}

static enum outcome decode(const struct job *job, vlz_decoder *decoder, struct input *input,
                           struct output *output)
{
    progress_begin(input, decoder, output);
    vlz_status status = lookahead_decode(job->lookahead, decoder, input, &output->sink);
    bool flushed = output_flush(output);
    progress_end(status == VLZ_END && flushed);
    input_leave_at(input, vlz_decoder_get(decoder, VLZ_INFO_TOTAL_IN) -
                              vlz_decoder_get(decoder, VLZ_INFO_TRAILING_IN));

    if (status != VLZ_END) {
        report_decoding_fault(decoder, input, output);
        return OUTCOME_FAILED;
    }
    if (!flushed) {
        report_status(VLZ_ERROR_WRITE, input, output);
        return OUTCOME_FAILED;
    }
    const bool would_remove = output->is_draft && !job->options->keep;
    return report_unknown_check(decoder, input) || report_trailing(decoder, input, would_remove)
               ? OUTCOME_PARTIAL
               : OUTCOME_WHOLE;
}

static void report_unrecognized(struct input *input)
{
    report_fault(&(vlz_error){.status = VLZ_ERROR_FORMAT}, input, NULL);
}

static void decode_to_file(const struct job *job, struct input *input)
{
    const struct options *options = job->options;
    /* What the file is matters more than what it is called, so that is reported first. */
    if (!recognize(options, input) || recognize_false_lzma(options, input)) {
        report_unrecognized(input);
        return;
    }
    struct target target;
    if (!target_open(&target, input, options))
        return;
    confine(job, target.directory);

    struct output output;
    output_init(&output, target.name, target.draft.fd, !options->no_sparse);
    output.is_draft = true;
    vlz_decoder *own = override_header(options, input);
    enum outcome outcome = decode(job, own != NULL ? own : job->decoder, input, &output);
    vlz_decoder_free(own);
    if (outcome == OUTCOME_FAILED)
        target_abandon(&target);
    else
        target_commit(&target, input, options, options->keep || outcome == OUTCOME_PARTIAL);
}

static void decode_to_stdout(struct job *job, struct input *input)
{
    const struct options *options = job->options;
    struct output *output = &job->standard_output;
    const bool may_copy = options->force && options->to_stdout && options->mode == MODE_DECODE &&
                          !options->has_range && options->salvage == SALVAGE_OFF;
    output->written = 0;
    confine(job, NULL);
    if (may_copy && !recognize_strictly(options, input)) {
        copy(input, output, options->output_limit);
        return;
    }
    if (recognize_false_lzma(options, input)) {
        report_unrecognized(input);
        return;
    }

    vlz_decoder *own = override_header(options, input);
    vlz_decoder *decoder = own != NULL ? own : job->decoder;
    if (options->has_range) {
        range_file(options, decoder, input, output);
        flush(input, output);
    } else if (options->salvage != SALVAGE_OFF) {
        salvage_file(options, decoder, input, output);
        flush(input, output);
    } else {
        (void)decode(job, decoder, input, output);
    }
    vlz_decoder_free(own);
}

static void list(const struct job *job, struct input *input)
{
    confine(job, NULL);
    if (input->source.read_at == NULL || recognize_false_lzma(job->options, input))
        report_unrecognized(input);
    else
        list_file(job->options, input);
}

void process_file(struct job *job, const char *name)
{
    struct input input;
    if (job->options->mode == MODE_LIST)
        list_announce(job->options, name != NULL ? name : "-");
    if (!input_open(&input, name, job->options))
        return;
    if (job->options->mode == MODE_LIST)
        list(job, &input);
    else if (options_write_files(job->options) && !input.is_stdin)
        decode_to_file(job, &input);
    else
        decode_to_stdout(job, &input);
    input_close(&input);
}
