/* Several threads give what one does, whatever the input. */
#include "hunt/kit/craft.h"
#include "unit/support/encode.h"
#include "unit/support/session.h"

enum {
    PART = 480,
    PARTS = 4,
    LARGE = 60000,
    CORRUPTIONS = 150
};

static int with_eager_decoder(void **state)
{
    *state = eager_decoder(NULL, 2);
    return 0;
}

#define EAGER_TEST(test) cmocka_unit_test_setup_teardown(test, with_eager_decoder, free_decoder)

static struct buffer sample_file(enum layout layout, size_t size, size_t part)
{
    struct buffer data = sample_data(layout + 1U, size);
    struct buffer file = encode_parts(layout, data, part);
    buffer_free(&data);
    return file;
}

static void agree_both_ways(vlz_decoder *decoder, struct session plan, unsigned threads)
{
    assert_threads_agree(decoder, plan, threads);
    plan.piped = true;
    assert_threads_agree(decoder, plan, threads);
}

static void every_layout_is_split_from_a_file_and_from_a_pipe(void **state)
{
    const size_t part = LARGE / 10;
    struct buffer data = sample_data(1, LARGE);
    for (enum layout layout = 0; layout < LAYOUT_COUNT; layout++) {
        struct buffer file = encode_parts(layout, data, part);
        for (int piped = 0; piped < 2; piped++) {
            struct session seen = session_run(*state, (struct session){file, .piped = piped});
            assert_status(seen.outcome.status, VLZ_END);
            assert_buffers_equal(seen.outcome.data, data);
            assert_int_equal(seen.outcome.consumed, file.size);
            assert_true(seen.from_jobs >= LARGE / 2);
            assert_int_equal(seen.workers, 2);
            buffer_free(&seen.outcome.data);
        }
        buffer_free(&file);
    }
    buffer_free(&data);
}

static void one_payload_is_decoded_on_a_worker_as_its_window_grows_and_wraps(void **state)
{
    static const vlz_format formats[] = {VLZ_FORMAT_XZ, VLZ_FORMAT_LZMA, VLZ_FORMAT_LZIP};
    static const uint32_t dictionaries[] = {1U << 12, 1U << 20};
    struct buffer data = sample_data(2, 1200000);
    for (size_t i = 0; i < COUNT_OF(formats) * COUNT_OF(dictionaries); i++) {
        const struct recipe recipe = recipe_for(formats[i / 2], 0, dictionaries[i % 2]);
        struct buffer file = {0};
        encode(&file, &recipe, data);
        struct session seen = session_run(*state, (struct session){file, .piped = i % 2 == 1});
        assert_status(seen.outcome.status, VLZ_END);
        assert_buffers_equal(seen.outcome.data, data);
        assert_true(seen.from_slices > data.size / 3);
        assert_int_equal(seen.workers, 1);
        buffer_free(&seen.outcome.data);
        buffer_free(&file);
    }
    buffer_free(&data);
}

static void every_truncation_gives_what_one_thread_does(void **state)
{
    for (enum layout layout = 0; layout < LAYOUT_COUNT; layout++) {
        struct buffer file = sample_file(layout, PART * PARTS, PART);
        for (size_t size = 0; size <= file.size; size++) {
            const struct session plan = {{file.bytes, size, 0}, .piped = size % 2 == 0};
            assert_threads_agree(*state, plan, size % 8 < 2 ? 3 : 2);
        }
        buffer_free(&file);
    }
}

static void seeded_corruptions_give_what_one_thread_does(void **state)
{
    uint64_t seed = 3;
    for (enum layout layout = 0; layout < LAYOUT_COUNT; layout++) {
        struct buffer good = sample_file(layout, 3 * PART * PARTS, 2 * PART);
        size_t faults = 0;
        for (int round = 0; round < CORRUPTIONS; round++) {
            struct session plan = {.piped = round % 2 == 0, .piece = random_below(&seed, 400)};
            buffer_append(&plan.file, good.bytes, good.size);
            for (uint32_t count = 1 + random_below(&seed, 2); count > 0; count--)
                plan.file.bytes[random_below(&seed, (uint32_t)good.size)] ^=
                    (uint8_t)(1U << random_below(&seed, 8));
            const unsigned threads = 2 + random_below(&seed, 3);
            faults += assert_threads_agree(*state, plan, threads).outcome.status != VLZ_END;
            buffer_free(&plan.file);
        }
        assert_true(faults > CORRUPTIONS / 2);
        buffer_free(&good);
    }
}

/* The zeros are passed over, so the serial decoder works between the jobs. */
static void faults_around_a_repetitive_block_give_what_one_thread_does(void **state)
{
    struct buffer zeros = {0};
    buffer_extend(&zeros, 300000);
    for (enum layout layout = 0; layout < LAYOUT_COUNT; layout++) {
        struct buffer file = sample_file(layout, 2 * PART, PART);
        struct buffer middle = encode_parts(layout, zeros, zeros.size);
        struct buffer end = sample_file(layout, 2 * PART, PART);
        const size_t start = file.size;
        buffer_append(&file, middle.bytes, middle.size);
        buffer_append(&file, end.bytes, end.size);
        for (size_t at = start; at < start + middle.size + 100; at += 31) {
            const bool piped = at % 2 == 0;
            assert_threads_agree(*state, (struct session){{file.bytes, at, 0}, .piped = piped}, 3);
            file.bytes[at] ^= 4;
            assert_threads_agree(*state, (struct session){file, .piped = !piped}, 3);
            file.bytes[at] ^= 4;
        }
        buffer_free(&end);
        buffer_free(&middle);
        buffer_free(&file);
    }
    buffer_free(&zeros);
}

/* One lie a file, in the third of four blocks, under CRCs that hold. */
static void sizes_that_lie_give_what_one_thread_does(void **state)
{
    static const struct {
        int compressed, decoded, index;
    } lies[] = {{-4, 0, 0}, {-1, 0, 0},    {1, 0, 0},       {4, 0, 0}, {1 << 20, 0, 0}, {0, -1, 0},
                {0, 1, 0},  {0, -PART, 0}, {0, 1 << 30, 0}, {0, 0, 4}, {0, 0, -4}};
    struct buffer data = sample_data(4, PART);
    for (size_t i = 0; i < COUNT_OF(lies); i++) {
        struct index_record records[PARTS];
        struct buffer file = {0};
        craft_stream_header(&file, VLZ_CHECK_CRC32);
        for (size_t block = 0; block < PARTS; block++) {
            const int lying = block == 2;
            const struct block_plan plan = {VLZ_CHECK_CRC32, 0, lies[i].index == 0,
                                            lying * lies[i].compressed, lying * lies[i].decoded};
            records[block] = craft_block(&file, plan, data);
        }
        records[2].unpadded_size += (uint64_t)(int64_t)lies[i].index;
        craft_stream_footer(&file, VLZ_CHECK_CRC32, craft_index(&file, records, PARTS));

        const struct session seen = assert_threads_agree(*state, (struct session){.file = file}, 3);
        assert_true(seen.outcome.status > VLZ_END && seen.from_jobs > 0);
        assert_threads_agree(*state, (struct session){file, .piped = true}, 3);
        buffer_free(&file);
    }
    buffer_free(&data);
}

/* A job's window is as large as the trailer says, so a low figure makes the job fail. */
static void member_trailers_that_lie_give_what_one_thread_does(void **state)
{
    static const uint64_t sizes[] = {0, 1, LARGE * 2 - 1, LARGE * 2 + 1, 1ULL << 40, UINT64_MAX};
    const struct recipe recipe = recipe_for(VLZ_FORMAT_LZIP, 0, 1U << 20);
    struct buffer data = sample_data(5, LARGE * 2);
    struct buffer member = {0};
    encode(&member, &recipe, data);
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        struct buffer file = {0};
        buffer_append(&file, member.bytes, member.size);
        buffer_append(&file, member.bytes, member.size - 16);
        buffer_append_le(&file, sizes[i], 8);
        buffer_append_le(&file, member.size, 8);
        buffer_append(&file, member.bytes, member.size);
        const struct session seen = assert_threads_agree(*state, (struct session){.file = file}, 2);
        assert_true(seen.outcome.status > VLZ_END);
        assert_int_equal(seen.outcome.error.written, 2 * data.size);
        buffer_free(&file);
    }
    buffer_free(&member);
    buffer_free(&data);
}

static void old_members_and_trailing_data_give_what_one_thread_does(void **state)
{
    struct buffer data = sample_data(6, PART);
    for (unsigned versions = 0; versions < 16; versions++) {
        struct buffer file = {0};
        for (unsigned member = 0; member < 3; member++)
            craft_member(&file, versions >> member & 1, data);
        buffer_append_text(&file, versions < 8 ? "" : "Less of a member than of a note.");
        agree_both_ways(*state, (struct session){.file = file}, 3);
        buffer_free(&file);
    }
    buffer_free(&data);
}

static void options_mean_what_they_do_on_one_thread(void **state)
{
    uint64_t seed = 7;
    for (enum layout layout = 0; layout < LAYOUT_COUNT; layout++) {
        struct buffer file = sample_file(layout, PART * PARTS, PART);
        for (int round = 0; round < 30; round++) {
            const uint32_t near = random_below(&seed, PARTS + 1) * PART + random_below(&seed, 9);
            const uint32_t any = random_below(&seed, PART * PARTS * 2);
            set_option(*state, VLZ_OPTION_OUTPUT_LIMIT, round % 2 && near >= 4 ? near - 4 : any);
            set_option(*state, VLZ_OPTION_SINGLE_STREAM, round % 5 == 0);
            set_option(*state, VLZ_OPTION_IGNORE_CHECK, round % 7 == 0);
            agree_both_ways(*state, (struct session){.file = file}, 2);
        }
        buffer_free(&file);
    }
}

static void a_failed_read_is_reported_after_all_that_precedes_it(void **state)
{
    for (enum layout layout = 0; layout < LAYOUT_COUNT; layout++) {
        struct buffer file = sample_file(layout, PART * PARTS, PART);
        for (size_t at = 1; at <= file.size; at += 37) {
            const struct session plan = {file, .piped = at % 2 == 0, .piece = at % 100,
                                         .unreadable = at};
            const struct session seen = assert_threads_agree(*state, plan, 3);
            assert_status(seen.outcome.status, VLZ_ERROR_READ);
            assert_true(seen.outcome.error.offset < at);
        }
        buffer_free(&file);
    }
}

static void a_failed_write_ends_the_call_and_leaves_the_decoder_usable(void **state)
{
    struct buffer data = sample_data(8, LARGE);
    struct buffer file = encode_parts(XZ_UNSIZED, data, LARGE / 6);
    for (size_t at = 1; at <= data.size; at += 997) {
        struct session seen =
            session_run(*state, (struct session){file, .piped = at % 2, .unwritable = at});
        assert_status(seen.outcome.status, VLZ_ERROR_WRITE);
        assert_int_equal(seen.outcome.error.written, seen.outcome.data.size);
        assert_buffers_equal(seen.outcome.data,
                             (struct buffer){data.bytes, seen.outcome.data.size, 0});
        buffer_free(&seen.outcome.data);
    }
    assert_decodes(*state, file, data);
    buffer_free(&file);
    buffer_free(&data);
}

static void a_null_sink_needs_no_counter_and_stops_when_one_fails(void **state)
{
    struct session plan = {.file = sample_file(XZ_UNSIZED, LARGE, LARGE / 6)};
    const vlz_source source = session_source(&plan);
    vlz_counter empty = {NULL, NULL};
    const vlz_sink sinks[] = {vlz_null_sink(NULL), vlz_null_sink(&empty)};
    for (size_t i = 0; i < COUNT_OF(sinks); i++) {
        assert_status(vlz_decode_source(*state, &source, &sinks[i]), VLZ_END);
        assert_int_equal(vlz_decoder_get(*state, VLZ_INFO_TOTAL_OUT), LARGE);
    }

    plan.discards = true;
    plan.unwritable = LARGE / 2 + 1;
    const struct session seen = session_run(*state, plan);
    assert_status(seen.outcome.status, VLZ_ERROR_WRITE);
    assert_int_equal(seen.outcome.error.written, LARGE / 2);
    buffer_free(&plan.file);
}

static void all_that_can_be_decoded_is_out_before_a_read_blocks(void **state)
{
    for (enum layout layout = 0; layout < LAYOUT_COUNT; layout++) {
        struct buffer file = sample_file(layout, 3 * PART * PARTS, 2 * PART);
        for (size_t at = 20; at < file.size; at += 101) {
            struct outcome cut = drive(*state, (struct buffer){file.bytes, at, 0},
                                       (struct split){WHOLE, VIEWS, false});
            vlz_decoder_reset(*state);
            const struct session seen = assert_threads_agree(
                *state, (struct session){file, .piped = true, .silent_after = at}, 3);
            assert_int_equal(seen.written_at_silence, cut.data.size);
            buffer_free(&cut.data);
        }
        buffer_free(&file);
    }
}

enum {
    MENDED_AT = 1000
};

static void mend_the_file(struct session *session)
{
    if (session->from_jobs > 0)
        session->file.bytes[MENDED_AT] = 0;
}

/* A job reads a damaged byte, and the decoder that goes over its block finds that mended. Whether
 * the job hands out anything before it fails is a matter of timing. */
static void a_source_that_changes_under_a_job_gives_no_wrong_success(void **state)
{
    const struct block_plan plan = {VLZ_CHECK_SHA256, .has_sizes = true};
    struct buffer zeros = {0};
    struct buffer file = {0};
    buffer_extend(&zeros, 8 << 20);
    craft_stream(&file, plan, (struct buffer){zeros.bytes, 9, 0}, 1);
    craft_stream(&file, plan, zeros, 1);
    for (int round = 0; round < 4; round++) {
        file.bytes[MENDED_AT] = 1;
        struct session seen =
            session_run(*state, (struct session){file, .on_write = mend_the_file});
        assert_status(seen.outcome.status, seen.from_jobs > 0 ? VLZ_ERROR_READ : VLZ_ERROR_CHECK);
        buffer_free(&seen.outcome.data);
    }
    buffer_free(&file);
    buffer_free(&zeros);
}

static void a_source_is_read_past_its_size_only_on_request(void **state)
{
    struct buffer file = sample_file(XZ_STREAMS, PART * PARTS, PART);
    for (size_t size = 1; size < file.size; size += 29) {
        for (uint64_t to_end = 0; to_end < 2; to_end++) {
            set_option(*state, VLZ_OPTION_READ_TO_END, to_end);
            const struct session plan = {file, .stated_size = size};
            const struct session seen = assert_threads_agree(*state, plan, 3);
            assert_int_equal(seen.outcome.consumed, to_end ? file.size : size);
        }
    }
    buffer_free(&file);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        EAGER_TEST(every_layout_is_split_from_a_file_and_from_a_pipe),
        EAGER_TEST(one_payload_is_decoded_on_a_worker_as_its_window_grows_and_wraps),
        EAGER_TEST(every_truncation_gives_what_one_thread_does),
        EAGER_TEST(seeded_corruptions_give_what_one_thread_does),
        EAGER_TEST(faults_around_a_repetitive_block_give_what_one_thread_does),
        EAGER_TEST(sizes_that_lie_give_what_one_thread_does),
        EAGER_TEST(member_trailers_that_lie_give_what_one_thread_does),
        EAGER_TEST(old_members_and_trailing_data_give_what_one_thread_does),
        EAGER_TEST(options_mean_what_they_do_on_one_thread),
        EAGER_TEST(a_failed_read_is_reported_after_all_that_precedes_it),
        EAGER_TEST(a_failed_write_ends_the_call_and_leaves_the_decoder_usable),
        EAGER_TEST(a_null_sink_needs_no_counter_and_stops_when_one_fails),
        EAGER_TEST(a_source_that_changes_under_a_job_gives_no_wrong_success),
        EAGER_TEST(a_source_is_read_past_its_size_only_on_request),
        EAGER_TEST(all_that_can_be_decoded_is_out_before_a_read_blocks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
