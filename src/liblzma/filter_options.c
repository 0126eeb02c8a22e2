#include "liblzma/filter_options.h"

/* It reads only the members that the filter's documentation has the caller set. */
static struct filter_options options_of_lzma(lzma_vli id, const lzma_options_lzma *given)
{
    struct filter_options options = {.is_given = true,
                                     .parameter = given->dict_size,
                                     .decoded_size = VLZ_UNKNOWN,
                                     .preset = given->preset_dict};
    if (given->preset_dict != NULL)
        options.preset_size = given->preset_dict_size;
    if (id != LZMA_FILTER_LZMA2)
        options.properties = (struct lzma_properties){given->lc, given->lp, given->pb};
    if (id == LZMA_FILTER_LZMA1EXT) {
        options.is_unsupported = (given->ext_flags & ~LZMA_LZMA1EXT_ALLOW_EOPM) != 0;
        options.forbids_marker = (given->ext_flags & LZMA_LZMA1EXT_ALLOW_EOPM) == 0;
        options.decoded_size = (uint64_t)given->ext_size_high << 32 | given->ext_size_low;
    }
    return options;
}

struct filter_options vlz_filter_options(const lzma_filter *filter)
{
    const lzma_vli id = filter->id;
    struct filter_options options = {.is_given = filter->options != NULL};
    if (!options.is_given)
        return options;
    if (id == LZMA_FILTER_LZMA1 || id == LZMA_FILTER_LZMA1EXT || id == LZMA_FILTER_LZMA2)
        return options_of_lzma(id, filter->options);
    if (id == LZMA_FILTER_DELTA) {
        const lzma_options_delta *delta = filter->options;
        options.parameter = delta->dist;
        options.is_unsupported = delta->type != LZMA_DELTA_TYPE_BYTE;
    } else if (vlz_filter_known(id)) {
        options.parameter = ((const lzma_options_bcj *)filter->options)->start_offset;
    }
    return options;
}
