/* Whatever liblzma encodes comes back, and damage to it gets liblzma's verdict. */
#include "format/xz_stream.h"
#include "hunt/kit/craft.h"
#include "unit/support/drive.h"
#include "unit/support/encode.h"

#define KIB 1024U
#define MIB (1024U * 1024U)

#define PICK(seed, array) ((array)[random_below(seed, COUNT_OF(array))])

static struct filter random_filter(uint64_t *seed)
{
    uint32_t id;
    do
        id = VLZ_FILTER_DELTA + random_below(seed, VLZ_FILTER_RISCV - VLZ_FILTER_DELTA + 1);
    while (!lzma_filter_encoder_is_supported(id));
    if (id == VLZ_FILTER_DELTA)
        return (struct filter){id, 1 + random_below(seed, DELTA_DISTANCE_MAX)};
    return (struct filter){id, random_below(seed, 2) * random_below(seed, 1U << 28) * 16};
}

static struct recipe random_recipe(uint64_t *seed, vlz_format format)
{
    static const uint32_t dictionaries[] = {4 * KIB, 4 * KIB, 8 * KIB, 64 * KIB, 256 * KIB};
    static const vlz_check checks[] = {VLZ_CHECK_NONE, VLZ_CHECK_CRC32, VLZ_CHECK_CRC64,
                                       VLZ_CHECK_SHA256};
    const uint32_t extreme = random_below(seed, 4) == 0 ? LZMA_PRESET_EXTREME : 0;
    const uint32_t preset = random_below(seed, 10) | extreme;
    struct recipe recipe = recipe_for(format, preset, PICK(seed, dictionaries));
    if (format == VLZ_FORMAT_LZIP)
        return recipe;

    recipe.lzma.dict_size += random_below(seed, 2) * random_below(seed, 999);
    recipe.lzma.lc = random_below(seed, 5);
    recipe.lzma.lp = random_below(seed, 5 - recipe.lzma.lc);
    recipe.lzma.pb = random_below(seed, 5);
    if (format == VLZ_FORMAT_LZMA)
        return recipe;

    recipe.check = PICK(seed, checks);
    recipe.chain.count = random_below(seed, 2) == 0 ? 0 : 1 + random_below(seed, CHAIN_MAX);
    for (size_t i = 0; i < recipe.chain.count; i++)
        recipe.chain.filters[i] = random_filter(seed);

    /* LZMA1 and the branch filters cannot be flushed inside a payload. */
    const bool can_sync = format != VLZ_FORMAT_RAW_LZMA1 && recipe.chain.count == 0;
    if (can_sync && (format != VLZ_FORMAT_XZ || random_below(seed, 2) == 0))
        recipe.flush = LZMA_SYNC_FLUSH;
    if ((can_sync || format == VLZ_FORMAT_XZ) && random_below(seed, 3) > 0)
        recipe.flush_every = 200 + random_below(seed, 5000);
    return recipe;
}

static vlz_decoder *decoder_for(const struct recipe *recipe)
{
    vlz_decoder *decoder = vlz_decoder_new(NULL);
    if (recipe->format < VLZ_FORMAT_RAW_LZMA1)
        return decoder;
    set_option(decoder, VLZ_OPTION_FORMAT, recipe->format);
    set_option(decoder, VLZ_OPTION_DICTIONARY_SIZE, recipe->lzma.dict_size);
    set_option(decoder, VLZ_OPTION_LC, recipe->lzma.lc);
    set_option(decoder, VLZ_OPTION_LP, recipe->lzma.lp);
    set_option(decoder, VLZ_OPTION_PB, recipe->lzma.pb);
    for (size_t i = 0; i < recipe->chain.count; i++) {
        const struct filter filter = recipe->chain.filters[i];
        assert_status(vlz_decoder_add_filter(decoder, (vlz_filter)filter.id, filter.parameter),
                      VLZ_OK);
    }
    return decoder;
}

static vlz_format format_of_round(uint64_t round)
{
    static const vlz_format formats[] = {VLZ_FORMAT_XZ,       VLZ_FORMAT_LZMA,      VLZ_FORMAT_XZ,
                                         VLZ_FORMAT_LZIP,     VLZ_FORMAT_RAW_LZMA1, VLZ_FORMAT_XZ,
                                         VLZ_FORMAT_RAW_LZMA2};
    return formats[round % COUNT_OF(formats)];
}

static void small_data_comes_back_at_every_buffer_size(void **state)
{
    (void)state;
    for (uint64_t round = 0; round < 210; round++) {
        uint64_t seed = round;
        const struct recipe recipe = random_recipe(&seed, format_of_round(round));
        struct buffer data = sample_data(seed, random_below(&seed, 30U << random_below(&seed, 11)));
        struct buffer file = {0};
        encode(&file, &recipe, data);
        vlz_decoder *decoder = decoder_for(&recipe);
        assert_decodes(decoder, file, data);
        assert_int_equal(vlz_decoder_get(decoder, VLZ_INFO_FORMAT), recipe.format);
        vlz_decoder_free(decoder);
        buffer_free(&file);
        buffer_free(&data);
    }
}

static void assert_comes_back(vlz_decoder *decoder, struct buffer file, struct buffer data,
                              struct split split)
{
    struct outcome outcome = drive(decoder, file, split);
    assert_status(outcome.status, VLZ_END);
    assert_buffers_equal(outcome.data, data);
    buffer_free(&outcome.data);
}

static void data_of_several_runs_comes_back(void **state)
{
    (void)state;
    for (uint64_t round = 1000; round < 1014; round++) {
        uint64_t seed = round;
        struct recipe recipe = random_recipe(&seed, format_of_round(round));
        recipe.flush_every *= 100;
        recipe.lzma.mode = LZMA_MODE_FAST;
        struct buffer data = sample_data(seed, 300 * KIB + random_below(&seed, 300 * KIB));
        struct buffer file = {0};
        encode(&file, &recipe, data);
        vlz_decoder *decoder = decoder_for(&recipe);
        assert_comes_back(decoder, file, data, (struct split){WHOLE, VIEWS, false});
        assert_comes_back(decoder, file, data, (struct split){8 * KIB + 1, 100 * KIB, true});
        vlz_decoder_free(decoder);
        buffer_free(&file);
        buffer_free(&data);
    }
}

/* Each repeat reaches back to bytes that were written before the window last moved. */
static void matches_reach_across_each_growth_of_the_window(void **state)
{
    struct buffer piece = sample_data(7, 3000);
    struct buffer data = {0};
    for (size_t gap = 30 * KIB; gap < 4 * MIB; gap *= 2) {
        buffer_append(&data, piece.bytes, piece.size);
        buffer_extend(&data, gap);
    }
    buffer_append(&data, piece.bytes, piece.size);
    const struct recipe recipe = recipe_for(VLZ_FORMAT_XZ, 1, 8 * MIB);
    struct buffer file = {0};
    encode(&file, &recipe, data);
    assert_true(file.size < 2 * piece.size);

    struct counter counter = {0};
    const vlz_allocator allocator = counting_allocator(&counter);
    vlz_decoder *copying = vlz_decoder_new(&allocator);
    assert_comes_back(copying, file, data, (struct split){WHOLE, VIEWS, false});
    assert_comes_back(*state, file, data, (struct split){WHOLE, VIEWS, false});
    vlz_decoder_free(copying);
    buffer_free(&file);
    buffer_free(&data);
    buffer_free(&piece);
}

static void every_truncation_yields_what_it_holds(void **state)
{
    (void)state;
    for (uint64_t round = 2000; round < 2014; round++) {
        uint64_t seed = round;
        struct recipe recipe = random_recipe(&seed, format_of_round(round));
        recipe.flush_every = recipe.flush_every > 0 ? 150 : 0;
        struct buffer data = sample_data(seed, 400);
        struct buffer file = {0};
        encode(&file, &recipe, data);
        vlz_decoder *decoder = decoder_for(&recipe);

        const bool has_magic = recipe.format == VLZ_FORMAT_XZ || recipe.format == VLZ_FORMAT_LZIP;
        const size_t known_from = has_magic ? 1 : recipe.format == VLZ_FORMAT_LZMA ? 13 : 0;
        size_t most = 0;
        for (struct buffer cut = {file.bytes, 0, 0}; cut.size < file.size; cut.size++) {
            struct outcome outcome = drive_all_ways(decoder, cut);
            const bool known = cut.size >= known_from;
            assert_status(outcome.status, known ? VLZ_ERROR_TRUNCATED : VLZ_ERROR_FORMAT);
            assert_int_equal(outcome.error.offset, known ? cut.size : 0);
            assert_in_range(outcome.data.size, most, data.size);
            most = outcome.data.size;
            assert_buffers_equal(outcome.data, (struct buffer){data.bytes, most, 0});
            buffer_free(&outcome.data);

            if (recipe.format <= VLZ_FORMAT_LZMA) {
                oracle_decode(&outcome.data, cut);
                assert_true(most >= outcome.data.size);
                buffer_free(&outcome.data);
            }
        }
        vlz_decoder_free(decoder);
        buffer_free(&file);
        buffer_free(&data);
    }
}

static void assert_verdict_is_the_oracles(vlz_decoder *decoder, struct buffer file)
{
    struct buffer expected = {0};
    const bool good = oracle_decode(&expected, file);
    struct outcome outcome = drive_all_ways(decoder, file);
    assert_int_equal(outcome.status == VLZ_END, good);
    if (good)
        assert_buffers_equal(outcome.data, expected);
    buffer_free(&outcome.data);
    buffer_free(&expected);
}

static void a_flipped_bit_gets_the_verdict_of_liblzma(void **state)
{
    for (uint64_t round = 3000; round < 3008; round++) {
        uint64_t seed = round;
        struct recipe recipe = random_recipe(&seed, VLZ_FORMAT_XZ);
        recipe.flush_every = recipe.flush_every > 0 ? 150 : 0;
        struct buffer data = sample_data(seed, 300);
        struct buffer file = {0};
        encode(&file, &recipe, data);
        for (size_t at = 0; at < file.size; at++) {
            const uint8_t bit = (uint8_t)(1U << random_below(&seed, 8));
            file.bytes[at] ^= bit;
            assert_verdict_is_the_oracles(*state, file);
            file.bytes[at] ^= bit;
        }
        buffer_free(&file);
        buffer_free(&data);
    }
}

/* The CRC is right, so the fields themselves are judged. */
static void any_value_in_a_block_header_gets_the_verdict_of_liblzma(void **state)
{
    uint8_t fields[] = {0xC2, 9, 5, VLZ_FILTER_DELTA, 1, 0, VLZ_FILTER_ARM, 4, 8, 0, 0, 0,
                        0x21, 1, 0};
    struct buffer data = {0};
    buffer_append_text(&data, "hello");
    for (size_t at = 0; at < sizeof fields; at++) {
        const uint8_t original = fields[at];
        for (unsigned value = 0; value < 256; value++) {
            /* An older liblzma lacks some filters, and any allocates a whole dictionary. */
            if ((value == VLZ_FILTER_ARM64 || value == VLZ_FILTER_RISCV) ||
                (at == sizeof fields - 1 && value > 16 && value <= 40))
                continue;
            fields[at] = (uint8_t)value;
            struct buffer file = {0};
            craft_stream_header(&file, VLZ_CHECK_NONE);
            craft_block_header(&file, fields, sizeof fields);
            craft_stored_chunks(&file, data);
            const struct index_record record = {file.size - XZ_HEADER_SIZE, data.size};
            buffer_extend(&file, 3);
            craft_stream_footer(&file, VLZ_CHECK_NONE, craft_index(&file, &record, 1));
            assert_verdict_is_the_oracles(*state, file);
            if (value == original)
                assert_status(vlz_decoder_error(*state)->status, VLZ_OK);
            buffer_free(&file);
        }
        fields[at] = original;
    }
    buffer_free(&data);
}

/* As in xz, a smaller dictionary counts as 4 KiB; and a match may not reach past a larger one. */
static void the_declared_dictionary_bounds_distances_from_4_kib_up(void **state)
{
    static const struct {
        size_t distance;
        uint32_t declared;
        vlz_status status;
    } cases[] = {
        {4096, 0, VLZ_END},    {4096, 1, VLZ_END},    {4097, 1, VLZ_ERROR_DISTANCE},
        {5008, 5000, VLZ_END}, {6144, 6144, VLZ_END}, {6145, 6144, VLZ_ERROR_DISTANCE},
    };
    const struct recipe recipe = recipe_for(VLZ_FORMAT_RAW_LZMA1, 6, 64 * KIB);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct buffer data = {0};
        buffer_append_text(&data, "a phrase that comes again");
        buffer_extend(&data, cases[i].distance - data.size);
        buffer_append_text(&data, "a phrase that comes again");
        struct buffer file = {0};
        craft_lzma_header(&file, (struct lzma_properties){3, 0, 2}, cases[i].declared, VLZ_UNKNOWN);
        encode(&file, &recipe, data);
        struct outcome outcome = drive_all_ways(*state, file);
        assert_status(outcome.status, cases[i].status);
        buffer_free(&outcome.data);
        buffer_free(&file);
        buffer_free(&data);
    }
}

/* The last of a run of matches copies from the first byte of a preset dictionary, while the loop
 * still owes the two before it. With that byte withheld, they come out, and then the error. */
static void owed_matches_count_as_history_and_come_out_before_a_bad_distance(void **state)
{
    const size_t piece = 24;
    uint8_t preset[256];
    for (size_t i = 0; i < sizeof preset; i++)
        preset[i] = (uint8_t)i;
    struct recipe recipe = recipe_for(VLZ_FORMAT_RAW_LZMA1, 6, 64 * KIB);
    recipe.lzma.pb = 0;
    recipe.lzma.preset_dict = preset;
    recipe.lzma.preset_dict_size = sizeof preset;
    for (size_t round = 0; round < 8; round++) {
        const size_t earlier = round / 2;
        const size_t withheld = round % 2;
        struct buffer data = {0};
        for (size_t n = 0; n <= earlier; n++)
            buffer_append(&data, preset + 2 * piece * (earlier - n), piece);
        /* So that the matches are far from the input's end, where symbols are taken singly. */
        for (size_t i = 0; i < 200; i++)
            buffer_append_le(&data, 255 - i, 1);
        struct buffer file = {0};
        encode(&file, &recipe, data);

        vlz_decoder_reset(*state);
        set_option(*state, VLZ_OPTION_FORMAT, VLZ_FORMAT_RAW_LZMA1);
        set_option(*state, VLZ_OPTION_PB, 0);
        assert_status(vlz_decoder_preset(*state, preset + withheld, sizeof preset - withheld),
                      VLZ_OK);
        uint8_t bytes[KIB];
        vlz_output output = {bytes, sizeof bytes, 0};
        assert_status(
            vlz_decode(*state, &(vlz_input){file.bytes, file.size, 0}, &output, VLZ_FINISH),
            withheld ? VLZ_ERROR_DISTANCE : VLZ_END);
        assert_int_equal(output.pos, withheld ? earlier * piece : data.size);
        assert_memory_equal(bytes, data.bytes, output.pos);
        buffer_free(&file);
        buffer_free(&data);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_data_comes_back_at_every_buffer_size),
        cmocka_unit_test(data_of_several_runs_comes_back),
        DECODER_TEST(matches_reach_across_each_growth_of_the_window),
        cmocka_unit_test(every_truncation_yields_what_it_holds),
        DECODER_TEST(a_flipped_bit_gets_the_verdict_of_liblzma),
        DECODER_TEST(any_value_in_a_block_header_gets_the_verdict_of_liblzma),
        DECODER_TEST(the_declared_dictionary_bounds_distances_from_4_kib_up),
        DECODER_TEST(owed_matches_count_as_history_and_come_out_before_a_bad_distance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
