#include "hunt/mutate.h"

#include "hunt/container_walk.h"

/* Headers and trailers are short and hold most of the decisions, so they get half of the damage. */
static size_t pick_place(size_t size, struct prng *random)
{
    const size_t near_edge = prng_below(random, smaller(size, 40));
    switch (prng_below(random, 4)) {
    case 0:
        return near_edge;
    case 1:
        return size - 1 - near_edge;
    default:
        return prng_below(random, size);
    }
}

static void splice(struct buffer *data, size_t from, size_t size, size_t to)
{
    struct buffer piece = {0};
    buffer_append(&piece, data->bytes + from, size);
    buffer_insert(data, to, piece.bytes, size);
    buffer_free(&piece);
}

static void mutate_data(struct buffer *data, struct prng *random)
{
    static const uint8_t boundaries[] = {0, 1, 2, 3, 0x7F, 0x80, 0xA0, 0xC0, 0xE0, 0xE1, 0xFF};
    static const uint8_t padding[8] = {0};
    const size_t at = pick_place(data->size, random);
    const size_t span = 1 + prng_below(random, smaller(data->size - at, 16));
    switch (prng_below(random, 10)) {
    case 0:
        data->bytes[at] = boundaries[prng_below(random, sizeof boundaries)];
        break;
    case 1:
        data->bytes[at] = (uint8_t)prng_next(random);
        break;
    case 2:
        data->bytes[at] = (uint8_t)(data->bytes[at] + (prng_one_in(random, 2) ? 1 : 255));
        break;
    case 3:
        buffer_remove(data, at, span);
        break;
    case 4:
        splice(data, at, span, prng_below(random, data->size + 1));
        break;
    case 5:
        buffer_append(data, padding, prng_below(random, sizeof padding + 1));
        splice(data, 0, prng_one_in(random, 2) ? data->size : span, data->size);
        break;
    default:
        data->bytes[at] ^= (uint8_t)(1U << prng_below(random, 8));
    }
}

static void add_filter(struct hunt_case *c, struct prng *random)
{
    const size_t kinds = VLZ_FILTER_RISCV - VLZ_FILTER_DELTA + 1;
    const vlz_filter id = (vlz_filter)(VLZ_FILTER_DELTA + prng_below(random, kinds));
    const uint32_t value = (uint32_t)prng_next(random);
    /* A start offset is a multiple of the instruction size, which is at most 16. */
    const uint32_t parameter = id == VLZ_FILTER_DELTA ? value % 256 + 1 : value / 16 * 16;
    if (c->filter_count < CASE_FILTERS_MAX)
        c->filters[c->filter_count++] = (struct case_filter){id, parameter};
}

void mutate_raw_settings(struct hunt_case *c, struct prng *random)
{
    const bool lzma1 = c->settings[SETTING_FORMAT] == VLZ_FORMAT_RAW_LZMA1;
    const size_t choice = prng_below(random, lzma1 ? 4 : 2);
    if (choice == 0) {
        c->settings[SETTING_DICTIONARY_SIZE] = 4096 + prng_below(random, 3) * 2048;
    } else if (choice == 1) {
        add_filter(c, random);
    } else if (choice == 2) {
        const size_t property = SETTING_LC + prng_below(random, 3);
        c->settings[property] = prng_below(random, (size_t)setting_rules[property].maximum + 1);
    } else {
        c->settings[SETTING_DECODED_SIZE] = prng_below(random, 4 * c->data.size + 1);
    }
}

void mutate(struct hunt_case *c, struct prng *random)
{
    do {
        if (case_is_raw(c) && prng_one_in(random, 4))
            mutate_raw_settings(c, random);
        else if (c->data.size > 0)
            mutate_data(&c->data, random);
    } while (prng_one_in(random, 3));
    if (!case_is_raw(c) && !prng_one_in(random, 8))
        repair_crcs(c->data.bytes, c->data.size);
}
