#include "cli/range.h"

#include <inttypes.h>

#include "cli/message.h"
#include "cli/report.h"

void range_file(const struct options *options, vlz_decoder *decoder, struct input *input,
                struct output *output)
{
    /* No data is longer than INT64_MAX, so a larger START means the same. */
    int64_t start = options->range_start < INT64_MAX ? (int64_t)options->range_start : INT64_MAX;
    uint64_t length = options->range_length;
    if (options->range_from_end) {
        length = start == 0 ? 0 : length;
        start = start == 0 ? -1 : -start;
    }
    int clipped = 0;
    const vlz_status status =
        vlz_decode_range(decoder, &input->source, start, length, &output->sink, &clipped);
    if (status == VLZ_ERROR_NOT_SEEKABLE) {
        message_error(input->name, "A negative START in --range counts from the end, so it needs a "
                                   "seekable file, not a pipe");
    } else if (status != VLZ_END) {
        report_decoding_fault(decoder, input, output);
    } else {
        (void)report_unknown_check(decoder, input);
        (void)report_trailing(decoder, input, false);
        if (clipped)
            message_warning(input->name,
                            "The range reaches past the %s of the data; %" PRIu64 " bytes written",
                            options->range_from_end ? "start or the end" : "end",
                            vlz_decoder_get(decoder, VLZ_INFO_TOTAL_OUT));
    }
}
