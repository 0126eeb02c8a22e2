/* Salvage at every place of damage, and on input that is made to slow it down. */
#include <stdlib.h>

#include "format/locate.h"
#include "unit/seek_source.h"

#define PART 24

struct result {
    struct blob original;
    struct blob output;
    uint64_t reported;
    uint64_t whole; /* Blocks that came back with no damage. */
    vlz_status status;
};

static void take_extent(void *opaque, const vlz_extent *extent)
{
    struct result *result = opaque;
    assert_int_equal(extent->output_offset, result->reported);
    result->reported += extent->output_size;
    assert_int_equal(result->reported, result->output.size);
    if (extent->cause != VLZ_OK || extent->output_size != PART)
        return;
    bool is_original = false;
    for (size_t i = 0; i < PARTS; i++)
        is_original |= memcmp(result->output.bytes + extent->output_offset,
                              result->original.bytes + i * PART, PART) == 0;
    assert_true(is_original);
    result->whole++;
}

/* The caller frees the output. */
static struct result salvage(vlz_decoder *decoder, struct blob file, struct blob original,
                             bool seeks)
{
    struct result result = {.original = original};
    struct disk disk = {.file = file, .piece = seeks ? 0 : 5};
    const vlz_source source = source_of(&disk, seeks);
    result.status = vlz_salvage(decoder, &source, &(vlz_sink){write_to_blob, &result.output},
                                VLZ_SALVAGE_ZERO, take_extent, &result);
    assert_int_equal(result.reported, result.output.size);
    return result;
}

static void one_bad_byte_costs_one_block_at_most(void **state)
{
    const vlz_format formats[] = {VLZ_FORMAT_XZ, VLZ_FORMAT_LZIP};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        struct sample sample = make_sample(formats[i], PART);
        for (size_t at = 0; at < sample.file.size; at++) {
            const uint8_t bit = (uint8_t)(1U << at % 8);
            sample.file.bytes[at] ^= bit;
            struct outcome ordinary =
                drive(*state, sample.file, (struct split){WHOLE, VIEWS, false});
            const bool is_harmless =
                ordinary.status == VLZ_END && ordinary.data.size == sample.data.size;
            for (int seeks = 0; seeks < 2; seeks++) {
                struct result result = salvage(*state, sample.file, sample.data, seeks);
                assert_int_equal(result.status == VLZ_END, is_harmless);
                assert_in_range(result.whole, PARTS - 1, PARTS);
                if (seeks)
                    assert_int_equal(result.output.size, sample.data.size);
                blob_free(&result.output);
            }
            blob_free(&ordinary.data);
            sample.file.bytes[at] ^= bit;
        }
        free_sample(&sample);
    }
}

static void a_cut_file_gives_all_that_ordinary_decoding_does(void **state)
{
    for (vlz_format format = VLZ_FORMAT_XZ; format <= VLZ_FORMAT_LZIP; format++) {
        struct sample sample = make_sample(format, PART);
        for (size_t size = 0; size <= sample.file.size; size++) {
            const struct blob file = slice(sample.file, 0, size);
            struct outcome ordinary = drive(*state, file, (struct split){WHOLE, VIEWS, false});
            struct result result = salvage(*state, file, sample.data, size % 2 == 0);
            assert_int_equal(result.status == VLZ_END, ordinary.status == VLZ_END);
            assert_true(result.output.size >= ordinary.data.size);
            assert_blobs_equal((struct blob){result.output.bytes, ordinary.data.size, 0},
                               ordinary.data);
            blob_free(&result.output);
            blob_free(&ordinary.data);
        }
        free_sample(&sample);
    }
}

/* Each header starts stored chunks that run over all the headers after it. */
static void add_nested_block(struct blob *file, size_t size)
{
    const size_t period = 16;
    const uint8_t fields[] = {0, 0x21, 1, 0};
    /* With these three bytes it takes 64 KiB, a multiple of the period, so it ends at another. */
    const uint8_t chunk[] = {1, 0xFF, 0xFC};
    (void)size;
    craft_block_header(file, fields, sizeof fields);
    blob_add(file, chunk, sizeof chunk);
    blob_extend(file, period - file->size % period);
}

/* Each header says that its block ends far away, and its data fails at once. */
static void add_far_block(struct blob *file, size_t size)
{
    struct blob fields = {0};
    blob_add_le(&fields, 0x40, 1);
    craft_vli(&fields, size / 2);
    blob_add_le(&fields, 0x000121, 3);
    craft_block_header(file, fields.bytes, fields.size);
    blob_add_le(file, 3, 1);
    blob_free(&fields);
}

/* Each footer points to one index of very many records, which it and the others lengthen. */
static void add_footer(struct blob *file, size_t size)
{
    if (file->size == XZ_HEADER_SIZE) {
        blob_add_le(file, 0x7FFFFF00, 4);
        memset(blob_extend(file, size / 2), 9, size / 2);
    }
    craft_stream_footer(file, 0, file->size - XZ_HEADER_SIZE);
}

static void add_member_header(struct blob *file, size_t size)
{
    (void)size;
    if (file->size == XZ_HEADER_SIZE)
        file->size = 0;
    blob_add(file, "LZIP\1\14\0\377\377\377\377", 11);
}

static int count_bytes(void *opaque, const uint8_t *bytes, size_t size)
{
    (void)bytes;
    *(uint64_t *)opaque += size;
    return 0;
}

static void crafted_input_takes_linear_work(void **state)
{
    void (*const adders[])(struct blob *, size_t) = {add_nested_block, add_far_block, add_footer,
                                                     add_member_header};
    const size_t size = 200000;
    /* Going back is allowed 4 MiB whatever the size, which are read to decode and again to scan,
     * and are written once. Quadratic work would be hundreds of MiB. */
    const uint64_t bound = 20 * size + (16U << 20);
    for (size_t i = 0; i < COUNT_OF(adders); i++) {
        struct disk disk = {0};
        craft_stream_header(&disk.file, VLZ_CHECK_NONE);
        while (disk.file.size < size)
            adders[i](&disk.file, size);
        const vlz_source source = source_of(&disk, true);
        uint64_t written = 0;
        assert_true(vlz_salvage(*state, &source, &(vlz_sink){count_bytes, &written}, 0, NULL,
                                NULL) >= VLZ_ERROR_FORMAT);
        assert_in_range(disk.bytes_read + written, size, bound);
        blob_free(&disk.file);
    }
}

static void the_output_limit_stops_it(void **state)
{
    struct sample sample = make_sample(VLZ_FORMAT_XZ, PART);
    struct disk disk = {.file = sample.file};
    const vlz_source source = source_of(&disk, true);
    uint64_t written = 0;
    sample.file.bytes[XZ_HEADER_SIZE] = 0;
    set_option(*state, VLZ_OPTION_OUTPUT_LIMIT, PART / 2);
    assert_status(vlz_salvage(*state, &source, &(vlz_sink){count_bytes, &written}, VLZ_SALVAGE_ZERO,
                              NULL, NULL),
                  VLZ_ERROR_OUTPUT_LIMIT);
    assert_int_equal(written, PART / 2);
    free_sample(&sample);
}

/* An allocator that has only so much, as under a limit on the address space. */
static void *allocate_within(void *opaque, size_t size)
{
    size_t *left = opaque;
    if (size > *left)
        return NULL;
    *left -= size;
    return malloc(size);
}

static void release_within(void *opaque, void *memory, size_t size)
{
    *(size_t *)opaque += size;
    free(memory);
}

static bool succeeds_within(size_t left, struct blob file, bool salvages)
{
    vlz_decoder *decoder =
        vlz_decoder_new(&(vlz_allocator){allocate_within, release_within, &left});
    struct disk disk = {.file = file};
    const vlz_source source = source_of(&disk, true);
    uint64_t written = 0;
    const vlz_sink sink = {count_bytes, &written};
    const vlz_status status = salvages ? vlz_salvage(decoder, &source, &sink, 0, NULL, NULL)
                                       : vlz_decode_source(decoder, &source, &sink);
    vlz_decoder_free(decoder);
    return status == VLZ_END;
}

static void the_map_makes_way_for_the_decoder(void **state)
{
    (void)state;
    struct blob file = {0};
    struct blob data = sample_data(1, 200000);
    craft_stream(&file, (struct block_plan){.dictionary_code = 12}, data, 1);
    craft_stream(&file, (struct block_plan){0}, slice(data, 0, 1), 3000);
    size_t least = 200000;
    while (!succeeds_within(least, file, false))
        least += 8192;
    for (size_t more = 0; more < 400000; more += 20000)
        assert_true(succeeds_within(least + more, file, true));
    blob_free(&file);
    blob_free(&data);
}

static void claims_are_placed_only_within_the_input(void **state)
{
    (void)state;
    assert_int_equal(vlz_locate_index(20, 8), 12);
    assert_int_equal(vlz_locate_index(20, 12), VLZ_UNKNOWN);
    assert_int_equal(vlz_locate_stream(40, 28), 0);
    assert_int_equal(vlz_locate_stream(40, UINT64_MAX), VLZ_UNKNOWN);
    const struct {
        struct lzip_trailer trailer;
        uint64_t start;
    } members[] = {{{0, 36}, 964},          {{700, 1000}, 0},
                   {{0, 35}, VLZ_UNKNOWN},  {{700, 1001}, VLZ_UNKNOWN},
                   {{0, 500}, VLZ_UNKNOWN}, {{1U << 20, 99}, VLZ_UNKNOWN}};
    for (size_t i = 0; i < COUNT_OF(members); i++)
        assert_int_equal(vlz_locate_member(1000, members[i].trailer), members[i].start);
    assert_status(vlz_locate_compare((struct index_record){20, 0}, 20, VLZ_UNKNOWN, 0).status,
                  VLZ_ERROR_INDEX_RECORD);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        DECODER_TEST(one_bad_byte_costs_one_block_at_most),
        DECODER_TEST(a_cut_file_gives_all_that_ordinary_decoding_does),
        DECODER_TEST(crafted_input_takes_linear_work),
        DECODER_TEST(the_output_limit_stops_it),
        cmocka_unit_test(the_map_makes_way_for_the_decoder),
        cmocka_unit_test(claims_are_placed_only_within_the_input),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
