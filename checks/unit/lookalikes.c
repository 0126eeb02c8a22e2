/* Bytes that imitate framing mislead neither threads, nor ranges, nor the reader. */
#include <stdlib.h>
#include <string.h>

#include "hunt/lookalike.h"
#include "unit/seek_source.h"
#include "unit/support/session.h"

/* VLZ_SEEDS asks for a longer run. */
static uint64_t seed_count(void)
{
    const char *asked = getenv("VLZ_SEEDS");
    return asked != NULL ? strtoull(asked, NULL, 10) : 60;
}

/* Now and then with members that are too large to be searched in every walk. */
static struct lookalike sample_for(uint64_t seed)
{
    const size_t size = seed % 20 < LOOKALIKE_KINDS ? 400000 : 500 + seed * 7919 % 12000;
    return lookalike_make((enum lookalike_kind)(seed % LOOKALIKE_KINDS), seed, size);
}

static void threads_give_the_true_bytes(void **state)
{
    size_t from_jobs = 0;
    for (uint64_t seed = 0; seed < seed_count(); seed++) {
        struct lookalike sample = sample_for(seed);
        for (uint64_t round = 0; round < 4; round++) {
            set_option(*state, VLZ_OPTION_THREADS, 2 + (seed + round) % 3);
            set_option(*state, VLZ_OPTION_THREAD_THRESHOLD, round / 2 * (seed % 5) * 1000);
            struct session seen =
                session_run(*state, (struct session){sample.file, .piped = round % 2});
            assert_status(seen.outcome.status, VLZ_END);
            assert_buffers_equal(seen.outcome.data, sample.data);
            from_jobs += seen.from_jobs;
            buffer_free(&seen.outcome.data);
        }
        lookalike_free(&sample);
    }
    assert_true(from_jobs > 0);
}

/* A fault after a false boundary is still placed in the right member and block. */
static void threads_give_the_errors_of_one(void **state)
{
    uint64_t chance = 1;
    set_option(*state, VLZ_OPTION_THREAD_THRESHOLD, 0);
    for (uint64_t seed = 0; seed < seed_count(); seed++) {
        struct lookalike sample = sample_for(seed);
        struct buffer file = sample.file;
        const uint32_t at = random_below(&chance, (uint32_t)file.size);
        if (seed % 2 == 0)
            file.size = at;
        else
            file.bytes[at] ^= 1;
        assert_threads_agree(*state, (struct session){file, .piped = seed % 4 < 2}, 3);
        lookalike_free(&sample);
    }
}

static void ranges_are_slices(void **state)
{
    uint64_t chance = 2;
    set_option(*state, VLZ_OPTION_THREAD_THRESHOLD, 0);
    for (uint64_t seed = 0; seed < seed_count(); seed++) {
        struct lookalike sample = sample_for(seed);
        const uint32_t size = (uint32_t)sample.data.size;
        for (uint64_t round = 0; round < 6 && size > 0; round++) {
            struct disk disk = {.file = sample.file};
            const vlz_source source = source_of(&disk, round > 0);
            const uint32_t at = random_below(&chance, size);
            const uint32_t length = 1 + random_below(&chance, round < 4 ? size - at : 1);
            struct buffer got = {0};
            int clipped = 0;
            vlz_decoder_reset(*state);
            set_option(*state, VLZ_OPTION_THREADS, 1 + round % 3);
            assert_status(vlz_decode_range(*state, &source,
                                           round % 2 == 0 ? (int64_t)at : (int64_t)at - size,
                                           length, &(vlz_sink){write_to_buffer, &got}, &clipped),
                          VLZ_END);
            assert_buffers_equal(got, slice(sample.data, at, length));
            assert_false(clipped);
            buffer_free(&got);
        }
        lookalike_free(&sample);
    }
}

static void the_reader_gives_slices(void **state)
{
    uint64_t chance = 3;
    for (uint64_t seed = 0; seed < seed_count(); seed++) {
        struct lookalike sample = sample_for(seed);
        struct disk disk = {.file = sample.file};
        const vlz_source source = source_of(&disk, true);
        vlz_reader *reader = NULL;
        assert_status(vlz_reader_open(*state, &source, &reader), VLZ_OK);
        for (int round = 0; round < 4; round++) {
            uint8_t bytes[500];
            vlz_output output = {bytes, sizeof bytes, 0};
            const size_t at = random_below(&chance, (uint32_t)sample.data.size + 1);
            const size_t left = sample.data.size - at;
            assert_status(vlz_reader_read(reader, at, &output),
                          left < sizeof bytes ? VLZ_END : VLZ_OK);
            assert_buffers_equal((struct buffer){bytes, output.pos, 0},
                                 slice(sample.data, at, left < sizeof bytes ? left : sizeof bytes));
        }
        vlz_reader_free(reader);
        lookalike_free(&sample);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        DECODER_TEST(threads_give_the_true_bytes),
        DECODER_TEST(threads_give_the_errors_of_one),
        DECODER_TEST(ranges_are_slices),
        DECODER_TEST(the_reader_gives_slices),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
