/* Work on the sources that are foreseen changes no result, whether or not the forecast holds. */
#include "unit/support/encode.h"
#include "unit/support/session.h"

enum {
    FILES = 8,
    SIZE = 3000
};

struct series {
    struct session plans[FILES];
    struct outcome expected[FILES];
    struct counter counter;
    vlz_decoder *decoder;
};

static int foresee(void *opaque, uint64_t after, vlz_source *source)
{
    struct series *series = opaque;
    if (after >= FILES)
        return 0;
    *source = session_source(&series->plans[after]);
    return 1;
}

/* Each format, one payload a file; the fourth is cut short, and the sixth cannot be read whole. */
static int with_series(void **state)
{
    static const vlz_format formats[] = {VLZ_FORMAT_XZ, VLZ_FORMAT_LZMA, VLZ_FORMAT_LZIP};
    static struct series series;
    series = (struct series){.decoder = NULL};
    const vlz_allocator allocator = counting_allocator(&series.counter);
    series.decoder = eager_decoder(&allocator, 1);
    for (size_t i = 0; i < FILES; i++) {
        const struct recipe recipe = recipe_for(formats[i % COUNT_OF(formats)], 0, 1U << 12);
        struct session *plan = &series.plans[i];
        struct buffer data = sample_data(i + 1, SIZE);
        encode(&plan->file, &recipe, data);
        plan->file.size -= i == 3 ? 40 : 0;
        plan->unreadable = i == 5 ? plan->file.size : 0;
        plan->identity = i + 1;
        series.expected[i] = session_run(series.decoder, *plan).outcome;
        buffer_free(&data);
    }
    set_option(series.decoder, VLZ_OPTION_THREADS, 3);
    assert_status(vlz_decoder_foresee(series.decoder, &(vlz_forecast){foresee, &series}), VLZ_OK);
    *state = &series;
    return 0;
}

static int free_series(void **state)
{
    struct series *series = *state;
    vlz_decoder_free(series->decoder);
    for (size_t i = 0; i < FILES; i++) {
        buffer_free(&series->plans[i].file);
        buffer_free(&series->expected[i].data);
    }
    return series->counter.used != 0;
}

/* Returns how many bytes came from a job that was started early. */
static size_t decode_as(struct series *series, size_t file, uint64_t identity)
{
    struct session plan = series->plans[file];
    plan.identity = identity;
    struct session seen = session_run(series->decoder, plan);
    assert_same_result(&seen.outcome, &series->expected[file]);
    buffer_free(&seen.outcome.data);
    return seen.from_jobs;
}

static void the_next_sources_are_started_early_in_every_format(void **state)
{
    assert_int_equal(decode_as(*state, 0, 1), 0);
    assert_true(decode_as(*state, 1, 2) > SIZE / 2);
    assert_true(decode_as(*state, 2, 3) > SIZE / 2);
    for (size_t file = 3; file < FILES; file++)
        decode_as(*state, file, file + 1);
}

static void sources_may_come_in_any_order_or_not_at_all(void **state)
{
    uint64_t seed = 1;
    size_t file = 0;
    size_t from_jobs = 0;
    for (int round = 0; round < 400; round++) {
        static const size_t strides[] = {1, 1, 1, 1, 2, 3, 0, FILES - 1};
        file = (file + strides[random_below(&seed, COUNT_OF(strides))]) % FILES;
        from_jobs += decode_as(*state, file, random_below(&seed, 8) == 0 ? 0 : file + 1);
    }
    assert_true(from_jobs > 0);
}

static void a_decoder_with_work_ahead_can_serve_other_calls(void **state)
{
    struct series *series = *state;
    decode_as(series, 0, 1);
    assert_decodes(series->decoder, series->plans[4].file, series->expected[4].data);
    assert_true(decode_as(series, 1, 2) > 0);
    assert_status(vlz_decoder_foresee(series->decoder, NULL), VLZ_OK);
    assert_int_equal(decode_as(series, 2, 3), 0);
}

static void work_that_kept_no_output_serves_only_a_null_sink(void **state)
{
    struct series *series = *state;
    series->plans[0].discards = series->plans[1].discards = true;
    assert_int_equal(session_run(series->decoder, series->plans[0]).written, SIZE);
    assert_int_equal(session_run(series->decoder, series->plans[1]).from_jobs, SIZE);
    assert_int_equal(decode_as(series, 2, 3), 0);
}

static void a_repetitive_source_gets_no_job_and_costs_the_next_none(void **state)
{
    struct series *series = *state;
    const struct recipe recipe = recipe_for(VLZ_FORMAT_XZ, 0, 1U << 12);
    struct buffer *zeros = &series->expected[1].data;
    buffer_free(zeros);
    buffer_free(&series->plans[1].file);
    buffer_extend(zeros, 1 << 20);
    encode(&series->plans[1].file, &recipe, *zeros);

    decode_as(series, 0, 1);
    const uint64_t read_early = series->plans[2].bytes_read;
    assert_true(read_early >= series->plans[2].file.size);
    struct session seen = session_run(series->decoder, series->plans[1]);
    assert_buffers_equal(seen.outcome.data, *zeros);
    assert_int_equal(seen.from_jobs, 0);
    assert_int_equal(decode_as(series, 2, 3), SIZE);
    assert_int_equal(series->plans[2].bytes_read, read_early);
    buffer_free(&seen.outcome.data);
}

static void going_back_drops_the_work_ahead_and_starts_anew(void **state)
{
    decode_as(*state, 0, 1);
    decode_as(*state, 1, 2);
    decode_as(*state, 0, 1);
    assert_int_equal(decode_as(*state, 1, 2), SIZE);
}

static void options_may_change_between_sources(void **state)
{
    static const struct {
        vlz_option option;
        uint64_t value, usual;
    } changes[] = {{VLZ_OPTION_THREADS, 1, 3},
                   {VLZ_OPTION_THREADS, 2, 3},
                   {VLZ_OPTION_THREAD_THRESHOLD, 1 << 20, 0},
                   {VLZ_OPTION_THREAD_MEMORY, 0, 1 << 30},
                   {VLZ_OPTION_MEMORY_LIMIT, 200000, VLZ_UNLIMITED}};
    struct series *series = *state;
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        decode_as(series, 0, 1);
        set_option(series->decoder, changes[i].option, changes[i].value);
        decode_as(series, 1, 2);
        set_option(series->decoder, changes[i].option, changes[i].usual);
    }
}

#define SERIES_TEST(test) cmocka_unit_test_setup_teardown(test, with_series, free_series)

int main(void)
{
    const struct CMUnitTest tests[] = {
        SERIES_TEST(the_next_sources_are_started_early_in_every_format),
        SERIES_TEST(sources_may_come_in_any_order_or_not_at_all),
        SERIES_TEST(a_decoder_with_work_ahead_can_serve_other_calls),
        SERIES_TEST(work_that_kept_no_output_serves_only_a_null_sink),
        SERIES_TEST(a_repetitive_source_gets_no_job_and_costs_the_next_none),
        SERIES_TEST(going_back_drops_the_work_ahead_and_starts_anew),
        SERIES_TEST(options_may_change_between_sources),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
