#include "block/payload.h"

struct payload vlz_payload_load(const struct payload *from)
{
    const struct filter *filters = from->chain.filters;
    const struct payload payload = {
        from->is_lzma2,
        from->properties,
        from->dictionary_size,
        from->check,
        from->compressed_size,
        from->decoded_size,
        {from->chain.count, {filters[0], filters[1], filters[2]}},
        from->forbids_marker,
        from->preset_size,
    };
    return payload;
}

void vlz_payload_store(struct payload *to, struct payload payload)
{
    to->is_lzma2 = payload.is_lzma2;
    to->dictionary_size = payload.dictionary_size;
    to->check = payload.check;
    to->forbids_marker = payload.forbids_marker;
    to->preset_size = payload.preset_size;
    to->compressed_size = payload.compressed_size;
    to->decoded_size = payload.decoded_size;
    to->properties.lc = payload.properties.lc;
    to->properties.lp = payload.properties.lp;
    to->properties.pb = payload.properties.pb;
    to->chain.count = payload.chain.count;
    to->chain.filters[0].id = payload.chain.filters[0].id;
    to->chain.filters[0].parameter = payload.chain.filters[0].parameter;
    to->chain.filters[1].id = payload.chain.filters[1].id;
    to->chain.filters[1].parameter = payload.chain.filters[1].parameter;
    to->chain.filters[2].id = payload.chain.filters[2].id;
    to->chain.filters[2].parameter = payload.chain.filters[2].parameter;
}

struct payload vlz_payload_plain(uint32_t dictionary_size)
{
    const struct payload payload = {
        .properties = {.lc = 3, .lp = 0, .pb = 2},
        .dictionary_size = dictionary_size,
        .compressed_size = VLZ_UNKNOWN,
        .decoded_size = VLZ_UNKNOWN,
    };
    return payload;
}

uint32_t vlz_payload_history(struct payload payload)
{
    uint32_t history = payload.dictionary_size;
    if (payload.decoded_size < history && payload.decoded_size + payload.preset_size < history)
        history = (uint32_t)payload.decoded_size + payload.preset_size;
    if (history < DICTIONARY_MIN)
        history = DICTIONARY_MIN;
    if (history <= UINT32_MAX - 15)
        history = (history + 15) / 16 * 16;
    return history;
}
