/* lzma_stream_decoder_mt, on files that are large enough for its own threshold. */
#include <stdlib.h>
#include <time.h>

#include "hunt/kit/craft.h"
#include "liblzma/calls.h"
#include "os/minmax.h"
#include "unit/support/encode.h"

#define KIB ((size_t)1024)
#define BLOCKS 12
#define BLOCK_SIZE (256 * KIB)
#define TRAILING_SIZE (300 * KIB)

static struct buffer data;
static struct buffer file; /* Then other data. */
static size_t stream_size;

static int make_file(void **state)
{
    (void)state;
    data = sample_data(1, BLOCKS * BLOCK_SIZE);
    const lzma_mt options = {.threads = 1, .block_size = BLOCK_SIZE, .check = LZMA_CHECK_CRC32};
    lzma_stream s = {data.bytes, data.size, .next_out = buffer_extend(&file, data.size),
                     .avail_out = data.size};
    assert_int_equal(lzma_stream_encoder_mt(&s, &options), LZMA_OK);
    assert_int_equal(lzma_code(&s, LZMA_FINISH), LZMA_STREAM_END);
    file.size = stream_size = s.total_out;
    lzma_end(&s);
    buffer_append(&file, data.bytes, TRAILING_SIZE);
    return 0;
}

static int free_file(void **state)
{
    (void)state;
    buffer_free(&data);
    buffer_free(&file);
    return 0;
}

static size_t block_offset(size_t index)
{
    size_t offset = LZMA_STREAM_HEADER_SIZE;
    for (; index > 0; index--) {
        lzma_filter filters[LZMA_FILTERS_MAX + 1];
        lzma_block block = {.header_size = lzma_block_header_size_decode(file.bytes[offset]),
                            .check = LZMA_CHECK_CRC32,
                            .filters = filters};
        assert_int_equal(lzma_block_header_decode(&block, NULL, file.bytes + offset), LZMA_OK);
        lzma_filters_free(filters, NULL);
        offset += lzma_block_total_size(&block);
    }
    return offset;
}

static double seconds_of(clockid_t clock)
{
    struct timespec time;
    assert_int_equal(clock_gettime(clock, &time), 0);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

struct result {
    lzma_ret ret;
    uint64_t total_in;
    uint64_t total_out;
    double own_share; /* Of the CPU time, the calling thread's. */
    bool has_run_dry; /* A call left no input, though the file had ended. */
    size_t notices;   /* Of the check, and of the memory limit. */
};

/* As most programs do, but it never says LZMA_FINISH. */
static struct result decode(lzma_mt options, size_t size, size_t in_step, size_t out_step)
{
    struct buffer out = {0};
    buffer_extend(&out, data.size + 1);
    lzma_stream s = {file.bytes, .next_out = out.bytes};
    struct result result = {vlz_compat_stream_decoder_mt(&s, &options), .notices = 0};
    const double all = seconds_of(CLOCK_PROCESS_CPUTIME_ID);
    const double own = seconds_of(CLOCK_THREAD_CPUTIME_ID);
    while (result.ret == LZMA_OK) {
        result.has_run_dry = result.has_run_dry || s.total_in == size;
        if (s.avail_in == 0)
            s.avail_in = smaller(in_step, size - s.total_in);
        if (s.avail_out == 0)
            s.avail_out = smaller(out_step, out.size - s.total_out);
        result.ret = vlz_compat_code(&s, LZMA_RUN);
        if (result.ret == LZMA_MEMLIMIT_ERROR)
            assert_int_equal(vlz_compat_memlimit_set(&s, vlz_compat_memusage(&s)), LZMA_OK);
        if (result.ret == LZMA_MEMLIMIT_ERROR || result.ret == LZMA_GET_CHECK) {
            result.notices++;
            result.ret = LZMA_OK;
        }
    }
    assert_memory_equal(out.bytes, data.bytes, s.total_out);
    result.total_in = s.total_in;
    result.total_out = s.total_out;
    result.own_share =
        (seconds_of(CLOCK_THREAD_CPUTIME_ID) - own) / (seconds_of(CLOCK_PROCESS_CPUTIME_ID) - all);
    vlz_compat_end(&s);
    buffer_free(&out);
    return result;
}

static const lzma_mt two = {
    .threads = 2, .memlimit_threading = UINT64_MAX, .memlimit_stop = UINT64_MAX};

static void threads_decode_and_take_nothing_past_the_stream(void **state)
{
    (void)state;
    static const size_t steps[][2] = {{4 * KIB, 4 * KIB},
                                      {100 * KIB, 777},
                                      {333, SIZE_MAX},
                                      {SIZE_MAX, 32 * KIB},
                                      {SIZE_MAX, SIZE_MAX}};
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        lzma_mt options = two;
        options.timeout = i % 2;
        const struct result result = decode(options, file.size, steps[i][0], steps[i][1]);
        assert_int_equal(result.ret, LZMA_STREAM_END);
        assert_int_equal(result.total_in, stream_size);
        assert_int_equal(result.total_out, data.size);
        assert_true(result.own_share < 0.8);
    }
}

static void a_low_limit_means_no_worker_and_can_be_raised(void **state)
{
    (void)state;
    const lzma_mt options = {.flags = LZMA_TELL_ANY_CHECK,
                             .threads = 2,
                             .memlimit_threading = UINT64_MAX,
                             .memlimit_stop = 1};
    const struct result result = decode(options, file.size, 32 * KIB, 32 * KIB);
    assert_int_equal(result.ret, LZMA_STREAM_END);
    assert_int_equal(result.notices, 2);
    assert_true(result.own_share > 0.8);
}

static void a_cut_or_damaged_file_gives_what_one_thread_does(void **state)
{
    (void)state;
    lzma_mt one = two;
    one.threads = 1;
    for (size_t i = 0; i < 2; i++) {
        const size_t size = i == 0 ? stream_size / 4 * 3 : stream_size;
        uint8_t *last_check = file.bytes + block_offset(BLOCKS) - 1;
        *last_check ^= i;
        const struct result threaded = decode(two, size, 32 * KIB, 32 * KIB);
        const struct result serial = decode(one, size, 32 * KIB, 32 * KIB);
        *last_check ^= i;
        assert_int_equal(threaded.ret, i == 0 ? LZMA_BUF_ERROR : LZMA_DATA_ERROR);
        assert_int_equal(threaded.ret, serial.ret);
        assert_int_equal(threaded.total_out, serial.total_out);
        /* dpkg takes an error after that for a fault of its own. */
        assert_int_equal(threaded.has_run_dry, i == 0);
    }
}

static void failing_fast_needs_no_room_for_the_blocks_before(void **state)
{
    (void)state;
    /* The second block's check, and then the third one's header. */
    for (size_t into_third = 0; into_third < 2; into_third++) {
        uint8_t *damaged = file.bytes + block_offset(2) - 1 + 3 * into_third;
        *damaged ^= 1;
        lzma_mt options = two;
        options.flags = LZMA_FAIL_FAST;
        lzma_stream s = {file.bytes, stream_size, .next_out = NULL};
        vlz_compat_set_threshold(0);
        lzma_ret ret = vlz_compat_stream_decoder_mt(&s, &options);
        vlz_compat_set_threshold(VLZ_UNKNOWN);
        while (ret == LZMA_OK || ret == LZMA_BUF_ERROR)
            ret = vlz_compat_code(&s, LZMA_FINISH);
        vlz_compat_end(&s);
        *damaged ^= 1;
        assert_int_equal(ret, LZMA_DATA_ERROR);
    }
}

static void *allocate_noting_largest(void *largest, size_t count, size_t size)
{
    *(size_t *)largest = larger(*(size_t *)largest, count * size);
    return calloc(count, size);
}

/* With a threshold of 0, a job may take little more memory than its input justifies. */
static void blocks_of_zeros_are_not_held_in_memory(void **state)
{
    (void)state;
    struct buffer zeros = {0};
    uint8_t packed[8 * KIB];
    const lzma_mt encoding = {.threads = 1, .block_size = 2048 * KIB};
    lzma_stream s = {buffer_extend(&zeros, 3 * encoding.block_size), 3 * encoding.block_size,
                     .next_out = packed, .avail_out = sizeof packed};
    assert_int_equal(lzma_stream_encoder_mt(&s, &encoding), LZMA_OK);
    assert_int_equal(lzma_code(&s, LZMA_FINISH), LZMA_STREAM_END);
    lzma_end(&s);

    size_t largest = 0;
    const lzma_allocator allocator = {.alloc = allocate_noting_largest, .opaque = &largest};
    s = (lzma_stream){packed, s.total_out, .next_out = zeros.bytes, .avail_out = zeros.size,
                      .allocator = &allocator};
    vlz_compat_set_threshold(0);
    assert_int_equal(vlz_compat_stream_decoder_mt(&s, &two), LZMA_OK);
    vlz_compat_set_threshold(VLZ_UNKNOWN);
    assert_int_equal(vlz_compat_code(&s, LZMA_FINISH), LZMA_STREAM_END);
    assert_int_equal(s.total_out, zeros.size);
    assert_in_range(largest, 1, encoding.block_size / 2);
    vlz_compat_end(&s);
    buffer_free(&zeros);
}

/* No machine decodes the file in a millisecond. */
static void a_timeout_ends_a_call_with_any_number_of_threads(void **state)
{
    (void)state;
    struct buffer out = {0};
    buffer_extend(&out, data.size);
    for (uint32_t threads = 1; threads <= 2; threads++) {
        lzma_mt options = two;
        options.threads = threads;
        options.timeout = 1;
        lzma_stream s = {file.bytes, stream_size, .next_out = out.bytes, .avail_out = out.size};
        assert_int_equal(vlz_compat_stream_decoder_mt(&s, &options), LZMA_OK);
        assert_int_equal(vlz_compat_code(&s, LZMA_FINISH), LZMA_OK);
        vlz_compat_end(&s);

        const struct result result = decode(options, file.size, SIZE_MAX, SIZE_MAX);
        assert_int_equal(result.ret, LZMA_STREAM_END);
        assert_int_equal(result.total_out, data.size);
        assert_int_equal(result.own_share > 0.8, threads == 1);
    }
    buffer_free(&out);
}

static void a_timeout_ends_a_call_that_has_no_output_to_give(void **state)
{
    (void)state;
    struct buffer empty = {0};
    while (empty.size < 4096 * KIB)
        craft_stream(&empty, (struct block_plan){0}, (struct buffer){data.bytes, 0, 0}, 1);
    lzma_mt options = two;
    options.flags = LZMA_CONCATENATED;
    options.timeout = 1;
    lzma_stream s = {empty.bytes, empty.size, .next_out = NULL};
    lzma_ret ret = vlz_compat_stream_decoder_mt(&s, &options);
    size_t calls = 0;
    for (; ret == LZMA_OK; calls++)
        ret = vlz_compat_code(&s, LZMA_FINISH);
    assert_int_equal(ret, LZMA_STREAM_END);
    assert_true(calls > 1);
    vlz_compat_end(&s);
    buffer_free(&empty);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_decode_and_take_nothing_past_the_stream),
        cmocka_unit_test(a_low_limit_means_no_worker_and_can_be_raised),
        cmocka_unit_test(a_cut_or_damaged_file_gives_what_one_thread_does),
        cmocka_unit_test(failing_fast_needs_no_room_for_the_blocks_before),
        cmocka_unit_test(blocks_of_zeros_are_not_held_in_memory),
        cmocka_unit_test(a_timeout_ends_a_call_with_any_number_of_threads),
        cmocka_unit_test(a_timeout_ends_a_call_that_has_no_output_to_give),
    };
    return cmocka_run_group_tests(tests, make_file, free_file);
}
