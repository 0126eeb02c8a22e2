/* What threads take of the machine, and what they do when it is short. */
#include <signal.h>
#include <unistd.h>

#include "hunt/kit/craft.h"
#include "parallel/scheduler.h"
#include "unit/support/encode.h"
#include "unit/support/session.h"

enum {
    KIB = 1024,
    PART = 20 * KIB
};

struct usage {
    size_t peak;
    size_t calls;
    struct session seen;
};

struct setting {
    unsigned threads;
    vlz_option option; /* Or 0. */
    uint64_t value;
    size_t failing_call; /* Counted from the decoder's first. */
};

/* The caller frees the data. */
static struct usage measure(struct session plan, struct setting setting)
{
    struct counter counter = {0};
    const vlz_allocator allocator = counting_allocator(&counter);
    vlz_decoder *decoder = eager_decoder(&allocator, setting.threads);
    if (setting.option != 0)
        set_option(decoder, setting.option, setting.value);
    counter.failing_call = setting.failing_call;

    const struct session seen = session_run(decoder, plan);
    assert_int_equal(vlz_decoder_get(decoder, VLZ_INFO_MEMORY), counter.used);
    vlz_decoder_free(decoder);
    assert_int_equal(counter.used, 0);
    return (struct usage){counter.peak, counter.calls, seen};
}

static struct usage measure_good(struct session plan, struct setting setting, struct buffer data)
{
    struct usage usage = measure(plan, setting);
    assert_status(usage.seen.outcome.status, VLZ_END);
    assert_buffers_equal(usage.seen.outcome.data, data);
    buffer_free(&usage.seen.outcome.data);
    return usage;
}

static struct buffer repeated(struct buffer part, size_t count)
{
    struct buffer all = {0};
    while (count-- > 0)
        buffer_append(&all, part.bytes, part.size);
    return all;
}

/* A hundred times the data is held to the same bound as a few blocks of it. */
static void memory_does_not_follow_the_size_of_the_input(void **state)
{
    (void)state;
    struct buffer part = sample_data(1, PART);
    struct buffer data = repeated(part, 100);
    for (enum layout layout = 0; layout < LAYOUT_COUNT; layout++) {
        struct buffer stream = encode_parts(layout, part, PART);
        struct buffer file = repeated(stream, 100);
        const struct session plan = {file, .piped = layout % 2 == 0};
        const struct usage one = measure_good(plan, (struct setting){.threads = 1}, data);
        const struct usage two = measure_good(plan, (struct setting){.threads = 2}, data);
        assert_true(two.seen.from_jobs > data.size / 2);
        assert_in_range(two.peak, one.peak, one.peak + 1500 * KIB);
        buffer_free(&file);
        buffer_free(&stream);
    }
    buffer_free(&data);
    buffer_free(&part);
}

/* All the jobs together take less than the output of one. */
static void no_job_holds_output_for_a_null_sink(void **state)
{
    (void)state;
    const size_t block = 1024 * KIB;
    struct buffer part = sample_data(11, 2 * KIB);
    struct buffer data = repeated(part, 4 * block / part.size);
    for (enum layout layout = 0; layout < LAYOUT_COUNT; layout++) {
        struct buffer file = encode_parts(layout, data, block);
        for (int piped = 0; piped < 2; piped++) {
            const struct session plan = {file, .piped = piped, .discards = true};
            const struct usage usage = measure(plan, (struct setting){.threads = 3});
            assert_status(usage.seen.outcome.status, VLZ_END);
            assert_int_equal(usage.seen.written, data.size);
            assert_true(usage.seen.from_jobs >= 2 * block);
            assert_in_range(usage.peak, 0, block);
        }
        buffer_free(&file);
    }
    buffer_free(&data);
    buffer_free(&part);
}

/* One block or member of zeros. With no threshold, a job may take 256 KiB for it. */
static struct buffer encode_zeros(enum layout layout, size_t size)
{
    struct buffer zeros = {0};
    buffer_extend(&zeros, size);
    struct buffer file = encode_parts(layout, zeros, size);
    buffer_free(&zeros);
    return file;
}

static struct usage measure_copies(struct buffer unit, size_t count, struct session plan)
{
    plan.file = repeated(unit, count);
    struct usage usage = measure(plan, (struct setting){.threads = 16});
    assert_status(usage.seen.outcome.status, VLZ_END);
    buffer_free(&usage.seen.outcome.data);
    buffer_free(&plan.file);
    return usage;
}

static void repetitive_data_gets_jobs_only_while_they_are_small_and_few(void **state)
{
    (void)state;
    for (enum layout layout = 0; layout < LAYOUT_COUNT; layout++) {
        struct buffer large = encode_zeros(layout, 512 * KIB);
        struct buffer small = encode_zeros(layout, 160 * KIB);
        for (int piped = 0; piped < 2; piped++) {
            struct usage usage = measure_copies(large, 4, (struct session){.piped = piped});
            assert_int_equal(usage.seen.written, 4 * 512 * KIB);
            assert_in_range(usage.peak, 0, 256 * KIB);

            usage = measure_copies(small, 16, (struct session){.piped = piped});
            assert_true(usage.seen.from_jobs > usage.seen.written / 2);
            assert_in_range(usage.peak, 0, 1400 * KIB);
        }
        buffer_free(&small);
        buffer_free(&large);
    }
}

/* All the ordinary blocks are jobs before the first run of zeros has ended. */
static void expect_jobs_within_the_zeros(struct session *session)
{
    if (session->written > 256 * KIB && session->written < 512 * KIB)
        assert_int_equal(
            ((struct scheduler *)vlz_decoder_driver(session->decoder)->holder)->queue.count, 4);
}

static void ordinary_blocks_among_repetitive_ones_keep_their_threads(void **state)
{
    (void)state;
    struct buffer part = sample_data(12, 4 * KIB);
    for (enum layout layout = 0; layout < LAYOUT_COUNT; layout++) {
        struct buffer unit = encode_zeros(layout, 512 * KIB);
        struct buffer ordinary = encode_parts(layout, part, part.size);
        buffer_append(&unit, ordinary.bytes, ordinary.size);
        for (int piped = 0; piped < 2; piped++) {
            const struct session plan = {.piped = piped, .on_write = expect_jobs_within_the_zeros};
            assert_int_equal(measure_copies(unit, 4, plan).seen.from_jobs, 4 * part.size);
        }
        buffer_free(&ordinary);
        buffer_free(&unit);
    }
    buffer_free(&part);
}

static void expect_little_read_ahead(struct session *session)
{
    const uint64_t decoded_to = vlz_decoder_get(session->decoder, VLZ_INFO_TOTAL_IN);
    assert_in_range(session->offset, 0, decoded_to + session->file.size / 2);
}

static void a_pipe_of_repetitive_blocks_is_not_read_far_ahead(void **state)
{
    (void)state;
    struct buffer unit = encode_zeros(XZ_SIZED, 320 * KIB);
    measure_copies(unit, 40, (struct session){.piped = true, .on_write = expect_little_read_ahead});
    buffer_free(&unit);
}

static void threads_keep_within_their_memory_and_the_limit(void **state)
{
    static const vlz_option options[] = {VLZ_OPTION_THREAD_MEMORY, VLZ_OPTION_MEMORY_LIMIT};
    (void)state;
    struct buffer data = sample_data(2, 8 * PART);
    struct buffer file = encode_parts(XZ_UNSIZED, data, PART);
    const size_t alone =
        measure_good((struct session){.file = file}, (struct setting){.threads = 1}, data).peak;
    size_t from_jobs = 0;
    for (size_t extra = 0; extra < 300 * KIB; extra += 7 * KIB) {
        const struct setting setting = {8, options[extra / KIB % 2], alone + extra, 0};
        const struct usage usage =
            measure_good((struct session){file, .piped = extra % 3 == 0}, setting, data);
        assert_in_range(usage.peak, alone, alone + extra);
        from_jobs += usage.seen.from_jobs;
    }
    assert_true(from_jobs > 0);
    buffer_free(&file);
    buffer_free(&data);
}

static void a_block_too_large_to_hold_is_decoded_in_its_turn(void **state)
{
    (void)state;
    struct buffer part = sample_data(3, KIB);
    struct buffer data = repeated(part, 3000);
    struct buffer file = encode_parts(XZ_SIZED, data, data.size / 3);
    const struct setting setting = {2, VLZ_OPTION_THREAD_MEMORY, 900 * KIB, 0};
    const struct usage usage = measure_good((struct session){.file = file}, setting, data);
    assert_int_equal(usage.seen.from_jobs, 0);
    assert_true(usage.peak <= setting.value);
    buffer_free(&file);
    buffer_free(&data);
    buffer_free(&part);
}

static void a_later_block_over_the_limit_is_refused_as_on_one_thread(void **state)
{
    (void)state;
    struct buffer data = sample_data(4, PART);
    struct buffer file = encode_parts(XZ_STREAMS, data, PART / 4);
    const struct recipe greedy = recipe_for(VLZ_FORMAT_XZ, 0, 2048 * KIB);
    encode(&file, &greedy, data);
    vlz_decoder *decoder = eager_decoder(NULL, 1);
    set_option(decoder, VLZ_OPTION_MEMORY_LIMIT, 1024 * KIB);
    const struct session seen = assert_threads_agree(decoder, (struct session){.file = file}, 4);
    assert_status(seen.outcome.status, VLZ_ERROR_MEMORY_LIMIT);
    assert_true(seen.from_jobs > 0);
    vlz_decoder_free(decoder);
    buffer_free(&file);
    buffer_free(&data);
}

/* Only what one thread needs too, before there is any other, can be missed. */
static void a_failed_allocation_costs_threads_and_not_the_data(void **state)
{
    (void)state;
    struct buffer data = sample_data(5, PART);
    for (int piped = 0; piped < 2; piped++) {
        struct buffer file = encode_parts(piped ? LZ_MEMBERS : XZ_UNSIZED, data, PART / 6);
        const struct session plan = {file, .piped = piped};
        const size_t essential = measure_good(plan, (struct setting){.threads = 1}, data).calls;
        const size_t calls = measure_good(plan, (struct setting){.threads = 3}, data).calls;
        assert_true(calls > essential);
        for (size_t call = 2; call <= calls; call++) {
            struct outcome got =
                measure(plan, (struct setting){3, .failing_call = call}).seen.outcome;
            if (got.status != VLZ_ERROR_NO_MEMORY || call > essential) {
                assert_status(got.status, VLZ_END);
                assert_buffers_equal(got.data, data);
            }
            buffer_free(&got.data);
        }
        buffer_free(&file);
    }
    buffer_free(&data);
}

/* The first member's window grows while jobs hold memory. */
static void the_decoder_takes_back_memory_from_work_ahead(void **state)
{
    (void)state;
    const struct recipe recipe = recipe_for(VLZ_FORMAT_LZIP, 0, 1024 * KIB);
    struct buffer part = sample_data(6, KIB);
    struct buffer data = repeated(part, 300);
    struct buffer file = {0};
    encode(&file, &recipe, data);
    encode(&file, &recipe, part);
    buffer_append(&data, part.bytes, part.size);

    const struct session plan = {.file = file};
    const size_t calls = measure_good(plan, (struct setting){.threads = 2}, data).calls;
    for (size_t call = 6; call <= calls; call++)
        measure_good(plan, (struct setting){2, .failing_call = call}, data);
    buffer_free(&file);
    buffer_free(&data);
    buffer_free(&part);
}

static void a_small_file_and_tiny_blocks_start_no_thread(void **state)
{
    (void)state;
    const struct setting usual = {4, VLZ_OPTION_THREAD_THRESHOLD, 512 * KIB, 0};
    struct buffer data = sample_data(7, 10 * PART);
    struct buffer file = encode_parts(XZ_SIZED, data, PART);
    assert_int_equal(measure_good((struct session){.file = file}, usual, data).seen.workers, 0);
    buffer_free(&file);

    const struct buffer tiny = {data.bytes, 100, 0};
    struct buffer all = repeated(tiny, 20000);
    craft_stream(&file, (struct block_plan){.check = VLZ_CHECK_CRC32}, tiny, 20000);
    for (int piped = 0; piped < 2; piped++) {
        const struct usage usage = measure_good((struct session){file, .piped = piped}, usual, all);
        assert_int_equal(usage.seen.workers, 0);
        assert_true(usage.peak < 1024 * KIB);
    }
    buffer_free(&all);
    buffer_free(&file);
    buffer_free(&data);
}

static void threads_start_soon_after_stored_blocks(void **state)
{
    (void)state;
    const struct setting scaled = {2, VLZ_OPTION_THREAD_THRESHOLD, 4 * KIB, 0};
    struct buffer part = sample_data(10, 8 * KIB);
    struct buffer data = repeated(part, 200);
    struct buffer file = {0};
    craft_stream(&file, (struct block_plan){0}, part, 50);
    struct buffer rest =
        encode_parts(XZ_SIZED, (struct buffer){data.bytes, 150 * part.size, 0}, part.size);
    buffer_append(&file, rest.bytes, rest.size);
    assert_true(measure_good((struct session){.file = file}, scaled, data).seen.from_jobs >
                75 * part.size);
    buffer_free(&rest);
    buffer_free(&file);
    buffer_free(&data);
    buffer_free(&part);
}

/* A search that started over at each member would read the input thousands of times. */
static void no_shape_of_input_is_read_more_than_a_few_times(void **state)
{
    (void)state;
    const struct setting usual = {4, VLZ_OPTION_THREAD_THRESHOLD, 64 * KIB, 0};
    struct buffer part = sample_data(9, 30);
    struct buffer data = repeated(part, 10000);
    for (unsigned shape = 0; shape < 4; shape++) {
        struct buffer unit = {0};
        if (shape < 2)
            craft_member(&unit, shape, part);
        else
            craft_stream(&unit, (struct block_plan){.has_sizes = shape == 2}, part, 1);
        struct buffer file = repeated(unit, 10000);
        const struct usage usage = measure_good((struct session){.file = file}, usual, data);
        assert_in_range(usage.seen.bytes_read, file.size, 3 * file.size);
        buffer_free(&file);
        buffer_free(&unit);
    }
    buffer_free(&data);
    buffer_free(&part);
}

/* With the signal blocked on this thread, it stays pending only if every worker blocks it too. Its
 * default action would end the test. */
static void signal_the_process(struct session *session)
{
    sigset_t set;
    int taken = 0;
    sigemptyset(&set);
    sigaddset(&set, SIGUSR2);
    if (session->workers == 0)
        return;
    assert_int_equal(pthread_sigmask(SIG_BLOCK, &set, NULL), 0);
    assert_int_equal(kill(getpid(), SIGUSR2), 0);
    assert_int_equal(sigwait(&set, &taken), 0);
    assert_int_equal(pthread_sigmask(SIG_UNBLOCK, &set, NULL), 0);
}

static void workers_take_no_signal(void **state)
{
    (void)state;
    struct buffer data = sample_data(8, PART);
    struct buffer file = encode_parts(XZ_SIZED, data, PART / 4);
    const struct session plan = {file, .on_write = signal_the_process};
    assert_int_equal(measure_good(plan, (struct setting){.threads = 2}, data).seen.workers, 2);
    buffer_free(&file);
    buffer_free(&data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(memory_does_not_follow_the_size_of_the_input),
        cmocka_unit_test(no_job_holds_output_for_a_null_sink),
        cmocka_unit_test(repetitive_data_gets_jobs_only_while_they_are_small_and_few),
        cmocka_unit_test(ordinary_blocks_among_repetitive_ones_keep_their_threads),
        cmocka_unit_test(a_pipe_of_repetitive_blocks_is_not_read_far_ahead),
        cmocka_unit_test(threads_keep_within_their_memory_and_the_limit),
        cmocka_unit_test(a_block_too_large_to_hold_is_decoded_in_its_turn),
        cmocka_unit_test(a_later_block_over_the_limit_is_refused_as_on_one_thread),
        cmocka_unit_test(a_failed_allocation_costs_threads_and_not_the_data),
        cmocka_unit_test(the_decoder_takes_back_memory_from_work_ahead),
        cmocka_unit_test(a_small_file_and_tiny_blocks_start_no_thread),
        cmocka_unit_test(threads_start_soon_after_stored_blocks),
        cmocka_unit_test(no_shape_of_input_is_read_more_than_a_few_times),
        cmocka_unit_test(workers_take_no_signal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
