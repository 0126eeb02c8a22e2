#include "cli/range.h"

#include <inttypes.h>
#include <stdlib.h>

#include "cli/allocate.h"
#include "cli/message.h"
#include "cli/report.h"
#include "os/minmax.h"

/* Several ranges that one call of vlz_decode_range serves, so that no block is decoded twice. */
struct pass {
    const struct range *next, *end;
    uint64_t position; /* Of the next byte, on the scale of the ranges' starts. */
    struct output *output;
    uint64_t limit; /* Of all that is written of this input. */
    bool met_limit;
};

static uint64_t end_of(uint64_t start, uint64_t length)
{
    return start + smaller(length, UINT64_MAX - start);
}

static bool follows(const struct range *before, const struct range *range)
{
    return !before->is_from_end && !range->is_from_end &&
           range->start >= end_of(before->start, before->length);
}

/* With a layout, a range in a later block is reached sooner by a pass of its own. */
static bool joins(const vlz_layout *layout, const struct range *before, const struct range *range)
{
    const uint64_t last = excess(end_of(before->start, before->length), 1);
    return follows(before, range) && (layout == NULL || vlz_layout_find(layout, range->start) <=
                                                            vlz_layout_find(layout, last) + 1);
}

/* NULL where the blocks cannot be found without decoding them. */
static vlz_layout *find_blocks(const struct options *options, vlz_decoder *decoder,
                               struct input *input)
{
    vlz_layout *layout = NULL;
    if (input->source.read_at == NULL || options->single_stream ||
        !input_peek(input, VLZ_DETECT_SIZE))
        return NULL;
    const vlz_format format = vlz_detect(input->head, input->head_size);
    if (format == VLZ_FORMAT_XZ || (format == VLZ_FORMAT_LZIP && options->trust_trailers))
        (void)vlz_layout_read(decoder, &input->source, &layout);
    return layout;
}

static int write_ranges(void *opaque, const uint8_t *bytes, size_t size)
{
    struct pass *pass = opaque;
    const vlz_sink *sink = &pass->output->sink;
    const uint64_t first = pass->position;
    pass->position += size;
    for (; pass->next < pass->end && pass->next->start < pass->position; pass->next++) {
        const uint64_t end = end_of(pass->next->start, pass->next->length);
        const uint64_t from = excess(pass->next->start, first);
        const uint64_t wanted = smaller(end, pass->position) - first - from;
        const uint64_t count = smaller(wanted, pass->limit - pass->output->written);
        pass->met_limit = count < wanted;
        if (sink->write(sink->opaque, bytes + from, (size_t)count) != 0 || pass->met_limit)
            return -1;
        if (end > pass->position)
            break;
    }
    return 0;
}

static vlz_status decode(vlz_decoder *decoder, const struct input *input, struct range range,
                         const vlz_sink *sink, int *clipped)
{
    /* No data is longer than INT64_MAX, so a larger START means the same. */
    const int64_t start = (int64_t)smaller(range.start, INT64_MAX);
    if (range.is_from_end && start == 0) {
        const vlz_status status = vlz_decode_range(decoder, &input->source, -1, 0, sink, clipped);
        *clipped |= range.length != 0 && range.length != VLZ_UNLIMITED;
        return status;
    }
    return vlz_decode_range(decoder, &input->source, range.is_from_end ? -start : start,
                            range.length, sink, clipped);
}

static vlz_status decode_pass(vlz_decoder *decoder, const struct input *input, struct pass *pass,
                              int *clipped)
{
    const struct range *last = pass->end - 1;
    struct range span = *pass->next;
    span.length = last->length == VLZ_UNLIMITED ? VLZ_UNLIMITED
                                                : end_of(last->start - span.start, last->length);
    pass->position = span.start;
    const vlz_status status =
        decode(decoder, input, span, &(vlz_sink){write_ranges, pass}, clipped);
    /* The span may have no end, and then hides that its last range starts past the data's. */
    *clipped |= pass->position < last->start;
    return status;
}

static vlz_status decode_several(const struct options *options, vlz_decoder *decoder,
                                 struct input *input, struct pass *pass, int *clipped)
{
    const struct range *const end = options->ranges + options->range_count;
    /* The limit is on what is written, and the decoder would count the gaps between the ranges too. */
    vlz_decoder_reset(decoder);
    (void)vlz_decoder_set(decoder, VLZ_OPTION_OUTPUT_LIMIT, VLZ_UNLIMITED);
    vlz_layout *layout = find_blocks(options, decoder, input);
    bool *starts_pass = allocate(options->range_count, sizeof *starts_pass);
    for (size_t i = 1; i < options->range_count; i++)
        starts_pass[i] = !joins(layout, &options->ranges[i - 1], &options->ranges[i]);
    /* Its memory counts against the limit. */
    vlz_layout_free(layout);

    vlz_status status = VLZ_END;
    for (pass->end = options->ranges; status == VLZ_END && pass->end < end;) {
        int is_clipped = 0;
        pass->next = pass->end++;
        while (pass->end < end && !starts_pass[pass->end - options->ranges])
            pass->end++;
        status = decode_pass(decoder, input, pass, &is_clipped);
        *clipped |= is_clipped;
    }
    free(starts_pass);
    return status;
}

static bool suit_input(const struct options *options, const struct input *input)
{
    for (size_t i = 0; i < options->range_count && input->source.read_at == NULL; i++) {
        if (options->ranges[i].is_from_end)
            message_error(input->name, "A negative START in --range counts from the end, so it "
                                       "needs a seekable file, not a pipe");
        else if (i > 0 && !follows(&options->ranges[i - 1], &options->ranges[i]))
            message_error(input->name,
                          "Range %zu starts before the end of range %zu, so it needs a seekable "
                          "file, not a pipe",
                          i + 1, i);
        else
            continue;
        return false;
    }
    return true;
}

bool range_file(const struct options *options, vlz_decoder *decoder, struct input *input,
                struct output *output)
{
    if (!suit_input(options, input))
        return false;
    const bool is_one = options->range_count == 1;
    struct pass pass = {.output = output, .limit = options->output_limit};
    int clipped = 0;
    const vlz_status status =
        is_one ? decode(decoder, input, *options->ranges, &output->sink, &clipped)
               : decode_several(options, decoder, input, &pass, &clipped);
    if (pass.met_limit) {
        message_error(input->name, "The ranges hold more than %" PRIu64 " bytes; see --max-output",
                      pass.limit);
    } else if (status != VLZ_END) {
        report_decoding_fault(decoder, input, output);
    } else {
        (void)report_unknown_check(decoder, input);
        (void)report_trailing(decoder, input, false);
        if (clipped)
            message_warning(input->name,
                            "%s range reaches past the %s of the data; %" PRIu64 " bytes written",
                            is_one ? "The" : "A",
                            is_one && !options->ranges->is_from_end ? "end" : "start or the end",
                            output->written);
    }
    return status == VLZ_END;
}
