#include "cli/override.h"

#include "cli/message.h"
#include "cli/recognize.h"

vlz_decoder *override_header(const struct options *options, struct input *input)
{
    if (options->raw || options->given.length == 0 || !input_peek(input, VLZ_DETECT_SIZE) ||
        input->head_size < LZMA_HEADER_SIZE)
        return NULL;
    struct options changed = *options;
    changed.chain = options->given;
    const struct lzma_settings stated = lzma_settings_of_header(input->head);
    if (!chain_override(&changed.chain, &stated))
        return NULL;
    if (options->format != VLZ_FORMAT_LZMA) {
        if (options->format == VLZ_FORMAT_AUTO &&
            vlz_detect(input->head, input->head_size) == VLZ_FORMAT_LZMA)
            message_note(input->name, "The filter options are ignored without --format=lzma");
        return NULL;
    }
    /* The ordinary decoder reports a header that is none. */
    if (!recognize(options, input) || !input_skip(input, LZMA_HEADER_SIZE))
        return NULL;
    input->is_overridden = true;
    changed.raw = true;
    changed.format = chain_complete(&changed.chain);
    return options_new_decoder(&changed);
}
