#include "format/payload.h"

bool vlz_payload_holds(struct payload payload)
{
    return vlz_chain_holds(payload.chain) && payload.properties.lc <= 8 &&
           payload.properties.lp <= 4 && payload.properties.pb <= 4;
}

struct payload vlz_payload_plain(uint32_t dictionary_size)
{
    const struct payload payload = {
        .properties = {.lc = 3, .lp = 0, .pb = 2},
        .dictionary_size = dictionary_size,
        .compressed_size = VLZ_UNKNOWN,
        .decoded_size = VLZ_UNKNOWN,
    };
    ENSURES(usable, vlz_payload_holds(payload), dictionary_size);
    return payload;
}

uint32_t vlz_payload_history(struct payload payload)
{
    uint32_t history = payload.dictionary_size;
    if (payload.decoded_size < history)
        history = (uint32_t)payload.decoded_size;
    if (history < DICTIONARY_MIN)
        history = DICTIONARY_MIN;
    if (history <= UINT32_MAX - 15)
        history = (history + 15) / 16 * 16;
    ENSURES(large_enough, history >= DICTIONARY_MIN, history);
    return history;
}
