#include "hunt/kit/lzma_writer.h"

#include <stdlib.h>
#include <string.h>

#include "hunt/util.h"

enum {
    PROBABILITY_BITS = 11,
    PROBABILITY_ONE = 1 << PROBABILITY_BITS,
    ADAPT_SHIFT = 5,
    RANGE_MIN = 1 << 24,
    STATE_AFTER_MATCH = 7, /* The first state in which the latest symbol is no literal. */
    LENGTH_MIN = 2,
    LENGTH_MAX = 273,
    DISTANCE_MAX = 4096, /* The smallest dictionary. */
    /* The coder's last four bytes are still open, and the one before them can take a carry. */
    GUARD_SIZE = 5
};

static void reset(void *model, size_t size)
{
    uint16_t *probabilities = model;
    for (size_t i = 0; i < size / sizeof *probabilities; i++)
        probabilities[i] = PROBABILITY_ONE / 2;
}

static size_t literal_model_size(struct lzma_properties properties)
{
    return sizeof(struct literal_model) +
           (sizeof(uint16_t[0x300]) << (properties.lc + properties.lp));
}

void lzma_writer_start(struct lzma_writer *writer, struct lzma_properties properties,
                       struct buffer *stream, struct buffer *data, size_t history)
{
    *writer = (struct lzma_writer){.properties = properties,
                                   .stream = stream,
                                   .data = data,
                                   .history = history,
                                   .range = UINT32_MAX,
                                   .literals = allocate_exactly(literal_model_size(properties))};
    reset(writer->literals, literal_model_size(properties));
    reset(&writer->matches, sizeof writer->matches);
    buffer_append_le(stream, 0, 5);
}

static uint32_t bound_of(uint32_t range, uint16_t probability)
{
    return (range >> PROBABILITY_BITS) * probability;
}

static void adapt(uint16_t *probability, unsigned bit)
{
    if (bit)
        *probability -= *probability >> ADAPT_SHIFT;
    else
        *probability += (PROBABILITY_ONE - *probability) >> ADAPT_SHIFT;
}

/* Keeps the part of the interval that starts at offset. */
static void narrow(struct lzma_writer *writer, uint32_t offset, uint32_t range)
{
    uint8_t *digit = writer->stream->bytes + writer->stream->size;
    for (uint64_t carry = offset; carry != 0; carry >>= 8) {
        carry += *--digit;
        *digit = (uint8_t)carry;
    }
    writer->range = range;
    if (range < RANGE_MIN) {
        writer->range <<= 8;
        buffer_append_le(writer->stream, 0, 1);
    }
}

static void put_bit(struct lzma_writer *writer, uint16_t *probability, unsigned bit)
{
    const uint32_t bound = bound_of(writer->range, *probability);
    narrow(writer, bit ? bound : 0, bit ? writer->range - bound : bound);
    adapt(probability, bit);
}

static void put_tree(struct lzma_writer *writer, uint16_t *tree, unsigned bits, size_t value)
{
    for (unsigned node = 1; bits-- > 0;) {
        const unsigned bit = (value >> bits) & 1;
        put_bit(writer, &tree[node], bit);
        node = 2 * node + bit;
    }
}

static void put_reverse_tree(struct lzma_writer *writer, uint16_t *tree, unsigned bits,
                             uint32_t value)
{
    for (unsigned node = 1; bits-- > 0; value >>= 1) {
        put_bit(writer, &tree[node], value & 1);
        node = 2 * node + (value & 1);
    }
}

static size_t position(const struct lzma_writer *writer)
{
    return writer->data->size - writer->history;
}

static size_t pos_state(const struct lzma_writer *writer, size_t at)
{
    return at % ((size_t)1 << writer->properties.pb);
}

static size_t literal_context(const struct lzma_writer *writer, size_t at, unsigned last)
{
    const struct lzma_properties properties = writer->properties;
    return (at % ((size_t)1 << properties.lp) << properties.lc) + (last >> (8 - properties.lc));
}

static uint8_t byte_back(const struct lzma_writer *writer, size_t distance)
{
    return distance > position(writer) ? 0 : writer->data->bytes[writer->data->size - distance];
}

static void put_literal(struct lzma_writer *writer, uint8_t byte)
{
    put_bit(writer, &writer->literals->is_match[writer->state][pos_state(writer, position(writer))],
            0);
    uint16_t *tree =
        writer->literals->literal[literal_context(writer, position(writer), byte_back(writer, 1))];
    bool matching = writer->state >= STATE_AFTER_MATCH;
    const unsigned predicted = matching ? byte_back(writer, writer->distance) : 0;
    for (unsigned node = 1, shift = 8; shift-- > 0;) {
        const unsigned bit = (byte >> shift) & 1;
        const unsigned predicted_bit = (predicted >> shift) & 1;
        put_bit(writer, &tree[node + (matching ? 0x100 << predicted_bit : 0)], bit);
        matching = matching && bit == predicted_bit;
        node = 2 * node + bit;
    }
    writer->state -= writer->state < 4 ? writer->state : writer->state < 10 ? 3 : 6;
    buffer_append(writer->data, &byte, 1);
}

static void put_length(struct lzma_writer *writer, size_t coded)
{
    struct match_model *model = &writer->matches;
    put_bit(writer, &model->length_choice[0], coded >= 8);
    if (coded >= 8)
        put_bit(writer, &model->length_choice[1], coded >= 16);
    if (coded < 8)
        put_tree(writer, model->length_low[pos_state(writer, position(writer))], 3, coded);
    else if (coded < 16)
        put_tree(writer, model->length_middle[pos_state(writer, position(writer))], 3, coded - 8);
    else
        put_tree(writer, model->length_high, 8, coded - 16);
}

static void put_distance(struct lzma_writer *writer, uint32_t coded, size_t coded_length)
{
    struct match_model *model = &writer->matches;
    unsigned low_bits = 0;
    while (coded >> low_bits >= 4)
        low_bits++;
    const unsigned slot = 2 * low_bits + (coded >> low_bits);
    put_tree(writer, model->slot[smaller(coded_length, 3)], 6, slot);
    if (slot < 14) {
        const uint32_t base = coded >> low_bits << low_bits;
        put_reverse_tree(writer, &model->distance_low[base - slot], low_bits, coded);
        return;
    }
    while (low_bits-- > 4) {
        const uint32_t half = writer->range / 2;
        narrow(writer, (coded >> low_bits) & 1 ? half : 0, half);
    }
    put_reverse_tree(writer, model->align, 4, coded);
}

static void put_match(struct lzma_writer *writer, uint32_t coded_distance, size_t length)
{
    put_bit(writer, &writer->literals->is_match[writer->state][pos_state(writer, position(writer))],
            1);
    put_bit(writer, &writer->matches.is_rep[writer->state], 0);
    put_length(writer, length - LENGTH_MIN);
    put_distance(writer, coded_distance, length - LENGTH_MIN);
    writer->state = writer->state < STATE_AFTER_MATCH ? 7 : 10;
}

void lzma_writer_fill(struct lzma_writer *writer, struct prng *prng, size_t symbols,
                      bool with_matches)
{
    for (; symbols > 0; symbols--) {
        if (!with_matches || position(writer) == 0 || !prng_one_in(prng, 64)) {
            put_literal(writer, (uint8_t)('@' + prng_below(prng, 63)));
            continue;
        }
        const size_t longest = prng_one_in(prng, 8) ? LENGTH_MAX : 20;
        const size_t length = LENGTH_MIN + prng_below(prng, longest - LENGTH_MIN + 1);
        writer->distance = 1 + prng_below(prng, smaller(position(writer), DISTANCE_MAX));
        put_match(writer, (uint32_t)(writer->distance - 1), length);
        for (size_t i = 0; i < length; i++)
            buffer_append_le(writer->data, byte_back(writer, writer->distance), 1);
    }
}

void lzma_writer_end(struct lzma_writer *writer, bool end_marker)
{
    if (end_marker)
        put_match(writer, UINT32_MAX, LENGTH_MIN);
    free(writer->literals);
}

uint8_t craft_properties(struct lzma_properties properties)
{
    return (uint8_t)((properties.pb * 5 + properties.lp) * 9 + properties.lc);
}

void craft_lzma_header(struct buffer *file, struct lzma_properties properties,
                       uint32_t dictionary_size, uint64_t size)
{
    buffer_append_le(file, craft_properties(properties), 1);
    buffer_append_le(file, dictionary_size, 4);
    buffer_append_le(file, size, 8);
}

void craft_literals(struct buffer *file, struct lzma_properties properties, struct buffer data,
                    bool end_marker)
{
    struct buffer written = {0};
    struct lzma_writer writer;
    lzma_writer_start(&writer, properties, file, &written, 0);
    for (size_t at = 0; at < data.size; at++)
        put_literal(&writer, data.bytes[at]);
    lzma_writer_end(&writer, end_marker);
    buffer_free(&written);
}

/* A range decoder over the wanted bytes. Any guard bytes but 0x00 and 0xFF will do. */
struct range_decoder {
    uint32_t range;
    uint32_t code;
    const uint8_t *bytes;
    size_t size;
    size_t at;
};

static unsigned get_bit(struct range_decoder *decoder, uint16_t *probability)
{
    const uint32_t bound = bound_of(decoder->range, *probability);
    const unsigned bit = decoder->code >= bound;
    decoder->code -= bit ? bound : 0;
    decoder->range = bit ? decoder->range - bound : bound;
    adapt(probability, bit);
    if (decoder->range < RANGE_MIN) {
        const uint8_t next = decoder->at < decoder->size ? decoder->bytes[decoder->at] : 0x55;
        decoder->range <<= 8;
        decoder->code = decoder->code << 8 | next;
        decoder->at++;
    }
    return bit;
}

static bool decode_literals(const struct lzma_writer *writer, struct range_decoder decoder,
                            struct literal_model *model, struct buffer *literals)
{
    uint8_t byte = byte_back(writer, 1);
    while (decoder.at < decoder.size + GUARD_SIZE) {
        const size_t at = position(writer) + literals->size;
        if (get_bit(&decoder, &model->is_match[0][pos_state(writer, at)]))
            return false;
        unsigned node = 1;
        while (node < 0x100)
            node = 2 * node +
                   get_bit(&decoder, &model->literal[literal_context(writer, at, byte)][node]);
        byte = (uint8_t)node;
        buffer_append(literals, &byte, 1);
    }
    return true;
}

bool lzma_writer_force(struct lzma_writer *writer, struct prng *prng, const uint8_t *bytes,
                       size_t size)
{
    if (writer->state != 0)
        return false;
    /* The stream's last four bytes are still open, so the code may start anywhere in the range. */
    const struct range_decoder decoder = {writer->range, (uint32_t)prng_below(prng, writer->range),
                                          bytes, size, 0};
    const size_t model_size = literal_model_size(writer->properties);
    struct literal_model *model =
        memcpy(allocate_exactly(model_size), writer->literals, model_size);
    struct buffer literals = {0};
    const bool possible = decode_literals(writer, decoder, model, &literals);
    for (size_t i = 0; possible && i < literals.size; i++)
        put_literal(writer, literals.bytes[i]);
    buffer_free(&literals);
    free(model);
    return possible;
}
