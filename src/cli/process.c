#include "cli/process.h"

#include "cli/input.h"
#include "cli/list.h"
#include "cli/message.h"
#include "cli/progress.h"
#include "cli/range.h"
#include "cli/recognize.h"
#include "cli/report.h"
#include "cli/salvage.h"
#include "cli/sandbox.h"
#include "cli/target.h"

enum outcome {
    OUTCOME_FAILED,
    OUTCOME_UNVERIFIED, /* Decoded, but its check is of an unknown kind. */
    OUTCOME_VERIFIED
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

static enum outcome decode(const struct job *job, struct input *input, struct output *output)
{
    progress_begin(input, job->decoder, output);
    vlz_status status = lookahead_decode(job->lookahead, job->decoder, input, &output->sink);
    bool flushed = output_flush(output);
    progress_end(status == VLZ_END && flushed);
    input_leave_at(input, vlz_decoder_get(job->decoder, VLZ_INFO_TOTAL_IN) -
                              vlz_decoder_get(job->decoder, VLZ_INFO_TRAILING_IN));

    if (status != VLZ_END) {
        report_decoding_fault(job->decoder, input, output);
        return OUTCOME_FAILED;
    }
    if (!flushed) {
        report_status(VLZ_ERROR_WRITE, input, output);
        return OUTCOME_FAILED;
    }
    return report_unknown_check(job->decoder, input) ? OUTCOME_UNVERIFIED : OUTCOME_VERIFIED;
}

static void decode_to_file(const struct job *job, struct input *input)
{
    const struct options *options = job->options;
    /* What the file is matters more than what it is called, so that is reported first. */
    if (!recognize(options, input)) {
        report_fault(&(vlz_error){.status = VLZ_ERROR_FORMAT}, input, NULL);
        return;
    }
    struct target target;
    if (!target_open(&target, input, options))
        return;
    confine(job, target.directory);

    struct output output;
    output_init(&output, target.name, target.draft.fd, !options->no_sparse);
    output.is_draft = true;
    enum outcome outcome = decode(job, input, &output);
    if (outcome == OUTCOME_FAILED)
        target_abandon(&target);
    else
        target_commit(&target, input, options, options->keep || outcome == OUTCOME_UNVERIFIED);
}

static void decode_to_stdout(struct job *job, struct input *input)
{
    const struct options *options = job->options;
    struct output *output = &job->standard_output;
    bool may_copy = options->force && options->to_stdout && options->mode == MODE_DECODE;
    output->written = 0;
    confine(job, NULL);

    if (options->has_range) {
        range_file(options, job->decoder, input, output);
        flush(input, output);
    } else if (options->salvage != SALVAGE_OFF) {
        salvage_file(options, job->decoder, input, output);
        flush(input, output);
    } else if (may_copy && !recognize_strictly(options, input)) {
        copy(input, output, options->output_limit);
    } else {
        (void)decode(job, input, output);
    }
}

static void list(const struct job *job, struct input *input)
{
    confine(job, NULL);
    if (input->source.read_at == NULL)
        report_fault(&(vlz_error){.status = VLZ_ERROR_FORMAT}, input, NULL);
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
