#include "cli/report.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "cli/identify.h"
#include "cli/message.h"
#include "cli/progress.h"
#include "cli/recognize.h"
#include "cli/size.h"

#define SALVAGE_HINT "; --salvage may recover more"

/* A failed download is told by its start, and a tar archive by its first block. */
#define IDENTIFIED_SIZE 512

void progress_begin(const struct input *input, const vlz_decoder *decoder,
                    const struct output *output)
{
    progress_watch(input->name, input->source.size, decoder, &output->written);
}

static void report_unrecognized(struct input *input, bool salvageable)
{
    (void)input_peek(input, IDENTIFIED_SIZE);
    const char *verdict = identify(
        input->head, input->head_size < IDENTIFIED_SIZE ? input->head_size : IDENTIFIED_SIZE);
    if (verdict == NULL)
        verdict = recognize_odd_lzma(input)
                      ? "it decodes as .lzma with an unusual header; try --format=lzma"
                      : "no .xz, .lzma or .lz header at offset 0";
    message_error(input->name, "File format not recognized: %s%s", verdict,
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
    if (output == NULL || !output->is_draft || amount == NULL)
        return;
    const size_t room = size - (size_t)(amount - text);
    if (error->written == 0)
        (void)snprintf(amount, room, "; no output was kept");
    else
        (void)snprintf(amount, room,
                       "; no output was kept, but -c gives the %" PRIu64 " byte%s decoded",
                       error->written, error->written == 1 ? "" : "s");
}

static void report(const vlz_error *error, struct input *input, const struct output *output,
                   const char *remedy, bool salvageable)
{
    char text[640];
    describe(error, output, text, sizeof text);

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
        message_error(input->name, "%s%s%s", text, remedy, salvageable ? SALVAGE_HINT : "");
}

void report_fault(const vlz_error *error, struct input *input, const struct output *output)
{
    report(error, input, output, "", false);
}

static const char *remedy_for(const vlz_decoder *decoder)
{
    const vlz_error *error = vlz_decoder_error(decoder);
    /* Padding is judged at its end, so it reaches the last byte read only if nothing follows. */
    const bool is_final_padding =
        error->status == VLZ_ERROR_STREAM_PADDING &&
        error->offset + error->stored == vlz_decoder_get(decoder, VLZ_INFO_TOTAL_IN);
    if (error->status == VLZ_ERROR_TRAILING_GARBAGE || is_final_padding)
        return "; the data up to there is complete, and --ignore-trailing ignores the rest";
    if (error->status == VLZ_ERROR_LZIP_SYNC_FLUSH)
        return "; try lzip -d";
    if (error->status == VLZ_ERROR_LZIP_MAGIC)
        return "; if that is other data, --ignore-trailing ignores it";
    if (error->status == VLZ_ERROR_TRUNCATED &&
        vlz_decoder_get(decoder, VLZ_INFO_FORMAT) == VLZ_FORMAT_RAW_LZMA1)
        return "; if it has no end marker, --lzma1=size=N must give its exact size";
    return "";
}

/* .lzma has no magic number, so another kind of file can pass for it until decoding fails. */
static bool is_impostor(const vlz_decoder *decoder, struct input *input)
{
    return vlz_decoder_get(decoder, VLZ_INFO_FORMAT) == VLZ_FORMAT_LZMA &&
           input_peek(input, IDENTIFIED_SIZE) &&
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
        report(error, input, output, remedy_for(decoder),
               damaged && vlz_salvage_may_help(decoder, &input->source));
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
