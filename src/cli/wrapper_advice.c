#include "cli/wrapper_advice.h"

#include <inttypes.h>

#include "cli/recognize.h"
#include "cli/wrapper_layout.h"

/* In place of one that is too small, one that holds all the data. */
static void add_dictionary(struct advice *advice, const struct wrapper *wrapper)
{
    const struct lzma_settings *lzma = &wrapper->trial.lzma;
    const uint64_t data = wrapper->result.status == VLZ_END ? wrapper->result.decoded : lzma->size;
    uint64_t size = lzma->dictionary < DICT_MAX ? lzma->dictionary : DICT_MAX;
    if (wrapper->stated_dictionary != 0 && data < size)
        size = size_in_mib(data) * MIB;
    size = size > DICT_MIN ? size : DICT_MIN;
    if (size % MIB == 0)
        advice_add(advice, "dict=%" PRIu64 "MiB", size / MIB);
    else
        advice_add(advice, "dict=%" PRIu64 "KiB", (size + KIB - 1) / KIB);
}

static void add_cause(struct advice *advice, const struct wrapper *wrapper, uint64_t start)
{
    const struct lzma_settings *lzma = &wrapper->trial.lzma;
    if (!wrapper_is_plain(wrapper))
        advice_add(advice, "it holds %s", wrapper->layout->name);
    else
        advice_add(advice, "it decodes as .lzma%s",
                   wrapper->stated_dictionary == 0 ? " with an unusual header" : "");
    if (start > 0)
        advice_add(advice, ", at offset %" PRIu64, start);
    if (wrapper->stated_dictionary != 0)
        advice_add(advice, ", but needs a larger dictionary than the %" PRIu32 " bytes stated",
                   wrapper->stated_dictionary);

    const bool lacks_size =
        wrapper->layout->format == VLZ_FORMAT_RAW_LZMA1 && lzma->size == VLZ_UNKNOWN;
    if (wrapper->most_size > lzma->size)
        advice_add(advice,
                   " (it states no size; its data stops after %" PRIu64 " bytes, or up to %" PRIu64
                   " zeros later)",
                   lzma->size, wrapper->most_size - lzma->size);
    else if (lacks_size && wrapper->result.status != VLZ_END)
        advice_add(advice, " (it states no size: unless it has an end marker, add that to --lzma1 "
                           "as size=N)");
    else if (wrapper->result.status >= VLZ_ERROR_FORMAT)
        advice_add(advice, " (it is damaged or cut short further on)");
}

static void add_format(struct advice *advice, const struct wrapper *wrapper,
                       const struct options *options)
{
    const struct wrapper_layout *layout = wrapper->layout;
    const struct lzma_settings *lzma = &wrapper->trial.lzma;
    if (layout->format == VLZ_FORMAT_RAW_LZMA1) {
        advice_add(advice, " --format=raw --lzma1=lc=%" PRIu32 ",lp=%" PRIu32 ",pb=%" PRIu32 ",",
                   lzma->lc, lzma->lp, lzma->pb);
        add_dictionary(advice, wrapper);
        if (lzma->size != VLZ_UNKNOWN)
            advice_add(advice, ",size=%" PRIu64, lzma->size);
    } else if (layout->format == VLZ_FORMAT_LZMA) {
        advice_add(advice, " --format=lzma%s", layout->is_filtered ? " --x86" : "");
        if (wrapper->stated_dictionary != 0) {
            advice_add(advice, " --lzma1=");
            add_dictionary(advice, wrapper);
        }
    } else if (options->format != VLZ_FORMAT_AUTO) {
        advice_add(advice, " --format=auto");
    }
}

/* What lies inside another file is taken to have more after it, unless its end was seen. */
static bool should_ignore_trailing(const struct wrapper *wrapper, struct input *input,
                                   uint64_t offset)
{
    const struct trial_result *result = &wrapper->result;
    if (result->status != VLZ_END)
        return offset > 0 && result->status < VLZ_ERROR_FORMAT;
    /* These options would take a second .lzma stream for trailing data. */
    const bool reads_one = wrapper->layout->is_filtered || wrapper->stated_dictionary != 0;
    return !result->ends_input &&
           !(reads_one && recognize_lzma_at(input, wrapper->trial.offset + result->consumed));
}

void wrapper_advise(struct advice *advice, const struct wrapper *wrapper, struct input *input)
{
    const struct wrapper_layout *layout = wrapper->layout;
    const uint64_t start = input->skipped + wrapper->start;
    const uint64_t offset =
        start + (layout->format == VLZ_FORMAT_LZMA ? layout->properties_at : layout->data_at);
    add_cause(advice, wrapper, start);
    advice_add(advice, "%s", input->options->mode == MODE_LIST ? "; to decode it, try" : "; try");
    if (offset > 0)
        advice_add(advice, " --offset=%" PRIu64, offset);
    add_format(advice, wrapper, input->options);
    if (should_ignore_trailing(wrapper, input, offset))
        advice_add(advice, " --ignore-trailing");
    /* A wrapper's name has no suffix to take off. */
    if (offset > 0 && options_write_files(input->options) && input->options->output_dir == NULL)
        advice_add(advice, " --stdout");
}
