#include "cli/process.h"

#include <stdlib.h>

#include "cli/input.h"
#include "cli/list.h"
#include "cli/message.h"
#include "cli/output_dir.h"
#include "cli/override.h"
#include "cli/path.h"
#include "cli/progress.h"
#include "cli/range.h"
#include "cli/recognize.h"
#include "cli/report.h"
#include "cli/salvage.h"
#include "cli/sandbox.h"
#include "cli/target.h"
#include "cli/test_json.h"

enum outcome {
    OUTCOME_FAILED,
    OUTCOME_PARTIAL, /* Its check is of an unknown kind, or trailing data was passed over. */
    OUTCOME_WHOLE
};

static void confine(const struct run *run, const char *directory)
{
    if (names_are_one(&run->names))
        sandbox_for_one(directory);
}

static void report_status(vlz_status status, struct input *input, const struct output *output)
{
    uint64_t size = output->written;
    const vlz_error error = {.status = status, .offset = size, .written = size, .stored = size};
    report_fault(&error, input, output);
}

static bool flush(struct input *input, struct output *output)
{
    const bool flushed = output_flush(output);
    if (!flushed)
        report_status(VLZ_ERROR_WRITE, input, output);
    return flushed;
}

static void copy(struct input *input, struct output *output, uint64_t limit)
{
    progress_begin(input, NULL, output);
    vlz_status status = input_copy(input, &output->sink, limit);
    (void)flush(input, output);
    progress_end(status == VLZ_END);
    if (status != VLZ_END)
        report_status(status, input, output);
}

static enum outcome decode(struct run *run, vlz_decoder *decoder, struct input *input,
                           struct output *output)
{
    progress_begin(input, decoder, output);
    vlz_status status = lookahead_decode(&run->lookahead, decoder, input, &output->sink);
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
    test_json_decoded((vlz_format)vlz_decoder_get(decoder, VLZ_INFO_FORMAT),
                      vlz_decoder_get(decoder, VLZ_INFO_TOTAL_IN), output->written);
    const bool would_remove = output->is_draft && !run->options->keep;
    return report_unknown_check(decoder, input) || report_trailing(decoder, input, would_remove)
               ? OUTCOME_PARTIAL
               : OUTCOME_WHOLE;
}

static void report_unrecognized(struct input *input)
{
    report_fault(&(vlz_error){.status = VLZ_ERROR_FORMAT}, input, NULL);
}

/* Returns NULL after saying why the input has no file. */
static char *name_target(const struct options *options, const struct name *name)
{
    char *decoded = path_decoded(name->path, options);
    if (decoded == NULL)
        message_warning(name->path, "The name has an unknown suffix, skipping (see -S, -c and -o)");
    if (decoded == NULL || options->output_dir == NULL)
        return decoded;
    char *placed = output_dir_place(options->output_dir, name, decoded);
    free(decoded);
    return placed;
}

static void decode_to_file(struct run *run, const struct name *name, struct input *input)
{
    const struct options *options = run->options;
    /* What the file is matters more than what it is called, so that is reported first. */
    if (!recognize(options, input) || recognize_false_lzma(options, input)) {
        report_unrecognized(input);
        return;
    }
    struct target target;
    char *target_name = name_target(options, name);
    if (target_name == NULL || !target_open(&target, target_name, options))
        return;
    confine(run, target.directory);

    struct output output;
    output_init(&output, target.name, target.draft.fd, !options->no_sparse);
    output.is_draft = true;
    vlz_decoder *own = override_header(options, input);
    enum outcome outcome = decode(run, own != NULL ? own : run->decoder, input, &output);
    vlz_decoder_free(own);
    if (outcome == OUTCOME_FAILED)
        target_abandon(&target);
    else if (target_commit(&target, &input->status, options) && !options->keep &&
             outcome == OUTCOME_WHOLE)
        target_remove_input(input);
}

static bool decode_to_output(struct run *run, struct input *input)
{
    const struct options *options = run->options;
    struct output *output = &run->output;
    /* With --output, -f is about that file, and must not let undecoded bytes into it. */
    const bool may_copy = options->force && options->to_stdout && options->output == NULL &&
                          options->mode == MODE_DECODE && options->range_count == 0 &&
                          options->salvage == SALVAGE_OFF;
    if (options->output != NULL && !output_file_admit(&run->file, input))
        return false;
    output->written = 0;
    confine(run, run->file.target.directory);
    if (may_copy && !recognize_strictly(options, input)) {
        copy(input, output, options->output_limit);
        return true;
    }
    if (recognize_false_lzma(options, input)) {
        report_unrecognized(input);
        return false;
    }

    vlz_decoder *own = override_header(options, input);
    vlz_decoder *decoder = own != NULL ? own : run->decoder;
    bool is_done;
    if (options->range_count > 0 || options->salvage != SALVAGE_OFF) {
        is_done = options->range_count > 0 ? range_file(options, decoder, input, output)
                                           : salvage_file(options, decoder, input, output);
        is_done = flush(input, output) && is_done;
    } else {
        is_done = decode(run, decoder, input, output) != OUTCOME_FAILED;
    }
    vlz_decoder_free(own);
    return is_done;
}

static void list(const struct run *run, struct input *input)
{
    confine(run, NULL);
    if (input->source.read_at == NULL || recognize_false_lzma(run->options, input))
        report_unrecognized(input);
    else
        list_file(run->options, input);
}

bool process_file(struct run *run, const struct name *name)
{
    struct input input;
    bool is_done = true;
    if (run->options->mode == MODE_LIST)
        list_announce(&run->names, name);
    if (!input_open(&input, name, run->options))
        return false;
    if (run->options->mode == MODE_LIST)
        list(run, &input);
    else if (options_write_files(run->options) && !input.is_stdin)
        decode_to_file(run, name, &input);
    else
        is_done = decode_to_output(run, &input);
    input_close(&input);
    return is_done;
}
