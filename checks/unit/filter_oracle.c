/* The filters against liblzma's. One that the installed liblzma lacks is passed over. */
#include "unit/filtering.h"

#include <lzma.h>

#include "unit/instructions.h"

#define STORED_HEADER 3

static struct filters f;
static uint8_t original[SAMPLE_MAX];
static uint8_t packed[2 * SAMPLE_MAX];
static uint8_t filtered[SAMPLE_MAX];
static uint8_t out[SAMPLE_MAX];

/* A chain in liblzma's terms, ended by LZMA2. */
struct oracle_chain {
    lzma_filter filters[CHAIN_MAX + 2];
    lzma_options_delta delta[CHAIN_MAX];
    lzma_options_bcj branch[CHAIN_MAX];
    lzma_options_lzma lzma;
};

/* Returns whether liblzma has all the filters. */
static bool describe(struct oracle_chain *o, struct filter_chain chain)
{
    bool supported = true;
    for (size_t i = 0; i < chain.count; i++) {
        const struct filter filter = chain.filters[i];
        o->delta[i] = (lzma_options_delta){.dist = filter.parameter};
        o->branch[i] = (lzma_options_bcj){.start_offset = filter.parameter};
        o->filters[i] = (lzma_filter){filter.id, &o->branch[i]};
        if (filter.id == VLZ_FILTER_DELTA)
            o->filters[i].options = &o->delta[i];
        supported = supported && lzma_filter_encoder_is_supported(filter.id);
    }
    assert_false(lzma_lzma_preset(&o->lzma, 0));
    o->lzma.dict_size = LZMA_DICT_SIZE_MIN;
    o->filters[chain.count] = (lzma_filter){LZMA_FILTER_LZMA2, &o->lzma};
    o->filters[chain.count + 1] = (lzma_filter){LZMA_VLI_UNKNOWN, NULL};
    return supported;
}

/* Encodes the original with the whole chain, and undoes LZMA2 alone. */
static bool make_filtered(struct filter_chain chain, size_t size)
{
    struct oracle_chain o;
    if (!describe(&o, chain))
        return false;
    size_t packed_size = 0;
    size_t in_pos = 0;
    size_t out_pos = 0;
    assert_int_equal(lzma_raw_buffer_encode(o.filters, NULL, original, size, packed, &packed_size,
                                            sizeof packed),
                     LZMA_OK);
    assert_int_equal(lzma_raw_buffer_decode(o.filters + chain.count, NULL, packed, &in_pos,
                                            packed_size, filtered, &out_pos, size),
                     LZMA_OK);
    assert_int_equal(out_pos, size);
    return true;
}

static void expect_original(struct filter_chain chain, size_t size, size_t first, size_t piece)
{
    vlz_filters_start(&f, chain);
    finish_in_pieces(&f, filtered, size, first, piece, out);
    assert_int_equal(memcmp(out, original, size), 0);
}

static void each_filter_undoes_the_encoder_on_dense_code(void **state)
{
    (void)state;
    for (uint32_t id = VLZ_FILTER_DELTA; id <= VLZ_FILTER_RISCV; id++) {
        const uint32_t distances[] = {1, 2, 256};
        const uint32_t offsets[] = {0, 0x12FEFF00, 0xFFFF8000};
        for (uint32_t i = 0; i < 3; i++) {
            const struct filter_chain chain = {
                1, {{id, id == VLZ_FILTER_DELTA ? distances[i] : offsets[i]}}};
            const size_t size = FILTERS_RUN_MAX + 1000 + i;
            fill_instructions(id, original, size, i);
            if (!make_filtered(chain, size))
                break;
            assert_memory_not_equal(filtered, original, size);
            expect_original(chain, size, size, size);
        }
    }
}

static void pairs_and_triples_undo_the_encoder_at_every_split(void **state)
{
    (void)state;
    uint32_t seed = 1;
    for (uint32_t round = 0; round < 2 * 81; round++) {
        const struct filter_chain chain = {
            2 + round / 81,
            {sample_filter(VLZ_FILTER_DELTA + round % 9),
             sample_filter(VLZ_FILTER_DELTA + round / 9 % 9),
             sample_filter(VLZ_FILTER_DELTA + next_random(&seed) % 9)}};
        const size_t size = 180 + round % 32;
        for (size_t i = 0; i < CHAIN_MAX; i++)
            fill_instructions(chain.filters[i].id, original + 64 * i, size - 64 * i, round);
        if (!make_filtered(chain, size))
            continue;
        expect_original(chain, size, 1, 1);
        for (size_t first = 0; first <= size; first++)
            expect_original(chain, size, first, size);
    }
}

/* What liblzma yields when a stored chunk of the filtered bytes ends early, after so many. */
static size_t oracle_cut(const struct oracle_chain *o, size_t size)
{
    const uint8_t header[STORED_HEADER] = {1, 0xFF, 0xFF};
    memcpy(packed, header, STORED_HEADER);
    memcpy(packed + STORED_HEADER, filtered, size);
    lzma_stream stream = LZMA_STREAM_INIT;
    assert_int_equal(lzma_raw_decoder(&stream, o->filters), LZMA_OK);
    stream.next_in = packed;
    stream.avail_in = STORED_HEADER + size;
    stream.next_out = original;
    stream.avail_out = sizeof original;
    lzma_ret verdict = LZMA_OK;
    while (verdict == LZMA_OK)
        verdict = lzma_code(&stream, LZMA_FINISH);
    assert_int_equal(verdict, LZMA_BUF_ERROR);
    const size_t yielded = (size_t)stream.total_out;
    lzma_end(&stream);
    return yielded;
}

static void a_truncated_payload_holds_back_the_bytes_that_liblzma_does(void **state)
{
    (void)state;
    for (uint32_t id = VLZ_FILTER_DELTA; id <= VLZ_FILTER_RISCV; id++) {
        const struct filter_chain chain = {1, {sample_filter(id)}};
        struct oracle_chain o;
        if (!describe(&o, chain))
            continue;
        fill_instructions(id, filtered, 300, id);
        for (size_t size = 0; size < 300; size++) {
            const size_t yielded = oracle_cut(&o, size);
            vlz_filters_start(&f, chain);
            assert_int_equal(feed_in_pieces(&f, filtered, size, size, size, out), yielded);
            assert_int_equal(memcmp(out, original, yielded), 0);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_filter_undoes_the_encoder_on_dense_code),
        cmocka_unit_test(pairs_and_triples_undo_the_encoder_at_every_split),
        cmocka_unit_test(a_truncated_payload_holds_back_the_bytes_that_liblzma_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
