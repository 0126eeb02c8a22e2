#include "cli/recognize.h"

#include <string.h>

#include "cli/allocate.h"

#define LZMA_HEADER_SIZE 13
#define RANGE_PREFIX_SIZE 5

/* Other data fails within a few dozen symbols, so this much output is proof enough. */
#define TRIAL_OUTPUT (256 * 1024)

/* Zeros decode to zeros after any header, but no encoder starts so unless it has nothing to say. */
static bool has_blank_start(const struct input *input)
{
    static const uint8_t zeros[RANGE_PREFIX_SIZE];
    return input->head_size > LZMA_HEADER_SIZE + RANGE_PREFIX_SIZE &&
           memcmp(input->head + LZMA_HEADER_SIZE, zeros, sizeof zeros) == 0;
}

/* Decodes the head as .lzma. VLZ_OK means that it has no fault. */
static vlz_status try_lzma(struct input *input)
{
    if (!input_peek(input, INPUT_HEAD_SIZE) || has_blank_start(input))
        return VLZ_ERROR_FORMAT;
    vlz_decoder *decoder = vlz_decoder_new(NULL);
    if (decoder == NULL)
        out_of_memory();
    (void)vlz_decoder_set(decoder, VLZ_OPTION_FORMAT, VLZ_FORMAT_LZMA);
    (void)vlz_decoder_set(decoder, VLZ_OPTION_SINGLE_STREAM, 1);
    (void)vlz_decoder_set(decoder, VLZ_OPTION_OUTPUT_LIMIT, TRIAL_OUTPUT);

    vlz_input head = {input->head, input->head_size, 0};
    const vlz_action action = input->head_size < INPUT_HEAD_SIZE ? VLZ_FINISH : VLZ_RUN;
    vlz_view view;
    vlz_status status;
    do
        status = vlz_decode_view(decoder, &head, &view, action);
    while (status == VLZ_OK && view.size > 0);
    vlz_decoder_free(decoder);
    if (status == VLZ_ERROR_NO_MEMORY)
        out_of_memory();
    return status == VLZ_END || status == VLZ_ERROR_OUTPUT_LIMIT ? VLZ_OK : status;
}

bool recognize_odd_lzma(struct input *input)
{
    return try_lzma(input) == VLZ_OK;
}

/* The header alone is enough for vlz_detect just when xz takes it, but for xz's lc + lp <= 4. */
static bool is_usual_lzma(const struct input *input)
{
    return input->head_size >= LZMA_HEADER_SIZE &&
           vlz_detect(input->head, LZMA_HEADER_SIZE) == VLZ_FORMAT_LZMA &&
           input->head[0] % 9 + input->head[0] / 9 % 5 <= 4;
}

static bool judge(const struct options *options, struct input *input, bool strictly)
{
    if (options->raw || !input_peek(input, VLZ_DETECT_SIZE))
        return true;
    const vlz_format found = vlz_detect(input->head, input->head_size);
    const vlz_format format = options->format != VLZ_FORMAT_AUTO ? options->format : found;
    if (format != VLZ_FORMAT_LZMA)
        return format == found && found != VLZ_FORMAT_AUTO;
    if (strictly ? is_usual_lzma(input) : found == VLZ_FORMAT_LZMA)
        return true;
    const vlz_status status = try_lzma(input);
    return (strictly ? status == VLZ_OK : status != VLZ_ERROR_FORMAT) || input->error != 0;
}

bool recognize(const struct options *options, struct input *input)
{
    return judge(options, input, false);
}

bool recognize_strictly(const struct options *options, struct input *input)
{
    return judge(options, input, true);
}
