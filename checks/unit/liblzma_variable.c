/* VLZ_THREADS: the decoders that ask for no threads give what one thread gives. */
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "hunt/lookalike.h"
#include "liblzma/calls.h"
#include "os/minmax.h"
#include "unit/support/encode.h"
#include "unit/support/session.h"

#define KIB ((size_t)1024)
#define PART (24 * KIB)
#define ROOM (512 * KIB)

static struct buffer data;
static struct buffer files[LAYOUT_COUNT];

static int make_files(void **state)
{
    (void)state;
    data = sample_data(2, 8 * PART);
    for (size_t i = 0; i < LAYOUT_COUNT; i++)
        files[i] = encode_parts((enum layout)i, data, PART);
    vlz_compat_set_threshold(0);
    return 0;
}

static int free_files(void **state)
{
    (void)state;
    for (size_t i = 0; i < LAYOUT_COUNT; i++)
        buffer_free(&files[i]);
    buffer_free(&data);
    return 0;
}

/* An allocator's books, in which a job shows as a block that no serial decoder here needs. */
struct books {
    size_t used;
    size_t peak;
    size_t calls;
    size_t failing_call;
    size_t cap; /* 0 for none. */
    size_t jobs;
};

static void *allocate(void *opaque, size_t count, size_t size)
{
    struct books *books = opaque;
    const bool fits = books->cap == 0 || books->used + count * size <= books->cap;
    size_t *block =
        ++books->calls != books->failing_call && fits ? malloc(count * size + 16) : NULL;
    if (block == NULL)
        return NULL;
    *block = count * size;
    books->used += *block;
    books->peak = larger(books->peak, books->used);
    books->jobs += *block > 100 * KIB;
    return (uint8_t *)block + 16;
}

static void release(void *opaque, void *memory)
{
    size_t *block = (void *)((uint8_t *)memory - 16);
    ((struct books *)opaque)->used -= *block;
    free(block);
}

struct call_plan {
    struct buffer file;
    const char *threads;
    size_t in_step;
    size_t out_step;
    bool finishes; /* Otherwise it stops as Python does: when it has no input, and room was left. */
    uint32_t flags;
    uint64_t limit; /* 0 for none. */
    size_t failing_call;
    size_t cap; /* Of the allocator. */
};

struct run {
    struct call_plan plan;
    struct books books;
    lzma_allocator allocator;
    lzma_stream stream;
    struct buffer out;
    lzma_ret ret;
    size_t notices;
};

static void start(struct run *run, struct call_plan plan)
{
    *run = (struct run){plan,
                        {.failing_call = plan.failing_call, .cap = plan.cap},
                        .allocator = {allocate, release, &run->books}};
    run->stream = (lzma_stream){plan.file.bytes, .next_out = buffer_extend(&run->out, ROOM),
                                .allocator = &run->allocator};
    assert_int_equal(setenv("VLZ_THREADS", plan.threads, 1), 0);
    const uint64_t limit = plan.limit > 0 ? plan.limit : UINT64_MAX;
    run->ret = plan.file.bytes[0] == 'L' ? vlz_compat_lzip_decoder(&run->stream, limit, plan.flags)
                                         : vlz_compat_auto_decoder(&run->stream, limit, plan.flags);
}

static void go_on(struct run *run, size_t until)
{
    lzma_stream *s = &run->stream;
    const struct call_plan *plan = &run->plan;
    while (run->ret == LZMA_OK && s->total_out < until) {
        const bool is_used_up = s->total_in == plan->file.size;
        if (is_used_up && s->avail_out > 0 && !plan->finishes)
            break;
        if (s->avail_in == 0)
            s->avail_in = smaller(plan->in_step, plan->file.size - s->total_in);
        s->avail_out = smaller(plan->out_step, ROOM - s->total_out);
        run->ret = vlz_compat_code(s, is_used_up && plan->finishes ? LZMA_FINISH : LZMA_RUN);
        if (run->ret == LZMA_GET_CHECK) {
            run->notices++;
            run->ret = LZMA_OK;
        }
    }
}

static void end(struct run *run)
{
    vlz_compat_end(&run->stream);
    assert_int_equal(run->books.used, 0);
    buffer_free(&run->out);
}

/* Returns the books of the run with threads. */
static struct books assert_as_one_thread(struct call_plan plan, bool is_sound)
{
    struct run one;
    struct run many;
    start(&many, plan);
    plan.threads = "1";
    plan.failing_call = 0;
    start(&one, plan);
    go_on(&one, ROOM);
    go_on(&many, ROOM);
    if (many.ret != LZMA_MEM_ERROR || many.plan.failing_call == 0) {
        assert_int_equal(many.ret, one.ret);
        assert_int_equal(many.notices, one.notices);
        assert_int_equal(many.stream.total_out, one.stream.total_out);
        assert_true(!is_sound || many.stream.total_in == one.stream.total_in);
    }
    assert_memory_equal(many.out.bytes, one.out.bytes, many.stream.total_out);
    end(&one);
    end(&many);
    return many.books;
}

static const size_t steps[][2] = {{8 * KIB, 8 * KIB}, {333, ROOM}, {ROOM, 777}, {ROOM, ROOM}};

static void each_layout_is_split_and_no_byte_after_it_is_taken(void **state)
{
    (void)state;
    for (size_t i = 0; i < LAYOUT_COUNT * COUNT_OF(steps) * 4; i++) {
        const enum layout layout = (enum layout)(i / 4 % LAYOUT_COUNT);
        const size_t *step = steps[i / 4 / LAYOUT_COUNT];
        const bool has_parts = layout == LZ_MEMBERS || layout == XZ_STREAMS;
        struct buffer file = {0};
        buffer_append(&file, files[layout].bytes, files[layout].size);
        if (i % 2 == 1 && layout != XZ_STREAMS)
            buffer_append(&file, "Lots of other data", 18);
        const struct call_plan plan = {
            file, "3", step[0], step[1], i / 2 % 2, .flags = has_parts ? LZMA_CONCATENATED : 0};
        assert_int_equal(assert_as_one_thread(plan, true).jobs > 0, layout != XZ_STREAMS);
        buffer_free(&file);
    }
}

static void false_trailers_and_headers_change_nothing(void **state)
{
    (void)state;
    size_t jobs = 0;
    for (uint64_t seed = 0; seed < 240; seed++) {
        struct lookalike sample =
            lookalike_make((enum lookalike_kind)(seed % LOOKALIKE_KINDS), seed, 6000);
        const struct buffer file = {sample.file.bytes, sample.file.size, 0};
        const uint32_t flags = LZMA_CONCATENATED | (seed % 16 == 0 ? LZMA_TELL_ANY_CHECK : 0);
        jobs += assert_as_one_thread((struct call_plan){file, "4", 1 + seed * 7 % 300, ROOM,
                                                        seed % 2, .flags = flags},
                                     true)
                    .jobs;
        lookalike_free(&sample);
    }
    assert_true(jobs > 100);
}

static void a_cut_or_damaged_file_has_the_same_bytes_and_verdict(void **state)
{
    (void)state;
    for (size_t i = 0; i < (size_t)LAYOUT_COUNT * 24; i++) {
        struct buffer file = files[i % LAYOUT_COUNT];
        const size_t at = 20 + i * 7919 % (file.size - 20);
        const bool is_cut = i / LAYOUT_COUNT % 2 == 0;
        file.size = is_cut ? at : file.size;
        file.bytes[at] ^= 0x10;
        assert_as_one_thread(
            (struct call_plan){file, "2", 4 * KIB, 16 * KIB, true, .flags = LZMA_CONCATENATED},
            false);
        file.bytes[at] ^= 0x10;
    }
}

static void one_block_or_a_small_file_takes_no_more_memory(void **state)
{
    (void)state;
    for (size_t i = 0; i < (size_t)LAYOUT_COUNT * 2; i++) {
        const bool is_small = i >= LAYOUT_COUNT;
        struct buffer file =
            encode_parts((enum layout)(i % LAYOUT_COUNT), data, is_small ? PART : data.size);
        struct call_plan plan = {file, "0", ROOM, ROOM, true, .flags = LZMA_CONCATENATED};
        vlz_compat_set_threshold(is_small ? VLZ_UNKNOWN : 0);
        const size_t peak = assert_as_one_thread(plan, true).peak;
        plan.threads = "1";
        assert_int_equal(peak, assert_as_one_thread(plan, true).peak);
        buffer_free(&file);
    }
    vlz_compat_set_threshold(0);
}

static void the_memory_limit_holds_and_a_refusal_means_fewer_threads(void **state)
{
    (void)state;
    for (size_t layout = 0; layout < LAYOUT_COUNT; layout++) {
        struct call_plan plan = {files[layout], "8",  8 * KIB,
                                 8 * KIB,       true, .flags = LZMA_CONCATENATED};
        for (plan.limit = 128 * KIB; plan.limit < 900 * KIB; plan.limit += 150 * KIB)
            assert_in_range(assert_as_one_thread(plan, true).peak, 1, plan.limit + 8 * KIB);
        plan.limit = 0;
        for (plan.failing_call = 1; plan.failing_call < 12; plan.failing_call++)
            assert_as_one_thread(plan, true);
    }
}

static void held_input_leaves_room_for_a_larger_dictionary(void **state)
{
    (void)state;
    struct buffer file = {0};
    buffer_append(&file, files[LZ_MEMBERS].bytes, files[LZ_MEMBERS].size);
    const struct recipe recipe = recipe_for(VLZ_FORMAT_LZIP, 0, 1024 * KIB);
    encode(&file, &recipe, data);
    struct call_plan plan = {
        file, "2", 8 * KIB, 8 * KIB, true, LZMA_CONCATENATED, .limit = 1100 * KIB};
    const struct books books = assert_as_one_thread(plan, true);
    plan.threads = "1";
    assert_true(books.jobs > 1);
    assert_in_range(books.peak, 1, larger(plan.limit, assert_as_one_thread(plan, true).peak));
    buffer_free(&file);
}

static void what_an_allocator_gives_one_thread_is_enough(void **state)
{
    (void)state;
    struct buffer noise = {0};
    for (uint64_t seed = 1; noise.size < 280 * KIB;)
        buffer_append_le(&noise, random_below(&seed, 256), 1);
    struct buffer file = {0};
    const struct recipe recipe = recipe_for(VLZ_FORMAT_LZIP, 0, 256 * KIB);
    for (size_t i = 0; i < 2; i++)
        encode(&file, &recipe, (struct buffer){data.bytes, PART, 0});
    encode(&file, &recipe, noise);
    struct call_plan plan = {file, "1", 8 * KIB, 8 * KIB, true, .flags = LZMA_CONCATENATED};
    plan.cap = assert_as_one_thread(plan, true).peak;
    for (plan.threads = "2"; plan.cap < 1200 * KIB; plan.cap += 20 * KIB)
        assert_as_one_thread(plan, true);
    buffer_free(&file);
    buffer_free(&noise);
}

static void a_raised_memory_limit_brings_threads(void **state)
{
    (void)state;
    struct run run;
    start(&run, (struct call_plan){files[XZ_SIZED], "2", 8 * KIB, 8 * KIB, true, .limit = 1});
    go_on(&run, ROOM);
    assert_int_equal(run.ret, LZMA_MEMLIMIT_ERROR);
    run.ret = vlz_compat_memlimit_set(&run.stream, UINT64_MAX);
    go_on(&run, ROOM);
    assert_int_equal(run.ret, LZMA_STREAM_END);
    assert_true(run.books.jobs > 0);
    end(&run);
}

static void a_lowered_memory_limit_holds_past_what_was_read_ahead(void **state)
{
    (void)state;
    for (size_t layout = 0; layout < LAYOUT_COUNT; layout++) {
        struct buffer file = encode_parts((enum layout)layout, data, 4 * KIB);
        struct run run;
        start(&run, (struct call_plan){file, "3", ROOM, KIB, true, .flags = LZMA_CONCATENATED});
        go_on(&run, data.size / 8);
        assert_int_equal(vlz_compat_memlimit_set(&run.stream, 200 * KIB), LZMA_OK);
        go_on(&run, data.size / 4 * 3);
        run.books.peak = run.books.used;
        go_on(&run, ROOM);
        assert_int_equal(run.ret, LZMA_STREAM_END);
        assert_in_range(run.books.peak, 1, 208 * KIB);
        end(&run);
        buffer_free(&file);
    }
}

static void tiny_members_after_large_ones_soon_get_no_job(void **state)
{
    (void)state;
    struct buffer file = {0};
    struct buffer tiny = encode_parts(LZ_MEMBERS, data, 100);
    buffer_append(&file, files[LZ_MEMBERS].bytes, files[LZ_MEMBERS].size);
    buffer_append(&file, tiny.bytes, tiny.size);
    vlz_compat_set_threshold(32 * KIB);
    struct run run;
    start(&run, (struct call_plan){file, "2", 8 * KIB, KIB, true, .flags = LZMA_CONCATENATED});
    vlz_compat_set_threshold(0);
    go_on(&run, data.size + data.size / 2);
    uint64_t decoded_in = 0;
    vlz_compat_get_progress(&run.stream, &decoded_in, &(uint64_t){0});
    assert_true(run.books.jobs > 0);
    assert_int_equal(decoded_in, run.stream.total_in);
    end(&run);
    buffer_free(&tiny);
    buffer_free(&file);
}

static void a_whole_buffer_is_split_from_its_first_block(void **state)
{
    (void)state;
    struct buffer file = encode_parts(XZ_SIZED, data, data.size / 2);
    struct buffer out = {0};
    buffer_extend(&out, data.size);
    assert_int_equal(setenv("VLZ_THREADS", " 2\n", 1), 0);
    static const lzma_ret results[] = {LZMA_OK, LZMA_BUF_ERROR, LZMA_DATA_ERROR};
    for (size_t i = 0; i < COUNT_OF(results); i++) {
        struct books books = {0};
        size_t in_pos = 0;
        size_t out_pos = 0;
        assert_int_equal(
            vlz_compat_stream_buffer_decode(&(uint64_t){UINT64_MAX}, 0,
                                            &(lzma_allocator){allocate, release, &books},
                                            file.bytes, &in_pos, file.size - (i == 2 ? 100 : 0),
                                            out.bytes, &out_pos, data.size - (i == 1)),
            results[i]);
        assert_int_equal(books.jobs, 2);
        assert_int_equal(in_pos, i == 0 ? file.size : 0);
        assert_memory_equal(out.bytes, data.bytes, i == 0 ? data.size : data.size / 2);
    }
    buffer_free(&out);
    buffer_free(&file);
}

/* ThreadSanitizer lets the child of a fork start no thread. */
static void the_child_of_a_fork_can_end_the_stream_start_another_or_go_on(void **state)
{
    (void)state;
    for (size_t i = 0; i < (size_t)LAYOUT_COUNT * 3; i++) {
        const struct call_plan plan = {files[i / 3], "3",  ROOM,
                                       KIB,          true, .flags = LZMA_CONCATENATED};
        struct run run;
        start(&run, plan);
        go_on(&run, 2 * PART + 5000);
        const pid_t child = fork();
        if (child == 0 && i % 3 == 1) {
            (void)unsetenv("VLZ_THREADS");
            run.stream.next_in = plan.file.bytes;
            run.stream.next_out = run.out.bytes;
            run.stream.avail_in = 0;
            run.ret = vlz_compat_auto_decoder(&run.stream, UINT64_MAX, LZMA_CONCATENATED);
        }
        const bool goes_on = child != 0 || i % 3 != 0;
        go_on(&run, goes_on ? ROOM : 0);
        const bool is_right =
            !goes_on || (run.ret == LZMA_STREAM_END && run.stream.total_out == data.size &&
                         memcmp(run.out.bytes, data.bytes, data.size) == 0);
        vlz_compat_end(&run.stream);
        if (child == 0)
            _exit(is_right && run.books.used == 0 ? 0 : 1);
        int status = -1;
        assert_int_equal(waitpid(child, &status, 0), child);
        assert_true(is_right && status == 0);
        end(&run);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_layout_is_split_and_no_byte_after_it_is_taken),
        cmocka_unit_test(false_trailers_and_headers_change_nothing),
        cmocka_unit_test(a_cut_or_damaged_file_has_the_same_bytes_and_verdict),
        cmocka_unit_test(one_block_or_a_small_file_takes_no_more_memory),
        cmocka_unit_test(the_memory_limit_holds_and_a_refusal_means_fewer_threads),
        cmocka_unit_test(held_input_leaves_room_for_a_larger_dictionary),
        cmocka_unit_test(what_an_allocator_gives_one_thread_is_enough),
        cmocka_unit_test(a_raised_memory_limit_brings_threads),
        cmocka_unit_test(a_lowered_memory_limit_holds_past_what_was_read_ahead),
        cmocka_unit_test(tiny_members_after_large_ones_soon_get_no_job),
        cmocka_unit_test(a_whole_buffer_is_split_from_its_first_block),
        cmocka_unit_test(the_child_of_a_fork_can_end_the_stream_start_another_or_go_on),
    };
    return cmocka_run_group_tests(tests, make_files, free_files);
}
