#include "cli/report.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "cli/diagnose.h"
#include "cli/message.h"
#include "cli/progress.h"
#include "cli/recognize.h"
#include "cli/size.h"
#include "cli/split.h"
#include "cli/test_json.h"

#define SALVAGE_HINT "; --salvage may recover more"

void progress_begin(const struct input *input, const vlz_decoder *decoder,
                    const struct output *output)
{
    progress_watch(input->name, input->source.size, decoder, &output->written);
}

static void report_unrecognized(struct input *input, bool salvageable)
{
    struct advice verdict = {""};
    test_json_fault(&(vlz_error){.status = VLZ_ERROR_FORMAT, .offset = input->skipped});
    diagnose_unrecognized(&verdict, input);
    message_error(input->name, "File format not recognized: %s%s", verdict.text,
                  salvageable ? SALVAGE_HINT : "");
}

static void report_write_error(const struct input *input, const struct output *output)
{
    /* The reader has all that it wants. This is reached only where SIGPIPE is ignored. */
    if (output->error == EPIPE) {
        message_fail_quietly();
        message_exit();
    }
    message_error(output->name, "Write error: %s (while decoding %s)", strerror(output->error),
                  input->name);
}

/* The library's line ends by saying how much was written, which is no use if it is all discarded. */
static void describe(const vlz_error *error, const struct output *output, char *text, size_t size)
{
    (void)vlz_error_format(error, text, size);
    text[0] = (char)toupper((unsigned char)text[0]);
    char *amount = strrchr(text, ';');
    if (amount == NULL || (output != NULL && !output->is_draft))
        return;
    const size_t room = size - (size_t)(amount - text);
    if (output == NULL)
        *amount = '\0';
    else if (error->written == 0)
        (void)snprintf(amount, room, "; no output was kept");
    else
        (void)snprintf(amount, room,
                       "; no output was kept, but -c gives the %" PRIu64 " byte%s decoded",
                       error->written, error->written == 1 ? "" : "s");
}

static void report(const vlz_error *fault, struct input *input, const struct output *output,
                   const char *remedy, bool salvageable)
{
    char text[640];
    vlz_error placed = *fault;
    placed.offset += input->skipped;
    if (input->options->range_count > 1 && output != NULL)
        placed.written = output->written;
    const vlz_error *error = &placed;
    test_json_fault(error);
    describe(error, output, text, sizeof text);

    struct advice cause = {""};
    if (error->status == VLZ_ERROR_FORMAT)
        report_unrecognized(input, salvageable);
    else if (error->status == VLZ_ERROR_WRITE && output != NULL)
        report_write_error(input, output);
    else if (error->status == VLZ_ERROR_READ && input->error != 0)
        message_error(input->name, "Read error: %s (at offset %" PRIu64 ")", strerror(input->error),
                      error->offset);
    else if (error->status == VLZ_ERROR_MEMORY_LIMIT)
        message_error(input->name, "%s; try --memlimit=%" PRIu64 "MiB", text,
                      size_in_mib(error->computed));
    else if (error->status == VLZ_ERROR_OUTPUT_LIMIT)
        message_error(input->name, "%s; see --max-output", text);
    else if (error->status > VLZ_ERROR_FORMAT && diagnose_fault(&cause, fault, input))
        message_error(input->name, "Stopped at offset %" PRIu64 ": %s", error->offset, cause.text);
    else if (error->status == VLZ_ERROR_TRUNCATED && split_advise(&cause, input, true))
        message_error(input->name, "%s; %s", text, cause.text);
    else
        message_error(input->name, "%s%s%s", text, remedy, salvageable ? SALVAGE_HINT : "");
}

void report_fault(const vlz_error *error, struct input *input, const struct output *output)
{
    report(error, input, output, "", false);
}

static const char *remedy_for(const vlz_decoder *decoder, const struct input *input)
{
    const vlz_error *error = vlz_decoder_error(decoder);
    const struct options *options = input->options;
    /* Padding is judged at its end, so it reaches the last byte read only if nothing follows. */
    const bool is_final_padding =
        error->status == VLZ_ERROR_STREAM_PADDING &&
        error->offset + error->stored == vlz_decoder_get(decoder, VLZ_INFO_TOTAL_IN);
    if (error->status == VLZ_ERROR_TRAILING_GARBAGE && input->is_overridden)
        return "; with filters or dict=, one stream is read: --offset reads the next, and "
               "--ignore-trailing ignores other data; but zeros there may be an unfinished "
               "download, and then the output is wrong";
    if (error->status == VLZ_ERROR_TRAILING_GARBAGE || is_final_padding)
        return "; the data up to there is complete, and --ignore-trailing ignores the rest";
    if (error->status == VLZ_ERROR_LZMA_PADDING)
        return "; an unfinished download ends so, and then the output is wrong or short; if the "
               "zeros are padding, --ignore-trailing ignores them";
    if (error->status == VLZ_ERROR_LZIP_SYNC_FLUSH)
        return "; try lzip -d";
    if (error->status == VLZ_ERROR_LZIP_MAGIC)
        return "; if that is other data, --ignore-trailing ignores it";
    const uint64_t format = vlz_decoder_get(decoder, VLZ_INFO_FORMAT);
    if (error->status == VLZ_ERROR_TRUNCATED && format == VLZ_FORMAT_RAW_LZMA1 && options->raw)
        return "; if it has no end marker, --lzma1=size=N must give its exact size";
    if (error->status == VLZ_ERROR_DISTANCE && format >= VLZ_FORMAT_RAW_LZMA1)
        return "; if the data is sound, it needs a larger dict= or other settings";
    /* A pipe cannot be read again, to try that. */
    if (error->status == VLZ_ERROR_DISTANCE && format == VLZ_FORMAT_LZMA &&
        input->source.read_at == NULL && input->head_size == INPUT_HEAD_SIZE &&
        error->written > lzma_settings_of_header(input->head).dictionary)
        return "; if the stated dictionary is too small, --format=lzma --lzma1=dict=SIZE replaces "
               "it";
    if (error->status > VLZ_ERROR_TRUNCATED && format == VLZ_FORMAT_LZIP &&
        options->range_count > 0 && !options->trust_trailers && input->source.read_at != NULL &&
        error->written == 0)
        return "; --trust-trailers reads past a damaged member, if its size is right";
    return "";
}

void report_decoding_fault(const vlz_decoder *decoder, struct input *input,
                           const struct output *output)
{
    const vlz_error *error = vlz_decoder_error(decoder);
    bool damaged = error->status >= VLZ_ERROR_FORMAT;
    if (damaged && diagnose_impostor(decoder, input))
        report_unrecognized(input, false);
    else
        report(error, input, output, remedy_for(decoder, input),
               damaged && output != NULL && vlz_salvage_may_help(decoder, &input->source));
}

bool report_unknown_check(const vlz_decoder *decoder, const struct input *input)
{
    uint64_t check = vlz_decoder_get(decoder, VLZ_INFO_UNKNOWN_CHECK);
    if (check != 0)
        message_warning(input->name,
                        "Unsupported type of integrity check (ID %" PRIu64
                        "); the data is not verified",
                        check);
    return check != 0;
}

void report_passed_over(const struct input *input, uint64_t offset, uint64_t size,
                        bool would_remove)
{
    (would_remove ? message_warning : message_note)(
        input->name, "%s %" PRIu64 " byte%s at offset %" PRIu64 ", after the last .lz member",
        would_remove ? "Not removed: passed over" : "Passed over", size, size == 1 ? "" : "s",
        input->skipped + offset);
}

bool report_trailing(const vlz_decoder *decoder, struct input *input, bool would_remove)
{
    const uint64_t size = vlz_decoder_get(decoder, VLZ_INFO_TRAILING_IN);
    const uint64_t end = vlz_decoder_get(decoder, VLZ_INFO_TOTAL_IN) - size;
    if (input->is_overridden && !input->options->single_stream && recognize_lzma_at(input, end)) {
        message_warning(input->name,
                        "With filters or dict=, one stream is read; --offset=%" PRIu64
                        " reads the next",
                        input->skipped + end);
        return true;
    }
    if (input->options->ignore_trailing ||
        size == vlz_decoder_get(decoder, VLZ_INFO_TRAILING_ZEROS))
        return false;
    report_passed_over(input, end, size, would_remove);
    return true;
}
