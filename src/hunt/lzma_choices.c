#include "hunt/lzma_choices.h"

#include "hunt/container_walk.h"

enum {
    PRESET_MAX = 6000 /* More than the least dictionary. */
};

/* Mostly the true size. */
static uint64_t about(uint64_t size, struct prng *random)
{
    return prng_one_in(random, 4) ? size + prng_below(random, 3) - 1 : size;
}

static void choose_for_file(struct hunt_case *c, struct prng *random)
{
    static const enum decoder_call by_format[][3] = {
        [VLZ_FORMAT_XZ] = {DECODER_STREAM, DECODER_STREAM_MT, DECODER_STREAM_BUFFER},
        [VLZ_FORMAT_LZMA] = {DECODER_ALONE, DECODER_ALONE, DECODER_AUTO},
        [VLZ_FORMAT_LZIP] = {DECODER_LZIP, DECODER_LZIP, DECODER_AUTO}};
    const size_t format = prng_one_in(random, 16) ? VLZ_FORMAT_XZ + prng_below(random, 3)
                          : c->data.size > 0      ? case_format(c)
                                                  : VLZ_FORMAT_XZ;
    const enum decoder_call decoder =
        prng_one_in(random, 5) ? DECODER_AUTO : by_format[format][prng_below(random, 3)];
    c->settings[SETTING_DECODER] = decoder;
    c->settings[SETTING_SINGLE_STREAM] = prng_one_in(random, 2);
    if (prng_one_in(random, 2)) {
        const unsigned any = decoder != DECODER_STREAM_BUFFER ? TELL_ANY_CHECK : 0;
        const unsigned fast = decoder != DECODER_STREAM_MT ? FAIL_FAST : 0;
        c->settings[SETTING_FLAGS] =
            prng_next(random) & (TELL_NO_CHECK | TELL_UNSUPPORTED_CHECK | any | fast);
    }
    if (prng_one_in(random, 4))
        c->settings[SETTING_MEMLIMIT] = prng_below(random, 40) * 4096;
    if (decoder == DECODER_STREAM_MT || (decoder != DECODER_ALONE && prng_one_in(random, 2))) {
        c->settings[SETTING_THREADS] = 1 + prng_below(random, 4);
        c->settings[SETTING_THREAD_THRESHOLD] =
            prng_one_in(random, 2) ? 0 : prng_below(random, 4096);
        if (decoder == DECODER_STREAM_MT && prng_one_in(random, 8))
            c->settings[SETTING_THREAD_MEMORY] = prng_below(random, 64) * 16384;
    }
}

static void choose_for_block(struct hunt_case *c, size_t output_size, struct prng *random)
{
    c->settings[SETTING_DECODER] = prng_one_in(random, 3) ? DECODER_BLOCK_BUFFER : DECODER_BLOCK;
    c->settings[SETTING_INPUT_SIZE] =
        prng_one_in(random, 2) ? VLZ_UNKNOWN : about(c->settings[SETTING_INPUT_SIZE], random);
    if (prng_one_in(random, 2))
        c->settings[SETTING_OUTPUT_SIZE] = about(output_size, random);
}

static void choose_microlzma(struct hunt_case *c, size_t output_size, struct prng *random)
{
    const uint64_t *settings = c->settings;
    const bool is_inexact = prng_one_in(random, 2);
    c->data.bytes[0] =
        (uint8_t) ~((settings[SETTING_PB] * 5 + settings[SETTING_LP]) * 9 + settings[SETTING_LC]);
    c->settings[SETTING_DECODER] = DECODER_MICROLZMA;
    c->settings[SETTING_INEXACT] = is_inexact;
    c->settings[SETTING_INPUT_SIZE] = about(c->data.size, random);
    c->settings[SETTING_OUTPUT_SIZE] = is_inexact && prng_one_in(random, 2)
                                           ? prng_below(random, output_size + 1)
                                           : about(output_size, random);
}

/* With these bytes last, the data decodes as it did without them, until it is damaged. */
static void add_preset(struct hunt_case *c, struct prng *random)
{
    const size_t size = prng_below(random, prng_one_in(random, 4) ? PRESET_MAX : 64);
    const bool is_neutral = !prng_one_in(random, 4);
    for (size_t i = is_neutral ? size / 16 * 16 : size; i > 0; i--) {
        const uint8_t byte = is_neutral && i == 1 ? 0 : (uint8_t)prng_next(random);
        buffer_append(&c->preset, &byte, 1);
    }
    /* The first chunk of LZMA2 then keeps the window. */
    if (c->settings[SETTING_FORMAT] == VLZ_FORMAT_RAW_LZMA2 && c->data.size > 0)
        c->data.bytes[0] = c->data.bytes[0] == 1 ? 2 : c->data.bytes[0] & 0xDF;
}

static void choose_for_raw(struct hunt_case *c, size_t output_size, struct prng *random)
{
    const bool is_lzma1 = c->settings[SETTING_FORMAT] == VLZ_FORMAT_RAW_LZMA1;
    c->settings[SETTING_SINGLE_STREAM] = 1;
    if (is_lzma1 && c->data.size > 0 && prng_one_in(random, 3)) {
        choose_microlzma(c, output_size, random);
        return;
    }
    c->settings[SETTING_DECODER] = prng_one_in(random, 4) ? DECODER_RAW_BUFFER : DECODER_RAW;
    if (is_lzma1 && prng_one_in(random, 2)) {
        c->settings[SETTING_DECODED_SIZE] = about(output_size, random);
        c->settings[SETTING_NO_END_MARKER] = prng_one_in(random, 2);
    }
    if (prng_one_in(random, 3))
        add_preset(c, random);
    if (prng_one_in(random, 8)) {
        c->settings[SETTING_INPUT_SIZE] = c->data.size;
        buffer_append(&c->data, "\0\0\0", 3);
        choose_for_block(c, output_size, random);
    }
}

void choose_decoder(struct hunt_case *c, size_t output_size, struct prng *random)
{
    struct hunt_case block;
    if (case_is_raw(c)) {
        choose_for_raw(c, output_size, random);
    } else if (prng_one_in(random, 4) && extract_block(c, &block)) {
        case_free(c);
        *c = block;
        choose_for_block(c, output_size, random);
    } else {
        choose_for_file(c, random);
    }
    c->settings[SETTING_IGNORE_CHECK] = prng_one_in(random, 4);
}
