#include "cli/wrapper.h"

#include <string.h>

#include "cli/wrapper_layout.h"

#define SEARCHED (64 * KIB)
_Static_assert(SEARCHED + 2 * TRIAL_INPUT <= INPUT_HEAD_SIZE, "a trial must fit a pipe's head");

/* The first bytes of LZMA data, and how many of them may be zeros. A stream that ends sooner proves
 * little. */
#define DATA_SAMPLE 32
#define DATA_ZEROS_MAX 8

/* A stream that is cut or damaged still shows its layout, if this much of it decodes. */
#define CONVINCING_INPUT 512

/* With a long history, damaged data can go on for some KiB before a match reaches too far again. */
#define CONVINCING_DICTIONARY_INPUT (32 * KIB)

/* How far a stream that fits is followed, in search of its end. */
#define MEASURED_OUTPUT (64 * MIB)

/* A range coder's last bytes also decode to zeros that were never encoded: fewer than this, since
 * each costs at least a fifth of a bit. */
#define STRAY_ZEROS_MAX 64

struct search {
    struct input *input;
    vlz_decoder *decoder;
};

static uint64_t smaller(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static void run(const struct search *search, struct wrapper *wrapper)
{
    wrapper->result = trial_run(search->decoder, search->input, &wrapper->trial);
}

static bool ends_at(const struct search *search, struct wrapper *wrapper, uint64_t size)
{
    wrapper->trial.lzma.size = size;
    run(search, wrapper);
    return wrapper->result.status == VLZ_END;
}

/* Data with neither a size nor an end marker may stop where the input does. */
static void find_size(const struct search *search, struct wrapper *wrapper)
{
    struct wrapper sized = *wrapper;
    uint64_t most = wrapper->result.decoded;
    if (wrapper->result.status != VLZ_ERROR_TRUNCATED ||
        wrapper->layout->format != VLZ_FORMAT_RAW_LZMA1 ||
        wrapper->trial.lzma.size != VLZ_UNKNOWN || most < 2)
        return;
    /* After the last stray zero, the range coder may want a byte that is not there. */
    if (!ends_at(search, &sized, most) && !ends_at(search, &sized, --most))
        return;
    struct wrapper least = sized;
    uint64_t too_small = most - smaller(most, STRAY_ZEROS_MAX);
    for (uint64_t size = most - 1; size > too_small;) {
        if (ends_at(search, &sized, size))
            least = sized;
        else
            too_small = size;
        size = too_small + (least.trial.lzma.size - too_small) / 2;
    }
    /* With still more zeros, the input is padded, and its end tells nothing. */
    if (most - least.trial.lzma.size < STRAY_ZEROS_MAX - 1) {
        *wrapper = least;
        wrapper->most_size = most;
    }
}

/* Follows LZMA1 to its end, with a dictionary that holds all the data if only that lets it pass. */
static void follow(const struct search *search, struct wrapper *wrapper)
{
    run(search, wrapper);
    find_size(search, wrapper);
    const struct lzma_settings *stated = &wrapper->trial.lzma;
    if (wrapper->result.status != VLZ_ERROR_DISTANCE ||
        wrapper->result.decoded <= stated->dictionary)
        return;
    struct wrapper larger = *wrapper;
    larger.stated_dictionary = stated->dictionary > DICT_MIN ? stated->dictionary : DICT_MIN;
    larger.trial.lzma.dictionary = DICT_MAX;
    run(search, &larger);
    find_size(search, &larger);
    const struct trial_result result = larger.result;
    if (result.status == VLZ_END || result.decoded >= larger.trial.output_limit ||
        (result.status == VLZ_OK &&
         result.consumed >= wrapper->result.consumed + CONVINCING_DICTIONARY_INPUT))
        *wrapper = larger;
}

/* LZMA data starts with a zero, and has few more. Tables in other files have many, and zeros decode
 * after any header. */
static bool may_be_data(const uint8_t *bytes, size_t size)
{
    size_t zeros = 0;
    for (size_t at = 0; at < smaller(size, DATA_SAMPLE) && zeros <= DATA_ZEROS_MAX; at++)
        zeros += bytes[at] == 0;
    return zeros <= DATA_ZEROS_MAX;
}

/* The tests that need no field of the header. */
static bool may_start(const struct input *input, const struct wrapper_layout *layout, size_t start)
{
    const uint8_t *header = input->head + start;
    const size_t size = input->head_size - start;
    if (layout->data_at + layout->magic_size >= size || (layout->only_first && start > 0))
        return false;
    if (layout->magic_size > 0 && (header[0] != (uint8_t)layout->magic[0] ||
                                   memcmp(header, layout->magic, layout->magic_size) != 0))
        return false;
    return layout->data_at == 0 ||
           (header[layout->data_at] == 0 &&
            (layout->magic_size > 1 ||
             may_be_data(header + layout->data_at, size - layout->data_at)));
}

/* Whether it has magic bytes, or the first place, to show for itself. */
static bool is_marked(const struct wrapper *wrapper)
{
    return wrapper->start == 0 || wrapper->layout->magic_size > 0;
}

/* Fills in the trial. Returns false if the header rules it out. */
static bool read_header(const struct input *input, struct wrapper *wrapper)
{
    const struct wrapper_layout *layout = wrapper->layout;
    const uint8_t *header = input->head + wrapper->start;
    wrapper->trial = (struct trial){.format = layout->format,
                                    .offset = wrapper->start + layout->data_at,
                                    .input_limit = TRIAL_INPUT,
                                    .output_limit = TRIAL_OUTPUT};
    if (layout->data_at == 0)
        return true;

    struct lzma_settings *lzma = &wrapper->trial.lzma;
    wrapper->trial.format = VLZ_FORMAT_RAW_LZMA1;
    *lzma = lzma_settings_read(header + layout->properties_at, header + layout->size_at,
                               layout->size_width);
    if (lzma->size != VLZ_UNKNOWN)
        lzma->size -= smaller(layout->size_excess, lzma->size);
    /* Of so many places, only those with usual values are worth a trial. */
    return lzma->size != 0 &&
           (is_marked(wrapper) ||
            (lzma->lc + lzma->lp <= 4 && lzma->dictionary != 0 && lzma->dictionary % KIB == 0));
}

static bool fits(const struct search *search, struct wrapper *wrapper)
{
    if (!read_header(search->input, wrapper))
        return false;
    struct wrapper start = *wrapper;
    start.trial.lzma.dictionary = DICT_MAX;
    run(search, &start);
    find_size(search, &start);
    const uint64_t least = !trial_passed(start.result) ? CONVINCING_INPUT
                           : is_marked(wrapper)        ? DATA_ZEROS_MAX
                                                       : DATA_SAMPLE;
    if (start.result.consumed < least)
        return false;
    wrapper->result = start.result;
    if (wrapper->trial.format == VLZ_FORMAT_RAW_LZMA1) {
        wrapper->trial.input_limit = VLZ_UNLIMITED;
        wrapper->trial.output_limit =
            smaller(search->input->options->output_limit, MEASURED_OUTPUT);
        follow(search, wrapper);
    }
    return true;
}

bool wrapper_find(struct input *input, struct wrapper *found)
{
    if (!input_peek(input, INPUT_HEAD_SIZE))
        return false;
    const struct search search = {input, trial_new_decoder(input->options->memory_limit)};
    bool is_found = false;
    for (size_t start = 0; !is_found && start < smaller(input->head_size, SEARCHED); start++) {
        for (size_t i = 0; !is_found && wrapper_layouts[i].name != NULL; i++) {
            if (!may_start(input, &wrapper_layouts[i], start))
                continue;
            *found = (struct wrapper){.layout = &wrapper_layouts[i], .start = start};
            is_found = fits(&search, found);
        }
    }
    vlz_decoder_free(search.decoder);
    return is_found;
}

bool wrapper_is_plain(const struct wrapper *wrapper)
{
    return wrapper->layout->format == VLZ_FORMAT_LZMA && wrapper->trial.offset == LZMA_HEADER_SIZE;
}

bool wrapper_find_dictionary(struct input *input, const vlz_error *fault, struct wrapper *found)
{
    *found = (struct wrapper){.layout = wrapper_layouts};
    while (found->layout->format != VLZ_FORMAT_LZMA)
        found->layout++;
    if (!input_peek(input, INPUT_HEAD_SIZE) || input->head_size < LZMA_HEADER_SIZE ||
        !read_header(input, found))
        return false;
    found->trial.input_limit = VLZ_UNLIMITED;
    found->trial.output_limit = fault->written + MEASURED_OUTPUT;
    const struct search search = {input, trial_new_decoder(input->options->memory_limit)};
    follow(&search, found);
    vlz_decoder_free(search.decoder);
    return found->stated_dictionary != 0;
}
