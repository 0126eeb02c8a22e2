/* Salvage at every place of damage, and on input that is made to slow it down. */
#include <stdlib.h>

#include "format/header_scan.h"
#include "format/locate.h"
#include "unit/seek_source.h"

#define PART 24

struct result {
    struct buffer original;
    struct buffer output;
    uint64_t reported;
    uint64_t whole; /* Blocks that came back with no damage. */
    uint64_t cut;   /* The input offset of a block that was taken to be cut, or VLZ_UNKNOWN. */
    size_t extents;
    vlz_extent last;
    vlz_status status;
};

static void take_extent(void *opaque, const vlz_extent *extent)
{
    struct result *result = opaque;
    assert_int_equal(extent->output_offset, result->reported);
    result->reported += extent->output_size;
    assert_int_equal(result->reported, result->output.size);
    result->extents++;
    result->last = *extent;
    if (extent->kind == VLZ_EXTENT_UNVERIFIED && extent->cause == VLZ_ERROR_TRUNCATED)
        result->cut = extent->input_offset;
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
static struct result salvage(vlz_decoder *decoder, struct buffer file, struct buffer original,
                             bool seeks)
{
    struct result result = {.original = original, .cut = VLZ_UNKNOWN};
    struct disk disk = {.file = file, .piece = seeks ? 0 : 5};
    const vlz_source source = source_of(&disk, seeks);
    result.status = vlz_salvage(decoder, &source, &(vlz_sink){write_to_buffer, &result.output},
                                VLZ_SALVAGE_ZERO, take_extent, &result);
    assert_int_equal(result.reported, result.output.size);
    return result;
}

/* A block that reads well up to the end of the input cannot be told from one that is cut. The blocks
 * in there come back from a second run, which starts past its first byte. */
static uint64_t whole_in_second_run(vlz_decoder *decoder, struct sample sample, size_t cut)
{
    const struct buffer rest = slice(sample.file, cut + 1, sample.file.size - cut - 1);
    struct result result = salvage(decoder, rest, sample.data, false);
    buffer_free(&result.output);
    return result.whole;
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
                if (result.cut != VLZ_UNKNOWN) {
                    assert_status(ordinary.status, VLZ_ERROR_TRUNCATED);
                    assert_buffers_equal(result.output, ordinary.data);
                    result.whole += whole_in_second_run(*state, sample, (size_t)result.cut);
                } else if (seeks) {
                    assert_int_equal(result.output.size, sample.data.size);
                }
                assert_in_range(result.whole, PARTS - 1, PARTS);
                buffer_free(&result.output);
            }
            buffer_free(&ordinary.data);
            sample.file.bytes[at] ^= bit;
        }
        free_sample(&sample);
    }
}

/* Each header starts stored chunks that run over all the headers after it. */
static void add_nested_block(struct buffer *file, size_t size)
{
    const size_t period = 16;
    const uint8_t fields[] = {0, 0x21, 1, 0};
    /* With these three bytes it takes 64 KiB, a multiple of the period, so it ends at another. */
    const uint8_t chunk[] = {1, 0xFF, 0xFC};
    (void)size;
    craft_block_header(file, fields, sizeof fields);
    buffer_append(file, chunk, sizeof chunk);
    buffer_extend(file, period - file->size % period);
}

/* Each header says that its block ends far away, and its data fails at once. */
static void add_far_block(struct buffer *file, size_t size)
{
    struct buffer fields = {0};
    buffer_append_le(&fields, 0x40, 1);
    craft_vli(&fields, size / 2);
    buffer_append_le(&fields, 0x000121, 3);
    craft_block_header(file, fields.bytes, fields.size);
    buffer_append_le(file, 3, 1);
    buffer_free(&fields);
}

/* Each footer points to one index of very many records, which it and the others lengthen. */
static void add_footer(struct buffer *file, size_t size)
{
    if (file->size == XZ_HEADER_SIZE) {
        buffer_append_le(file, 0x7FFFFF00, 4);
        memset(buffer_extend(file, size / 2), 9, size / 2);
    }
    craft_stream_footer(file, 0, file->size - XZ_HEADER_SIZE);
}

static void add_member_header(struct buffer *file, size_t size)
{
    (void)size;
    if (file->size == XZ_HEADER_SIZE)
        file->size = 0;
    buffer_append(file, "LZIP\1\14\0\377\377\377\377", 11);
}

static int count_bytes(void *opaque, const uint8_t *bytes, size_t size)
{
    (void)bytes;
    *(uint64_t *)opaque += size;
    return 0;
}

static void crafted_input_takes_linear_work(void **state)
{
    void (*const adders[])(struct buffer *, size_t) = {add_nested_block, add_far_block, add_footer,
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
        buffer_free(&disk.file);
    }
}

static void add_bare_member_header(struct buffer *file)
{
    buffer_append(file, "LZIP\1\14", LZIP_HEADER_SIZE + 1);
}

static void add_bare_stream_header(struct buffer *file)
{
    craft_stream_header(file, VLZ_CHECK_CRC32);
}

static void add_bare_block_header(struct buffer *file)
{
    const uint8_t fields[] = {0, 0x21, 1, 0};
    craft_block_header(file, fields, sizeof fields);
}

static void a_run_of_bare_headers_is_one_loss_and_hides_nothing(void **state)
{
    const struct {
        void (*add)(struct buffer *);
        vlz_format format;
    } runs[] = {{add_bare_member_header, VLZ_FORMAT_LZIP},
                {add_bare_stream_header, VLZ_FORMAT_XZ},
                {add_bare_block_header, VLZ_FORMAT_XZ}};
    for (size_t i = 0; i < COUNT_OF(runs) * 2; i++) {
        struct sample sample = make_sample(runs[i / 2].format, PART);
        struct buffer file = {0};
        while (file.size < 20000)
            runs[i / 2].add(&file);
        buffer_append(&file, sample.file.bytes, sample.file.size);
        struct result result = salvage(*state, file, sample.data, i % 2);
        assert_int_equal(result.whole, PARTS);
        assert_in_range(result.extents, PARTS + 1, PARTS + 2);
        buffer_free(&result.output);
        buffer_free(&file);
        free_sample(&sample);
    }
}

static void stored_headers_cost_no_allocation_each(void **state)
{
    (void)state;
    struct counter counter = {0};
    const vlz_allocator allocator = counting_allocator(&counter);
    vlz_decoder *decoder = vlz_decoder_new(&allocator);
    struct buffer data = {0};
    struct buffer file = {0};
    while (data.size < 20000) {
        add_bare_stream_header(&data);
        buffer_append_text(&data, "text");
    }
    craft_stream(&file, (struct block_plan){.check = VLZ_CHECK_CRC32}, data, 1);
    struct result result = salvage(decoder, file, data, true);
    assert_buffers_equal(result.output, data);
    assert_in_range(counter.calls, 1, 20);
    vlz_decoder_free(decoder);
    assert_int_equal(counter.used, 0);
    buffer_free(&result.output);
    buffer_free(&file);
    buffer_free(&data);
}

static void the_scan_finds_a_block_header_with_the_longest_fields(void **state)
{
    (void)state;
    struct buffer fields = {0};
    buffer_append_le(&fields, 0xC3, 1);
    craft_vli(&fields, UINT64_C(1) << 60);
    craft_vli(&fields, UINT64_C(1) << 60);
    for (size_t i = 0; i < 3; i++)
        buffer_append(&fields, "\4\4\1\1\1\1", 6); /* x86, with a start offset. */
    buffer_append(&fields, "\x21\1\1", 3);
    for (; fields.size < XZ_BLOCK_HEADER_MAX - 8; buffer_extend(&fields, 97)) {
        struct buffer header = {0};
        craft_block_header(&header, fields.bytes, fields.size);
        assert_int_equal(vlz_scan_at(header.bytes, 0, header.size, SCAN_XZ_ANY), SCAN_XZ_BLOCK);
        buffer_free(&header);
    }
    buffer_free(&fields);
}

/* The second block asks for gigabytes, and stores a file that must not come out in its place. */
static struct buffer make_greedy_xz(struct buffer data)
{
    struct buffer file = {0};
    struct buffer inner = {0};
    struct index_record records[PARTS];
    craft_stream(&inner, (struct block_plan){.check = VLZ_CHECK_CRC32}, slice(data, PART, 5), 1);
    craft_stream_header(&file, VLZ_CHECK_CRC32);
    for (size_t i = 0; i < PARTS; i++) {
        const struct block_plan plan = {.check = VLZ_CHECK_CRC32,
                                        .dictionary_code = i == 1 ? 38 : 0};
        records[i] = craft_block(&file, plan, i == 1 ? inner : slice(data, i * PART, PART));
    }
    craft_stream_footer(&file, VLZ_CHECK_CRC32, craft_index(&file, records, PARTS));
    buffer_free(&inner);
    return file;
}

static struct buffer make_greedy_lzip(struct buffer data)
{
    struct buffer file = {0};
    for (size_t i = 0; i < PARTS; i++) {
        const size_t start = file.size;
        craft_member(&file, 1, slice(data, i * PART, PART));
        if (i == 1)
            file.bytes[start + LZIP_HEADER_SIZE - 1] ^= 0x10;
    }
    return file;
}

static void a_header_that_asks_too_much_costs_its_own_block(void **state)
{
    const size_t inner_size = 60;
    struct buffer data = sample_data(1, PARTS * PART);
    set_option(*state, VLZ_OPTION_MEMORY_LIMIT, 1U << 20);
    for (size_t i = 0; i < 4; i++) {
        struct buffer file = i < 2 ? make_greedy_xz(data) : make_greedy_lzip(data);
        struct buffer expected = {0};
        buffer_append(&expected, data.bytes, PART);
        buffer_extend(&expected, i < 2 ? inner_size : PART);
        buffer_append(&expected, data.bytes + 2 * PART, (PARTS - 2) * PART);
        struct result result = salvage(*state, file, data, i % 2);
        assert_status(result.status, VLZ_ERROR_MEMORY_LIMIT);
        assert_true(vlz_decoder_error(*state)->computed > 256U << 20);
        assert_buffers_equal(result.output, expected);
        assert_int_equal(result.last.kind, VLZ_EXTENT_VERIFIED);
        buffer_free(&result.output);
        buffer_free(&expected);
        buffer_free(&file);
    }
    buffer_free(&data);
}

static void trailing_data_is_reported_unless_it_is_zeros(void **state)
{
    for (size_t i = 0; i < 3 * 4; i++) {
        const vlz_format format = (vlz_format)(VLZ_FORMAT_XZ + i / 4);
        const bool is_zeros = i % 4 >= 2;
        struct sample sample = make_sample(format, PART);
        set_option(*state, VLZ_OPTION_IGNORE_TRAILING, format != VLZ_FORMAT_LZIP);
        const size_t end = sample.file.size;
        buffer_extend(&sample.file, i % 2 == 0 ? 600000 : 8); /* More than a pipe's buffer keeps. */
        const size_t text = sample.file.size;
        memset(buffer_extend(&sample.file, 10000), is_zeros ? 0 : '-', 10000);
        struct result result = salvage(*state, sample.file, sample.data, i % 2);
        assert_status(result.status, VLZ_END);
        assert_buffers_equal(result.output, sample.data);
        assert_int_equal(result.last.kind == VLZ_EXTENT_FRAMING, !is_zeros);
        assert_status(result.last.cause, VLZ_OK);
        if (!is_zeros) {
            assert_in_range(result.last.input_offset, end, text);
            assert_int_equal(result.last.input_offset + result.last.input_size, sample.file.size);
        }
        vlz_decoder_reset(*state);
        buffer_free(&result.output);
        free_sample(&sample);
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

static bool succeeds_within(size_t left, struct buffer file, bool salvages)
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
    struct buffer file = {0};
    struct buffer data = sample_data(1, 200000);
    craft_stream(&file, (struct block_plan){.dictionary_code = 12}, data, 1);
    craft_stream(&file, (struct block_plan){0}, slice(data, 0, 1), 3000);
    size_t least = 200000;
    while (!succeeds_within(least, file, false))
        least += 8192;
    for (size_t more = 0; more < 400000; more += 20000)
        assert_true(succeeds_within(least + more, file, true));
    buffer_free(&file);
    buffer_free(&data);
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
        DECODER_TEST(crafted_input_takes_linear_work),
        DECODER_TEST(a_run_of_bare_headers_is_one_loss_and_hides_nothing),
        cmocka_unit_test(stored_headers_cost_no_allocation_each),
        cmocka_unit_test(the_scan_finds_a_block_header_with_the_longest_fields),
        DECODER_TEST(a_header_that_asks_too_much_costs_its_own_block),
        DECODER_TEST(trailing_data_is_reported_unless_it_is_zeros),
        DECODER_TEST(the_output_limit_stops_it),
        cmocka_unit_test(the_map_makes_way_for_the_decoder),
        cmocka_unit_test(claims_are_placed_only_within_the_input),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
