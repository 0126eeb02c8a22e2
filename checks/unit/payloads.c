/* LZMA and LZMA2 data through the public calls: the cause and the offset of each fault. */
#include "hunt/kit/craft.h"
#include "unit/support/drive.h"

#define RESET_ALL 0xE0
#define RESET_PROPERTIES 0xC0
#define CHUNK_HEADER_SIZE 6
#define PROPERTY_BYTE_AT 5

static const struct buffer hello = {(uint8_t *)"hello", 5, 0};
static const struct lzma_properties by_position = {0, 4, 4};

struct chunk_plan {
    bool end_marker;
    int compressed_lie;
    int decoded_lie;
};

static void add_size(struct buffer *file, size_t size, int lie)
{
    const unsigned stored = (unsigned)((int)size + lie - 1);
    buffer_append_le(file, stored / 256, 1);
    buffer_append_le(file, stored % 256, 1);
}

/* A compressed chunk that resets everything. */
static void add_chunk(struct buffer *file, struct chunk_plan plan, struct buffer data)
{
    struct buffer lzma = {0};
    craft_literals(&lzma, by_position, data, plan.end_marker);
    buffer_append_le(file, RESET_ALL, 1);
    add_size(file, data.size, plan.decoded_lie);
    add_size(file, lzma.size, plan.compressed_lie);
    buffer_append_le(file, (by_position.pb * 5 + by_position.lp) * 9 + by_position.lc, 1);
    buffer_append(file, lzma.bytes, lzma.size);
    buffer_free(&lzma);
}

/* Returns the fault's offset, and frees the file. */
static uint64_t offset_of_fault(vlz_decoder *decoder, struct buffer file, vlz_status status)
{
    struct outcome outcome = drive_all_ways(decoder, file);
    assert_status(outcome.status, status);
    assert_int_equal(outcome.error.offset + 1, outcome.consumed);
    buffer_free(&outcome.data);
    buffer_free(&file);
    return outcome.error.offset;
}

static void a_wrong_byte_at_a_chunks_start_is_named(void **state)
{
    static const struct {
        size_t at;
        uint8_t byte;
        vlz_status status;
    } cases[] = {
        {0, 3, VLZ_ERROR_CHUNK_CONTROL},
        {0, RESET_PROPERTIES, VLZ_ERROR_CHUNK_NO_RESET},
        {PROPERTY_BYTE_AT, 225, VLZ_ERROR_CHUNK_PROPERTIES},
        {PROPERTY_BYTE_AT, 5, VLZ_ERROR_CHUNK_PROPERTIES},
        {CHUNK_HEADER_SIZE, 1, VLZ_ERROR_RANGE_PREFIX},
    };
    set_option(*state, VLZ_OPTION_FORMAT, VLZ_FORMAT_RAW_LZMA2);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct buffer file = {0};
        add_chunk(&file, (struct chunk_plan){0}, hello);
        file.bytes[cases[i].at] = cases[i].byte;
        assert_int_equal(offset_of_fault(*state, file, cases[i].status), cases[i].at);
    }

    struct buffer file = {0};
    craft_stored_chunks(&file, hello);
    const size_t last = file.size - 1;
    file.bytes[last] = 0x80;
    assert_int_equal(offset_of_fault(*state, file, VLZ_ERROR_CHUNK_NO_PROPERTIES), last);
}

static void a_chunk_is_held_to_its_sizes(void **state)
{
    static const struct {
        struct chunk_plan plan;
        vlz_status status;
        size_t from_end; /* Of the data: where the fault shows. */
    } cases[] = {
        {{.compressed_lie = -1}, VLZ_ERROR_CHUNK_TOO_SHORT, 2},
        {{.compressed_lie = 1}, VLZ_ERROR_CHUNK_TOO_LONG, 1},
        {{.end_marker = true, .decoded_lie = 1}, VLZ_ERROR_STRAY_END_MARKER, 1},
    };
    set_option(*state, VLZ_OPTION_FORMAT, VLZ_FORMAT_RAW_LZMA2);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct buffer file = {0};
        add_chunk(&file, cases[i].plan, hello);
        const size_t end = file.size;
        buffer_extend(&file, 2);
        assert_int_equal(offset_of_fault(*state, file, cases[i].status), end - cases[i].from_end);
    }
}

static void the_range_coder_must_end_at_zero_after_the_marker(void **state)
{
    struct buffer file = {0};
    craft_lzma_header(&file, by_position, 4096, VLZ_UNKNOWN);
    craft_literals(&file, by_position, hello, true);
    const size_t last = file.size - 1;
    assert_true(file.bytes[last] < UINT8_MAX);
    file.bytes[last]++;
    assert_int_equal(offset_of_fault(*state, file, VLZ_ERROR_RANGE_END), last);
}

static void positions_count_from_each_reset_of_the_dictionary(void **state)
{
    struct buffer file = {0};
    struct buffer data = {0};
    for (size_t size = 101; size < 2000; size += 202) {
        struct buffer piece = sample_data(size, size);
        add_chunk(&file, (struct chunk_plan){0}, piece);
        buffer_append(&data, piece.bytes, piece.size);
        buffer_free(&piece);
    }
    buffer_extend(&file, 1);
    set_option(*state, VLZ_OPTION_FORMAT, VLZ_FORMAT_RAW_LZMA2);
    set_option(*state, VLZ_OPTION_DICTIONARY_SIZE, 4096);
    assert_decodes(*state, file, data);
    buffer_free(&file);
    buffer_free(&data);
}

static void a_stored_chunk_may_be_longer_than_the_window(void **state)
{
    struct buffer data = sample_data(4, 70000);
    struct buffer file = {0};
    craft_stream(&file, (struct block_plan){.check = VLZ_CHECK_CRC64}, data, 1);
    assert_decodes(*state, file, data);
    buffer_free(&file);
    buffer_free(&data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        DECODER_TEST(a_wrong_byte_at_a_chunks_start_is_named),
        DECODER_TEST(a_chunk_is_held_to_its_sizes),
        DECODER_TEST(the_range_coder_must_end_at_zero_after_the_marker),
        DECODER_TEST(positions_count_from_each_reset_of_the_dictionary),
        DECODER_TEST(a_stored_chunk_may_be_longer_than_the_window),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
