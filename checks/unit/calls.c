/* The public calls: their arguments, options and limits, and the memory that they use. */
#include <string.h>

#include "hunt/kit/craft.h"
#include "unit/support/drive.h"

#define KIB ((size_t)1024)
#define MIB (KIB * KIB)
#define MILLION 1000000

#define DICTIONARY_1_MIB 16
#define DICTIONARY_4_GIB 40

static const struct buffer hello = {(uint8_t *)"hello", 5, 0};
static const struct split at_once = {WHOLE, VIEWS, false};

static struct buffer stream_of(struct buffer data, unsigned dictionary_code, size_t blocks)
{
    struct buffer file = {0};
    const struct block_plan plan = {.check = VLZ_CHECK_CRC32, .dictionary_code = dictionary_code};
    craft_stream(&file, plan, data, blocks);
    return file;
}

static vlz_status verdict_of(vlz_decoder *decoder, struct buffer file)
{
    struct outcome outcome = drive(decoder, file, at_once);
    buffer_free(&outcome.data);
    return outcome.status;
}

static void a_bad_argument_is_refused_and_changes_nothing(void **state)
{
    struct buffer file = stream_of(hello, 0, 1);
    uint8_t bytes[5];
    vlz_input in = {file.bytes, file.size, 0};
    vlz_output out = {bytes, sizeof bytes, 0};
    vlz_view view;
    const vlz_status refusals[] = {
        vlz_decode(NULL, &in, &out, VLZ_RUN),
        vlz_decode(*state, NULL, &out, VLZ_RUN),
        vlz_decode(*state, &in, NULL, VLZ_RUN),
        vlz_decode(*state, &in, &out, (vlz_action)2),
        vlz_decode(*state, &(vlz_input){NULL, 1, 0}, &out, VLZ_RUN),
        vlz_decode(*state, &(vlz_input){bytes, 1, 2}, &out, VLZ_RUN),
        vlz_decode(*state, &(vlz_input){bytes, SIZE_MAX, 0}, &out, VLZ_RUN),
        vlz_decode(*state, &in, &(vlz_output){NULL, 1, 0}, VLZ_RUN),
        vlz_decode(*state, &in, &(vlz_output){bytes, 1, 2}, VLZ_RUN),
        vlz_decode_view(NULL, &in, &view, VLZ_RUN),
        vlz_decode_view(*state, &in, NULL, VLZ_RUN),
        vlz_decode_buffer(NULL, &out),
        vlz_decoder_set(NULL, VLZ_OPTION_LC, 0),
        vlz_decoder_add_filter(NULL, VLZ_FILTER_X86, 0),
        vlz_decoder_error(NULL)->status,
    };
    for (size_t i = 0; i < COUNT_OF(refusals); i++)
        assert_status(refusals[i], VLZ_ERROR_ARGUMENT);
    assert_status(vlz_decode(*state, &in, &out, VLZ_FINISH), VLZ_END);
    assert_memory_equal(bytes, hello.bytes, hello.size);

    vlz_decoder_reset(NULL);
    vlz_decoder_free(NULL);
    assert_null(vlz_decoder_new(&(vlz_allocator){0}));
    assert_int_equal(vlz_decoder_get(NULL, VLZ_INFO_TOTAL_IN), VLZ_UNKNOWN);
    assert_int_equal(vlz_decoder_get(*state, (vlz_info)99), VLZ_UNKNOWN);
    buffer_free(&file);
}

static void options_have_ranges_and_are_set_before_decoding(void **state)
{
    static const struct {
        vlz_option option;
        uint64_t max;
    } ranges[] = {
        {VLZ_OPTION_FORMAT, VLZ_FORMAT_RAW_LZMA2},
        {VLZ_OPTION_SINGLE_STREAM, 1},
        {VLZ_OPTION_IGNORE_CHECK, 1},
        {VLZ_OPTION_IGNORE_TRAILING, 1},
        {VLZ_OPTION_SCAN_TRAILING, 1},
        {VLZ_OPTION_DICTIONARY_SIZE, UINT32_MAX},
        {VLZ_OPTION_LC, 8},
        {VLZ_OPTION_LP, 4},
        {VLZ_OPTION_PB, 4},
    };
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        assert_status(vlz_decoder_set(*state, ranges[i].option, ranges[i].max), VLZ_OK);
        assert_status(vlz_decoder_set(*state, ranges[i].option, ranges[i].max + 1),
                      VLZ_ERROR_OPTION);
    }
    assert_status(vlz_decoder_set(*state, (vlz_option)99, 0), VLZ_ERROR_OPTION);
    assert_int_equal(vlz_decoder_get(*state, VLZ_INFO_FORMAT), VLZ_FORMAT_RAW_LZMA2);

    assert_status(vlz_decoder_add_filter(*state, VLZ_FILTER_DELTA, 0), VLZ_ERROR_OPTION);
    assert_status(vlz_decoder_add_filter(*state, VLZ_FILTER_ARM, 2), VLZ_ERROR_OPTION);
    for (int i = 0; i < 4; i++)
        assert_status(vlz_decoder_add_filter(*state, VLZ_FILTER_X86, 0),
                      i < 3 ? VLZ_OK : VLZ_ERROR_OPTION);

    vlz_view view;
    assert_status(vlz_decode_view(*state, &(vlz_input){NULL, 0, 0}, &view, VLZ_RUN), VLZ_OK);
    assert_status(vlz_decoder_set(*state, VLZ_OPTION_LC, 0), VLZ_ERROR_ARGUMENT);
    assert_status(vlz_decoder_add_filter(*state, VLZ_FILTER_X86, 0), VLZ_ERROR_ARGUMENT);
    set_option(*state, VLZ_OPTION_LC, 0);
}

static void raw_lzma1_of_a_given_size_needs_no_marker(void **state)
{
    struct buffer file = {0};
    craft_literals(&file, (struct lzma_properties){3, 0, 2}, hello, false);
    set_option(*state, VLZ_OPTION_FORMAT, VLZ_FORMAT_RAW_LZMA1);
    assert_status(verdict_of(*state, file), VLZ_ERROR_TRUNCATED);
    set_option(*state, VLZ_OPTION_DECODED_SIZE, hello.size);
    assert_decodes(*state, file, hello);
    buffer_free(&file);
}

static void a_check_can_be_ignored(void **state)
{
    struct buffer files[2] = {stream_of(hello, 0, 1)};
    craft_member(&files[1], 1, hello);
    files[0].bytes[files[0].size - 21] ^= 1;
    files[1].bytes[files[1].size - 20] ^= 1;
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        set_option(*state, VLZ_OPTION_IGNORE_CHECK, 0);
        assert_status(verdict_of(*state, files[i]), VLZ_ERROR_CHECK);
        set_option(*state, VLZ_OPTION_IGNORE_CHECK, 1);
        assert_decodes(*state, files[i], hello);
        buffer_free(&files[i]);
    }
}

/* The x86 filter holds the last bytes back, so that the limit also falls inside its tail. */
static void the_output_limit_lets_exactly_that_many_bytes_out(void **state)
{
    const struct buffer calls = {(uint8_t *)"hello, \xE8\xE8\xE8", 10, 0};
    struct buffer files[2] = {stream_of(hello, 0, 2)};
    craft_stored_chunks(&files[1], calls);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        for (size_t limit = 0; limit <= 11; limit++) {
            set_option(*state, VLZ_OPTION_OUTPUT_LIMIT, limit);
            struct outcome outcome = drive_all_ways(*state, files[i]);
            assert_status(outcome.status, limit < 10 ? VLZ_ERROR_OUTPUT_LIMIT : VLZ_END);
            assert_int_equal(outcome.data.size, limit < 10 ? limit : 10);
            buffer_free(&outcome.data);
        }
        set_option(*state, VLZ_OPTION_FORMAT, VLZ_FORMAT_RAW_LZMA2);
        assert_status(vlz_decoder_add_filter(*state, VLZ_FILTER_X86, 0), VLZ_OK);
        buffer_free(&files[i]);
    }
}

static void one_call_decodes_a_buffer(void **state)
{
    (void)state;
    struct buffer file = stream_of(hello, 0, 1);
    for (size_t room = 0; room <= hello.size + 1; room++) {
        uint8_t bytes[6];
        vlz_input in = {file.bytes, file.size, 0};
        vlz_output out = {bytes, room, 0};
        assert_status(vlz_decode_buffer(&in, &out),
                      room < hello.size ? VLZ_ERROR_OUTPUT_FULL : VLZ_END);
        assert_buffers_equal(
            (struct buffer){bytes, out.pos, 0},
            (struct buffer){hello.bytes, room < hello.size ? room : hello.size, 0});
    }
    assert_status(vlz_decode_buffer(&(vlz_input){NULL, 0, 0}, &(vlz_output){NULL, 0, 0}),
                  VLZ_ERROR_FORMAT);
    buffer_free(&file);
}

static void a_reset_in_any_state_forgets_the_input(void **state)
{
    struct buffer file = stream_of(hello, 0, 2);
    struct buffer next = {0};
    craft_member(&next, 1, hello);
    for (size_t size = 0; size <= file.size; size++) {
        uint8_t bytes[7];
        vlz_decoder_reset(*state);
        assert_status(vlz_decode(*state, &(vlz_input){file.bytes, size, 0},
                                 &(vlz_output){bytes, sizeof bytes, 0}, VLZ_RUN),
                      VLZ_OK);
        assert_decodes(*state, next, hello);
    }
    buffer_free(&next);
    buffer_free(&file);
}

/* Its payloads need a larger window and more probabilities than a small file does. */
static void each_allocation_may_fail(void **state)
{
    (void)state;
    struct buffer data = sample_data(2, 300 * KIB);
    struct buffer files[2] = {stream_of(data, DICTIONARY_1_MIB, 1)};
    craft_lzma_header(&files[1], (struct lzma_properties){8, 0, 0}, 4096, VLZ_UNKNOWN);
    craft_literals(&files[1], (struct lzma_properties){8, 0, 0}, hello, true);

    size_t failures = 0;
    for (size_t failing = 1; failures + 1 == failing; failing++) {
        struct counter counter = {.failing_call = failing};
        const vlz_allocator allocator = counting_allocator(&counter);
        vlz_decoder *decoder = vlz_decoder_new(&allocator);
        failures += decoder == NULL;
        for (size_t i = 0; decoder != NULL && i < COUNT_OF(files); i++) {
            const vlz_status status = verdict_of(decoder, files[i]);
            assert_int_equal(vlz_decoder_get(decoder, VLZ_INFO_MEMORY), counter.used);
            if (status == VLZ_END)
                continue;
            failures++;
            assert_status(status, VLZ_ERROR_NO_MEMORY);
            assert_status(verdict_of(decoder, files[i]), VLZ_END);
        }
        vlz_decoder_free(decoder);
        assert_int_equal(counter.used, 0);
    }

    /* The decoder, two arrays of probabilities, and four windows. */
    assert_int_equal(failures, 7);
    buffer_free(&files[0]);
    buffer_free(&files[1]);
    buffer_free(&data);
}

static void the_memory_limit_is_exact_and_never_passed(void **state)
{
    struct buffer data = sample_data(3, 1100 * KIB);
    struct buffer file = stream_of(hello, 12, 1);
    craft_stream(&file, (struct block_plan){.dictionary_code = DICTIONARY_1_MIB}, data, 1);

    set_option(*state, VLZ_OPTION_MEMORY_LIMIT, MIB);
    assert_status(verdict_of(*state, file), VLZ_ERROR_MEMORY_LIMIT);
    const vlz_error error = *vlz_decoder_error(*state);
    assert_int_equal(error.stream, 2);
    assert_int_equal(error.written, hello.size);
    assert_int_equal(error.stored, MIB);
    assert_in_range(error.computed, MIB, MIB + 128 * KIB);
    char text[200];
    vlz_error_format(&error, text, sizeof text);
    assert_non_null(strstr(text, "2 MiB needed"));

    static const int spares[] = {-1, 0, 1, 70000, 300000};
    for (size_t i = 0; i < COUNT_OF(spares); i++) {
        struct counter counter = {0};
        const vlz_allocator allocator = counting_allocator(&counter);
        vlz_decoder *decoder = vlz_decoder_new(&allocator);
        const uint64_t limit = (uint64_t)((int64_t)error.computed + spares[i]);
        set_option(decoder, VLZ_OPTION_MEMORY_LIMIT, limit);
        assert_status(verdict_of(decoder, file), spares[i] < 0 ? VLZ_ERROR_MEMORY_LIMIT : VLZ_END);
        assert_true(counter.peak <= limit);

        set_option(decoder, VLZ_OPTION_MEMORY_LIMIT, 100 * KIB);
        assert_true(counter.used <= 100 * KIB);
        vlz_decoder_free(decoder);
    }
    buffer_free(&file);
    buffer_free(&data);
}

static void decoding_goes_on_once_the_memory_limit_is_raised(void **state)
{
    struct buffer file = stream_of(hello, 0, 1);
    craft_stream(&file, (struct block_plan){.dictionary_code = DICTIONARY_1_MIB}, hello, 2);
    uint8_t bytes[15];
    vlz_input in = {file.bytes, file.size, 0};
    vlz_output out = {bytes, sizeof bytes, 0};
    set_option(*state, VLZ_OPTION_MEMORY_LIMIT, 500 * KIB);
    assert_status(vlz_decode(*state, &in, &out, VLZ_FINISH), VLZ_ERROR_MEMORY_LIMIT);
    const uint64_t needed = vlz_decoder_error(*state)->computed;

    assert_status(vlz_decoder_raise_limit(NULL, needed), VLZ_ERROR_ARGUMENT);
    assert_status(vlz_decoder_raise_limit(*state, KIB), VLZ_ERROR_OPTION);
    assert_status(vlz_decoder_raise_limit(*state, needed - 1), VLZ_OK);
    assert_status(vlz_decode(*state, &in, &out, VLZ_FINISH), VLZ_ERROR_MEMORY_LIMIT);
    assert_int_equal(out.pos, hello.size);
    assert_status(vlz_decoder_raise_limit(*state, needed), VLZ_OK);
    assert_status(vlz_decoder_error(*state)->status, VLZ_OK);
    assert_status(vlz_decode(*state, &in, &out, VLZ_FINISH), VLZ_END);
    assert_memory_equal(bytes, "hellohellohello", sizeof bytes);

    /* No other verdict is taken back. */
    vlz_decoder_reset(*state);
    in = (vlz_input){file.bytes, 30, 0};
    out.pos = 0;
    assert_status(vlz_decode(*state, &in, &out, VLZ_FINISH), VLZ_ERROR_TRUNCATED);
    assert_status(vlz_decoder_raise_limit(*state, VLZ_UNLIMITED), VLZ_OK);
    in.size = file.size;
    assert_status(vlz_decode(*state, &in, &out, VLZ_FINISH), VLZ_ERROR_TRUNCATED);
    buffer_free(&file);
}

static void an_end_marker_after_a_known_size_can_be_refused(void **state)
{
    set_option(*state, VLZ_OPTION_FORMAT, VLZ_FORMAT_RAW_LZMA1);
    set_option(*state, VLZ_OPTION_NO_END_MARKER, 1);
    for (unsigned choice = 0; choice < 4; choice++) {
        const bool has_marker = choice % 2 == 1;
        const bool is_sized = choice / 2 == 1;
        struct buffer file = {0};
        craft_literals(&file, (struct lzma_properties){3, 0, 2}, hello, has_marker);
        vlz_decoder_reset(*state);
        set_option(*state, VLZ_OPTION_DECODED_SIZE, is_sized ? hello.size : VLZ_UNKNOWN);
        assert_int_equal(verdict_of(*state, file) == VLZ_END, has_marker != is_sized);
        buffer_free(&file);
    }
}

static void a_preset_is_for_a_fresh_raw_decoder_and_counts_against_the_limit(void **state)
{
    struct buffer preset = sample_data(1, MIB);
    assert_status(vlz_decoder_preset(NULL, preset.bytes, 1), VLZ_ERROR_ARGUMENT);
    assert_status(vlz_decoder_preset(*state, preset.bytes, 1), VLZ_ERROR_OPTION);
    set_option(*state, VLZ_OPTION_FORMAT, VLZ_FORMAT_RAW_LZMA1);
    set_option(*state, VLZ_OPTION_DECODED_SIZE, 1);
    set_option(*state, VLZ_OPTION_MEMORY_LIMIT, MIB / 2);
    assert_status(vlz_decoder_preset(*state, NULL, 1), VLZ_ERROR_ARGUMENT);
    assert_status(vlz_decoder_preset(*state, NULL, 0), VLZ_OK);
    assert_status(vlz_decoder_preset(*state, preset.bytes, KIB), VLZ_OK);
    assert_status(vlz_decoder_preset(*state, preset.bytes, KIB), VLZ_ERROR_ARGUMENT);
    vlz_decoder_reset(*state);
    assert_status(vlz_decoder_preset(*state, preset.bytes, MIB), VLZ_ERROR_MEMORY_LIMIT);

    /* To go on without the preset would give wrong bytes. */
    assert_status(vlz_decoder_raise_limit(*state, VLZ_UNLIMITED), VLZ_OK);
    assert_status(vlz_decoder_error(*state)->status, VLZ_ERROR_MEMORY_LIMIT);
    buffer_free(&preset);
}

static void memory_follows_the_data_and_not_the_header(void **state)
{
    struct buffer files[3] = {stream_of(hello, DICTIONARY_4_GIB, 1)};
    craft_lzma_header(&files[1], (struct lzma_properties){3, 0, 2}, UINT32_MAX, VLZ_UNKNOWN);
    craft_literals(&files[1], (struct lzma_properties){3, 0, 2}, hello, true);
    craft_stream(&files[2],
                 (struct block_plan){.dictionary_code = DICTIONARY_4_GIB, .has_sizes = true}, hello,
                 1);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        /* With its size declared, even the limit need not fear the dictionary. */
        set_option(*state, VLZ_OPTION_MEMORY_LIMIT, i == 2 ? 256 * KIB : VLZ_UNLIMITED);
        assert_decodes(*state, files[i], hello);
        assert_true(vlz_decoder_get(*state, VLZ_INFO_MEMORY) <= 256 * KIB);
        buffer_free(&files[i]);
    }
}

/* Feeds a piece that many times over, and expects no bytes. */
static void feed(vlz_decoder *decoder, struct buffer piece, size_t times)
{
    for (size_t i = 0; i < times; i++) {
        vlz_view view;
        vlz_input in = {piece.bytes, piece.size, 0};
        assert_status(vlz_decode_view(decoder, &in, &view, VLZ_RUN), VLZ_OK);
        assert_int_equal(in.pos, in.size);
    }
}

static void a_million_empty_blocks_or_streams_take_no_more_memory_than_one(void **state)
{
    (void)state;
    const struct buffer nothing = {0};
    struct buffer blocks = stream_of(nothing, DICTIONARY_4_GIB, MILLION);
    struct buffer streams = {0};
    for (int i = 0; i < 1000; i++)
        craft_stream(&streams, (struct block_plan){0}, nothing, i == 0);

    struct counter counter = {0};
    const vlz_allocator allocator = counting_allocator(&counter);
    vlz_decoder *decoder = vlz_decoder_new(&allocator);
    feed(decoder, blocks, 1);
    feed(decoder, streams, MILLION / 1000);
    vlz_view view;
    assert_status(vlz_decode_view(decoder, &(vlz_input){NULL, 0, 0}, &view, VLZ_FINISH), VLZ_END);
    assert_int_equal(counter.calls, 3);
    assert_true(counter.peak <= 256 * KIB);
    vlz_decoder_free(decoder);
    buffer_free(&blocks);
    buffer_free(&streams);
}

static void each_status_has_its_own_words(void **state)
{
    (void)state;
    const char *unknown = vlz_status_message((vlz_status)255);
    size_t count = 0;
    for (vlz_status status = VLZ_OK; status < 255; status++) {
        const char *message = vlz_status_message(status);
        if (message == unknown)
            continue;
        count++;
        for (vlz_status other = VLZ_OK; other < status; other++)
            assert_string_not_equal(message, vlz_status_message(other));

        const vlz_error error = {.status = status, .offset = 77, .check_size = SIZE_MAX};
        char text[512];
        const size_t length = vlz_error_format(&error, text, sizeof text);
        assert_int_equal(length, strlen(text));
        assert_memory_equal(text, message, strlen(message));
        assert_int_equal(strstr(text, "at offset 77") != NULL, status > VLZ_ERROR_OPTION);
    }
    assert_true(count >= 60);
    assert_string_equal(vlz_status_name(VLZ_ERROR_DISTANCE), "VLZ_ERROR_DISTANCE");
}

static void an_error_is_cut_to_fit(void **state)
{
    (void)state;
    const vlz_error error = {.status = VLZ_ERROR_TRUNCATED, .offset = 9, .written = 1};
    const char whole[] = "input is truncated at offset 9; 1 byte written";
    assert_int_equal(vlz_error_format(&error, NULL, 0), strlen(whole));
    for (size_t size = 1; size <= sizeof whole; size++) {
        char text[sizeof whole + 1];
        memset(text, '#', sizeof text);
        assert_int_equal(vlz_error_format(&error, text, size), strlen(whole));
        assert_int_equal(strncmp(text, whole, size - 1), 0);
        assert_memory_equal(text + size - 1, "\0#", 2);
    }
}

static void the_build_names_itself(void **state)
{
    (void)state;
    assert_string_equal(vlz_version(), PACKAGE_VERSION);
#ifdef VLZ_CONTRACTS
    assert_non_null(strstr(vlz_build_modes(), "contracts"));
#else
    assert_null(strstr(vlz_build_modes(), "contracts"));
#endif
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        DECODER_TEST(a_bad_argument_is_refused_and_changes_nothing),
        DECODER_TEST(options_have_ranges_and_are_set_before_decoding),
        DECODER_TEST(raw_lzma1_of_a_given_size_needs_no_marker),
        DECODER_TEST(a_check_can_be_ignored),
        DECODER_TEST(the_output_limit_lets_exactly_that_many_bytes_out),
        cmocka_unit_test(one_call_decodes_a_buffer),
        DECODER_TEST(a_reset_in_any_state_forgets_the_input),
        cmocka_unit_test(each_allocation_may_fail),
        DECODER_TEST(the_memory_limit_is_exact_and_never_passed),
        DECODER_TEST(decoding_goes_on_once_the_memory_limit_is_raised),
        DECODER_TEST(an_end_marker_after_a_known_size_can_be_refused),
        DECODER_TEST(a_preset_is_for_a_fresh_raw_decoder_and_counts_against_the_limit),
        DECODER_TEST(memory_follows_the_data_and_not_the_header),
        cmocka_unit_test(a_million_empty_blocks_or_streams_take_no_more_memory_than_one),
        cmocka_unit_test(each_status_has_its_own_words),
        cmocka_unit_test(an_error_is_cut_to_fit),
        cmocka_unit_test(the_build_names_itself),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
