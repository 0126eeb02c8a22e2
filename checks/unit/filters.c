/* A chain of filters agrees with itself, however it is driven. filter_oracle.c holds it to liblzma. */
#include "unit/filtering.h"

#include "filter/x86_scan.h"
#include "unit/instructions.h"

static struct filters f;
static uint8_t in[SAMPLE_MAX];
static uint8_t whole[SAMPLE_MAX];
static uint8_t out[SAMPLE_MAX];

static void start(struct filter_chain chain)
{
    vlz_filters_start(&f, chain);
}

/* Finishes the input in the largest pieces, as the standard for the other ways. */
static void finish_whole(struct filter_chain chain, size_t size)
{
    start(chain);
    finish_in_pieces(&f, in, size, size, size, whole);
}

static void expect_whole(struct filter_chain chain, size_t size, size_t first, size_t piece)
{
    start(chain);
    finish_in_pieces(&f, in, size, first, piece, out);
    assert_int_equal(memcmp(out, whole, size), 0);
}

static struct filter_chain random_chain(uint32_t *seed)
{
    struct filter_chain chain = {.count = 1 + next_random(seed) % CHAIN_MAX};
    for (size_t i = 0; i < chain.count; i++)
        chain.filters[i] = sample_filter(VLZ_FILTER_DELTA + next_random(seed) % 9);
    return chain;
}

static void any_split_of_any_chain_gives_the_same_bytes(void **state)
{
    (void)state;
    uint32_t seed = 1;
    for (uint32_t round = 0; round < 200; round++) {
        const struct filter_chain chain = random_chain(&seed);
        const size_t size = 100 + round % 64;
        fill_instructions(chain.filters[chain.count - 1].id, in, size, round);
        finish_whole(chain, size);
        for (size_t first = 0; first <= size; first++)
            expect_whole(chain, size, first, size);
        for (size_t piece = 1; piece <= 17; piece++)
            expect_whole(chain, size, piece, piece);
    }
}

static void a_long_run_is_taken_in_parts_behind_the_longest_tail(void **state)
{
    (void)state;
    const struct filter_chain chain = {
        3, {{VLZ_FILTER_IA64, 0}, {VLZ_FILTER_RISCV, 0}, {VLZ_FILTER_IA64, 16}}};
    fill_instructions(VLZ_FILTER_IA64, in, SAMPLE_MAX, 1);
    finish_whole(chain, SAMPLE_MAX);
    expect_whole(chain, SAMPLE_MAX, 47, SAMPLE_MAX);
}

static void a_cut_payload_yields_the_same_at_any_split(void **state)
{
    (void)state;
    uint32_t seed = 2;
    for (uint32_t round = 0; round < 500; round++) {
        const struct filter_chain chain = random_chain(&seed);
        const size_t size = round % 100;
        fill_instructions(chain.filters[chain.count - 1].id, in, size, round);
        start(chain);
        const size_t fed = feed_in_pieces(&f, in, size, 1, 3, out);
        start(chain);
        assert_int_equal(feed_in_pieces(&f, in, size, size, size, whole), fed);
        assert_int_equal(memcmp(whole, out, fed), 0);
    }
}

static void an_empty_run_may_be_null(void **state)
{
    (void)state;
    for (uint32_t id = VLZ_FILTER_DELTA; id <= VLZ_FILTER_RISCV; id++) {
        const struct filter_chain chain = {1, {sample_filter(id)}};
        start(chain);
        vlz_filters_feed(&f, NULL, 0, 0);
        assert_int_equal(f.ready, 0);
        vlz_filters_flush(&f);
        assert_int_equal(f.ready, 0);
    }
}

static void delta_adds_the_byte_a_distance_back(void **state)
{
    (void)state;
    const size_t size = 700;
    fill_random(in, size, 4);
    for (uint32_t distance = 1; distance <= DELTA_DISTANCE_MAX; distance++) {
        for (size_t i = 0; i < size; i++)
            whole[i] = (uint8_t)(in[i] + (i < distance ? 0 : whole[i - distance]));
        start((struct filter_chain){1, {{VLZ_FILTER_DELTA, distance}}});
        finish_in_pieces(&f, in, size, 3, 100, out);
        assert_memory_equal(out, whole, size);
    }
}

static void the_wide_scan_finds_what_the_portable_one_does(void **state)
{
    (void)state;
    uint8_t bytes[200];
    for (unsigned value = 0; value < 256; value++) {
        for (size_t place = 0; place < sizeof bytes; place++) {
            memset(bytes, 0x90, sizeof bytes);
            bytes[place] = (uint8_t)value;
            const size_t at = value % 32;
            const bool found = (value == 0xE8 || value == 0xE9) && place >= at;
            const size_t gap = (found ? place : sizeof bytes) - at;
            assert_int_equal(x86_scan_portable(bytes, at, sizeof bytes - at), gap);
            assert_int_equal(x86_scan(bytes, at, sizeof bytes - at), gap);
        }
    }
}

static void only_known_filters_with_sound_parameters_are_valid(void **state)
{
    (void)state;
    static const struct {
        struct filter filter;
        bool valid;
    } cases[] = {
        {{VLZ_FILTER_DELTA - 1, 0}, false},   {{VLZ_FILTER_RISCV + 1, 0}, false},
        {{VLZ_FILTER_DELTA, 0}, false},       {{VLZ_FILTER_DELTA, 1}, true},
        {{VLZ_FILTER_DELTA, 256}, true},      {{VLZ_FILTER_DELTA, 257}, false},
        {{VLZ_FILTER_X86, UINT32_MAX}, true}, {{VLZ_FILTER_POWERPC, 2}, false},
        {{VLZ_FILTER_POWERPC, 4}, true},      {{VLZ_FILTER_IA64, 8}, false},
        {{VLZ_FILTER_IA64, 16}, true},        {{VLZ_FILTER_ARM, 2}, false},
        {{VLZ_FILTER_ARM, 4}, true},          {{VLZ_FILTER_ARM_THUMB, 1}, false},
        {{VLZ_FILTER_ARM_THUMB, 2}, true},    {{VLZ_FILTER_SPARC, 2}, false},
        {{VLZ_FILTER_SPARC, 4}, true},        {{VLZ_FILTER_ARM64, 2}, false},
        {{VLZ_FILTER_ARM64, 4}, true},        {{VLZ_FILTER_RISCV, 1}, false},
        {{VLZ_FILTER_RISCV, 2}, true},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_int_equal(vlz_filter_valid(cases[i].filter), cases[i].valid);
    assert_false(vlz_filter_known((UINT64_C(1) << 32) + VLZ_FILTER_X86));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_split_of_any_chain_gives_the_same_bytes),
        cmocka_unit_test(a_long_run_is_taken_in_parts_behind_the_longest_tail),
        cmocka_unit_test(a_cut_payload_yields_the_same_at_any_split),
        cmocka_unit_test(an_empty_run_may_be_null),
        cmocka_unit_test(delta_adds_the_byte_a_distance_back),
        cmocka_unit_test(the_wide_scan_finds_what_the_portable_one_does),
        cmocka_unit_test(only_known_filters_with_sound_parameters_are_valid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
