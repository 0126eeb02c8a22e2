/* The layout, the reader and ranges, through the library's calls. */
#include "unit/seek_source.h"

#define PART 3000

static const vlz_format formats[] = {VLZ_FORMAT_XZ, VLZ_FORMAT_LZIP, VLZ_FORMAT_LZMA};

static vlz_reader *open_reader(vlz_decoder *decoder, struct disk *disk)
{
    const vlz_source source = source_of(disk, true);
    vlz_reader *reader = NULL;
    assert_status(vlz_reader_open(decoder, &source, &reader), VLZ_OK);
    return reader;
}

/* Whatever the status, the bytes that were handed out must be right. */
static vlz_status read_and_compare(vlz_reader *reader, struct buffer data, size_t at, size_t size)
{
    static uint8_t bytes[PARTS * PART];
    vlz_output output = {bytes, size, 0};
    const vlz_status status = vlz_reader_read(reader, at, &output);
    assert_true(at + output.pos <= data.size);
    assert_true(memcmp(bytes, data.bytes + at, output.pos) == 0);
    if (status <= VLZ_END)
        assert_int_equal(output.pos, status == VLZ_OK ? size : data.size - at);
    return status;
}

static void random_reads_equal_slices(void **state)
{
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        struct sample sample = make_sample(formats[i], PART);
        struct disk disk = {.file = sample.file, .piece = 7};
        vlz_reader *reader = open_reader(*state, &disk);
        const vlz_layout_info *info = vlz_layout_summary(vlz_reader_layout(reader));
        assert_int_equal(info->format, formats[i]);
        assert_int_equal(info->decoded_size, sample.data.size);
        for (int round = 0; round < 30; round++) {
            const size_t at = random_below(&seed, PARTS * PART + 1);
            const size_t size = random_below(&seed, 2 * PART);
            assert_status(read_and_compare(reader, sample.data, at, size),
                          at + size > sample.data.size ? VLZ_END : VLZ_OK);
        }
        assert_status(vlz_reader_read(reader, UINT64_MAX, &(vlz_output){NULL, 0, 0}), VLZ_OK);
        vlz_reader_free(reader);
        free_sample(&sample);
    }
}

static void reading_on_does_not_start_over(void **state)
{
    const size_t part = 600000;
    struct sample sample = make_sample(VLZ_FORMAT_XZ, part);
    /* The second limit leaves no room to keep a block, so each is decoded twice. */
    const uint64_t limits[] = {VLZ_UNLIMITED, part};
    for (size_t passes = 1; passes <= COUNT_OF(limits); passes++) {
        vlz_decoder_reset(*state);
        set_option(*state, VLZ_OPTION_MEMORY_LIMIT, limits[passes - 1]);
        struct disk disk = {.file = sample.file};
        vlz_reader *reader = open_reader(*state, &disk);
        for (size_t at = 0; at < sample.data.size; at += PART)
            assert_status(read_and_compare(reader, sample.data, at, PART), VLZ_OK);
        assert_int_equal(disk.bytes_read / sample.file.size, passes);
        assert_status(read_and_compare(reader, sample.data, 3 * part + 1, PART), VLZ_OK);
        vlz_reader_free(reader);
    }
    free_sample(&sample);
}

static void no_damage_gives_wrong_bytes(void **state)
{
    const size_t part = 20;
    for (size_t i = 0; i < 2; i++) {
        struct sample sample = make_sample(formats[i], part);
        for (size_t at = 0; at < sample.file.size; at++) {
            sample.file.bytes[at] ^= 4;
            struct disk disk = {.file = sample.file};
            const vlz_source source = source_of(&disk, true);
            vlz_reader *reader = NULL;
            size_t failures = 0;
            (void)vlz_reader_open(*state, &source, &reader);
            for (size_t block = 0; reader != NULL && block < PARTS; block++) {
                const uint64_t size = vlz_layout_summary(vlz_reader_layout(reader))->decoded_size;
                if (block * part >= size ||
                    read_and_compare(reader, sample.data, block * part, 1) == VLZ_OK)
                    continue;
                /* In .lz, a damaged member also refuses those whose offsets rest on its size. */
                const uint64_t offset = vlz_layout_block(vlz_reader_layout(reader), block)->offset;
                failures += formats[i] != VLZ_FORMAT_LZIP || offset <= at;
            }
            assert_true(failures <= 1);
            vlz_reader_free(reader);

            struct buffer range = {0};
            int clipped = 0;
            if (vlz_decode_range(*state, &source, (int64_t)(3 * part + 1), 9,
                                 &(vlz_sink){write_to_buffer, &range}, &clipped) == VLZ_END &&
                !clipped)
                assert_buffers_equal(range, slice(sample.data, 3 * part + 1, 9));
            buffer_free(&range);
            sample.file.bytes[at] ^= 4;
        }
        free_sample(&sample);
    }
}

static void a_block_must_confirm_its_record(void **state)
{
    const struct {
        struct index_record lies[2];
        vlz_status status;
    } cases[] = {{{{0, UINT64_C(1) << 40}, {0, 0}}, VLZ_ERROR_INDEX_DECODED},
                 {{{0, UINT64_MAX}, {0, 0}}, VLZ_ERROR_INDEX_DECODED},
                 {{{4, 0}, {UINT64_MAX - 3, 0}}, VLZ_ERROR_INDEX_COMPRESSED}};
    struct buffer data = sample_data(1, PART);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct disk disk = {0};
        struct index_record records[2];
        craft_stream_header(&disk.file, VLZ_CHECK_NONE);
        for (size_t j = 0; j < 2; j++) {
            records[j] = craft_block(&disk.file, (struct block_plan){.has_sizes = true}, data);
            records[j].unpadded_size += cases[i].lies[j].unpadded_size;
            records[j].decoded_size += cases[i].lies[j].decoded_size;
        }
        craft_stream_footer(&disk.file, VLZ_CHECK_NONE, craft_index(&disk.file, records, 2));
        vlz_reader *reader = open_reader(*state, &disk);
        assert_status(read_and_compare(reader, data, 0, 1), cases[i].status);
        assert_true(vlz_decoder_get(*state, VLZ_INFO_MEMORY) < 1U << 20);
        vlz_reader_free(reader);

        const vlz_source source = source_of(&disk, true);
        vlz_layout *layout = NULL;
        const vlz_block_details *details = NULL;
        assert_status(vlz_layout_read(*state, &source, &layout), VLZ_OK);
        assert_status(vlz_layout_read_details(layout, 0, &details), cases[i].status);
        assert_status(vlz_layout_read_details(layout, 2, &details), VLZ_ERROR_ARGUMENT);
        vlz_layout_free(layout);
        buffer_free(&disk.file);
    }
    buffer_free(&data);
}

/* Returns the first failure of a read through a reader, a range, and a salvage. */
static vlz_status use_everything(struct counter *counter, struct disk *disk, struct buffer data)
{
    const vlz_allocator allocator = counting_allocator(counter);
    vlz_decoder *decoder = vlz_decoder_new(&allocator);
    if (decoder == NULL)
        return VLZ_ERROR_NO_MEMORY;
    const vlz_source source = source_of(disk, true);
    struct buffer output = {0};
    const vlz_sink sink = {write_to_buffer, &output};
    vlz_reader *reader = NULL;
    vlz_status status = vlz_reader_open(decoder, &source, &reader);
    if (status == VLZ_OK)
        status = read_and_compare(reader, data, 1, data.size);
    vlz_reader_free(reader);
    if (status == VLZ_END)
        status = vlz_decode_range(decoder, &source, PART, VLZ_UNLIMITED, &sink, NULL);
    if (status == VLZ_END)
        status = vlz_salvage(decoder, &source, &sink, 0, NULL, NULL);
    if (status == VLZ_END)
        assert_int_equal(output.size, 2 * data.size - PART);
    else
        assert_status(vlz_decoder_error(decoder)->status, status);
    vlz_decoder_free(decoder);
    buffer_free(&output);
    assert_int_equal(counter->used, 0);
    return status;
}

static void each_allocation_and_each_read_may_fail(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        struct sample sample = make_sample(formats[i], PART);
        struct counter books = {0};
        struct disk sound = {.file = sample.file};
        assert_status(use_everything(&books, &sound, sample.data), VLZ_END);
        for (size_t call = 1; call <= books.calls; call++) {
            const vlz_status status =
                use_everything(&(struct counter){.failing_call = call},
                               &(struct disk){.file = sample.file}, sample.data);
            assert_true(status == VLZ_END || status == VLZ_ERROR_NO_MEMORY);
        }
        for (size_t call = 1; call <= sound.calls; call++) {
            struct disk disk = {.file = sample.file, .failing_call = call};
            assert_status(use_everything(&(struct counter){0}, &disk, sample.data), VLZ_ERROR_READ);
        }
        free_sample(&sample);
    }
}

static void a_layout_keeps_to_the_memory_limit_and_a_range_does_without(void **state)
{
    struct disk disk = {0};
    struct buffer data = sample_data(1, 1);
    struct buffer range = {0};
    craft_stream(&disk.file, (struct block_plan){0}, data, 12000);
    const vlz_source source = source_of(&disk, true);
    vlz_layout *layout = NULL;
    set_option(*state, VLZ_OPTION_MEMORY_LIMIT, 500000);
    assert_status(vlz_layout_read(*state, &source, &layout), VLZ_ERROR_MEMORY_LIMIT);
    assert_null(layout);
    assert_status(vlz_layout_read_streams(*state, &source, &layout), VLZ_OK);
    assert_int_equal(vlz_layout_summary(layout)->decoded_size, 12000);
    assert_int_equal(vlz_layout_stream(layout, 0)->block_count, 12000);
    assert_null(vlz_layout_block(layout, 0));
    assert_int_equal(vlz_layout_find(layout, 5), 12000);
    vlz_layout_free(layout);
    assert_status(
        vlz_decode_range(*state, &source, 99, 1, &(vlz_sink){write_to_buffer, &range}, NULL),
        VLZ_END);
    assert_buffers_equal(range, data);
    buffer_free(&range);
    buffer_free(&data);
    buffer_free(&disk.file);
}

static void unusable_arguments_are_refused(void **state)
{
    struct disk disk = {0};
    const vlz_source pipe = source_of(&disk, false);
    vlz_layout *layout = NULL;
    assert_status(vlz_layout_read(*state, &pipe, &layout), VLZ_ERROR_NOT_SEEKABLE);
    assert_status(vlz_layout_read(*state, NULL, &layout), VLZ_ERROR_ARGUMENT);
    assert_status(vlz_layout_read(NULL, &pipe, &layout), VLZ_ERROR_ARGUMENT);
    assert_status(vlz_reader_open(*state, &pipe, NULL), VLZ_ERROR_ARGUMENT);
    assert_status(vlz_reader_read(NULL, 0, NULL), VLZ_ERROR_ARGUMENT);
    assert_status(vlz_decode_range(*state, &pipe, 0, 1, NULL, NULL), VLZ_ERROR_ARGUMENT);
    assert_status(vlz_salvage(*state, &pipe, &(vlz_sink){write_to_buffer, NULL}, 2, NULL, NULL),
                  VLZ_ERROR_ARGUMENT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        DECODER_TEST(random_reads_equal_slices),
        DECODER_TEST(reading_on_does_not_start_over),
        DECODER_TEST(no_damage_gives_wrong_bytes),
        DECODER_TEST(a_block_must_confirm_its_record),
        cmocka_unit_test(each_allocation_and_each_read_may_fail),
        DECODER_TEST(a_layout_keeps_to_the_memory_limit_and_a_range_does_without),
        DECODER_TEST(unusable_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
