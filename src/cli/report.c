#include "cli/report.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "cli/identify.h"
#include "cli/message.h"
#include "cli/size.h"

#define SALVAGE_HINT "; --salvage may recover more"

static void report_unrecognized(struct input *input, bool salvageable)
{
    (void)input_peek(input, INPUT_HEAD_SIZE);
    const char *verdict = identify(input->head, input->head_size);
    message_error(input->name, "File format not recognized: %s%s",
                  verdict != NULL ? verdict : "no .xz, .lzma or .lz header at offset 0",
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

static void report(const vlz_error *error, struct input *input, const struct output *output,
                   bool salvageable)
{
    char text[640];
    (void)vlz_error_format(error, text, sizeof text);
    text[0] = (char)toupper((unsigned char)text[0]);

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
    else
        message_error(input->name, "%s%s", text, salvageable ? SALVAGE_HINT : "");
}

void report_fault(const vlz_error *error, struct input *input, const struct output *output)
{
    report(error, input, output, false);
}

/* .lzma has no magic number, so another kind of file can pass for it until decoding fails. */
static bool is_impostor(const vlz_decoder *decoder, struct input *input)
{
    return vlz_decoder_get(decoder, VLZ_INFO_FORMAT) == VLZ_FORMAT_LZMA &&
           input_peek(input, INPUT_HEAD_SIZE) &&
           identify_by_magic(input->head, input->head_size) != NULL;
}

void report_decoding_fault(const vlz_decoder *decoder, struct input *input,
                           const struct output *output)
{
    const vlz_error *error = vlz_decoder_error(decoder);
    bool damaged = error->status >= VLZ_ERROR_FORMAT;
    if (damaged && is_impostor(decoder, input))
        report_unrecognized(input, false);
    else
        report(error, input, output, damaged && vlz_salvage_may_help(decoder, &input->source));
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
