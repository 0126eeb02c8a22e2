#include "cli/recognize.h"

#include <string.h>

#include "cli/allocate.h"
#include "cli/wrapper.h"

/* Enough for the magic bytes of .xz. */
#define MAGIC_SIZE 6

#define RANGE_PREFIX_SIZE 5

/* Zeros decode to zeros after any header, but no encoder starts so unless it has nothing to say. */
static bool has_blank_start(const struct input *input)
{
    static const uint8_t zeros[RANGE_PREFIX_SIZE];
    return input->head_size > LZMA_HEADER_SIZE + RANGE_PREFIX_SIZE &&
           memcmp(input->head + LZMA_HEADER_SIZE, zeros, sizeof zeros) == 0;
}

/* Decodes the start as .lzma. VLZ_OK means that it has no fault. */
static vlz_status try_lzma(struct input *input)
{
    if (!input_peek(input, TRIAL_INPUT) || has_blank_start(input))
        return VLZ_ERROR_FORMAT;
    const struct trial trial = {
        .format = VLZ_FORMAT_LZMA, .input_limit = TRIAL_INPUT, .output_limit = TRIAL_OUTPUT};
    vlz_decoder *decoder = trial_new_decoder(VLZ_UNLIMITED);
    const struct trial_result result = trial_run(decoder, input, &trial);
    vlz_decoder_free(decoder);
    if (result.status == VLZ_ERROR_NO_MEMORY)
        out_of_memory();
    return trial_passed(result) ? VLZ_OK : result.status;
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

bool recognize_false_lzma(const struct options *options, struct input *input)
{
    const bool is_named = options->format == VLZ_FORMAT_LZMA;
    if ((!is_named && options->format != VLZ_FORMAT_AUTO) || !input_peek(input, MAGIC_SIZE) ||
        vlz_detect(input->head, input->head_size) == VLZ_FORMAT_XZ ||
        vlz_detect(input->head, input->head_size) == VLZ_FORMAT_LZIP ||
        !input_peek(input, VLZ_DETECT_SIZE))
        return false;
    /* Only lzma86, whose first byte is 0 or 1, can look like a usual header. */
    if ((!is_named && vlz_detect(input->head, input->head_size) != VLZ_FORMAT_LZMA) ||
        (is_usual_lzma(input) && input->head[0] > 1))
        return false;
    /* Only a fault in the data counts: an empty stream has a blank start, and another may follow. */
    const vlz_status status = try_lzma(input);
    if (status <= VLZ_ERROR_FORMAT)
        return false;
    /* Damage can leave such a header on any file, and salvage looks for what lies past it. */
    const bool is_salvaged = options->salvage != SALVAGE_OFF;
    struct wrapper wrapper;
    if (wrapper_find(input, &wrapper))
        return !wrapper_is_plain(&wrapper) && (!is_salvaged || wrapper.start == 0);
    return !is_named && !is_salvaged && !is_usual_lzma(input) && status > VLZ_ERROR_TRUNCATED;
}

bool recognize_lzma_at(struct input *input, uint64_t offset)
{
    uint8_t bytes[VLZ_DETECT_SIZE];
    size_t size = 0;
    int64_t count = 0;
    while (size < sizeof bytes &&
           (count = input_reread(input, offset + size, bytes + size, sizeof bytes - size)) > 0)
        size += (size_t)count;
    return vlz_detect(bytes, size) == VLZ_FORMAT_LZMA;
}
