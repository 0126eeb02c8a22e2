/* What ranges and the reader rest on: the sizes in .lz trailers, and a source that stays the same. */
#include "format/lzip_member.h"
#include "unit/seek_source.h"

#define MEMBERS_MAX 7

struct members {
    struct sample sample;
    size_t count;
    size_t ends[MEMBERS_MAX];
};

enum shape {
    UNEQUAL,
    EQUAL_BUT_THE_LAST, /* As plzip writes. */
    IDENTICAL,          /* Then a damaged member size can lead to another header. */
    SHAPES
};

static struct members make_members(enum shape shape, size_t count, size_t part)
{
    struct members members = {.count = count};
    for (size_t i = 0; i < count; i++) {
        const bool is_short = shape == UNEQUAL || (shape == EQUAL_BUT_THE_LAST && i + 1 == count);
        struct buffer data =
            sample_data(shape == IDENTICAL ? 1 : i + 1, part - (is_short ? 3 * i + 1 : 0));
        craft_member(&members.sample.file, 1, data);
        buffer_append(&members.sample.data, data.bytes, data.size);
        members.ends[i] = members.sample.file.size;
        buffer_free(&data);
    }
    return members;
}

static vlz_status decode_range(vlz_decoder *decoder, struct disk *disk, int64_t start,
                               size_t length, struct buffer *got)
{
    const vlz_source source = source_of(disk, true);
    return vlz_decode_range(decoder, &source, start, length, &(vlz_sink){write_to_buffer, got},
                            NULL);
}

/* Each way in gives those bytes, or fails. Returns how many gave them. */
static int count_right_or_refused(vlz_decoder *decoder, struct sample sample, size_t at)
{
    struct disk disk = {.file = sample.file};
    const struct buffer expected = slice(sample.data, at, 2);
    int right = 0;
    for (int from_end = 0; from_end < 2; from_end++) {
        struct buffer got = {0};
        if (decode_range(decoder, &disk, (int64_t)at - (from_end ? (int64_t)sample.data.size : 0),
                         2, &got) == VLZ_END) {
            assert_buffers_equal(got, expected);
            right++;
        }
        buffer_free(&got);
    }
    const vlz_source source = source_of(&disk, true);
    vlz_reader *reader = NULL;
    uint8_t bytes[2];
    vlz_output output = {bytes, sizeof bytes, 0};
    if (vlz_reader_open(decoder, &source, &reader) == VLZ_OK &&
        vlz_reader_read(reader, at, &output) <= VLZ_END) {
        assert_buffers_equal((struct buffer){bytes, output.pos, 0}, expected);
        right++;
    }
    vlz_reader_free(reader);
    return right;
}

static void no_burst_around_a_trailer_shifts_a_range(void **state)
{
    uint64_t seed = 1;
    int right = 0;
    for (size_t round = 0; round < 3000; round++) {
        struct members members = make_members(round % SHAPES, 1 + round / SHAPES % MEMBERS_MAX, 60);
        const size_t end = members.ends[random_below(&seed, (uint32_t)members.count)];
        size_t at = end - 1 - random_below(&seed, LZIP_TRAILER_SIZE + 4);
        for (uint32_t left = 1 + random_below(&seed, 6); left > 0 && at < end; left--)
            members.sample.file.bytes[at++] ^=
                (uint8_t)(round % 2 == 0 ? 4 : random_below(&seed, 256));
        right += count_right_or_refused(
            *state, members.sample, random_below(&seed, (uint32_t)members.sample.data.size - 1));
        free_sample(&members.sample);
    }
    assert_true(right > 1000);
}

static void a_member_size_that_leads_to_an_earlier_header_shifts_nothing(void **state)
{
    static const size_t parts[] = {60, 600000};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        struct members members = make_members(IDENTICAL, 5, parts[i]);
        struct buffer file = members.sample.file;
        file.size = members.ends[2] - 8;
        buffer_append_le(&file, members.ends[1], 8);
        struct disk disk = {.file = members.sample.file};
        struct buffer got = {0};
        assert_status(decode_range(*state, &disk, (int64_t)(3 * parts[i]), 1, &got),
                      VLZ_ERROR_LZIP_MEMBER_SIZE);
        assert_int_equal(got.size, 0);
        free_sample(&members.sample);
    }
}

/* One bit makes the odd member's size equal to all the others'. */
static void no_flipped_bit_in_a_trailer_shifts_a_range(void **state)
{
    static const size_t parts[] = {64, 64, 65, 64, 64, 64};
    struct sample sample = {.data = sample_data(1, 385)};
    size_t ends[COUNT_OF(parts)];
    for (size_t i = 0, at = 0; i < COUNT_OF(parts); at += parts[i++]) {
        craft_member(&sample.file, 1, slice(sample.data, at, parts[i]));
        ends[i] = sample.file.size;
    }
    int right = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        for (size_t bit = 0; bit < 128; bit++) {
            uint8_t *byte = &sample.file.bytes[ends[i] - 16 + bit / 8];
            *byte ^= (uint8_t)(1U << bit % 8);
            right += count_right_or_refused(*state, sample, 10);
            right += count_right_or_refused(*state, sample, 330);
            *byte ^= (uint8_t)(1U << bit % 8);
        }
    }
    assert_true(right > 600);
    free_sample(&sample);
}

/* The members are too large to be searched for trailers. The data differs, but not its size. */
static void no_member_size_that_leads_to_an_earlier_header_shifts_a_large_range(void **state)
{
    const size_t part = 80000;
    struct sample sample = {0};
    size_t ends[5];
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        for (size_t at = 0; at < part; at++)
            buffer_append_le(&sample.data, random_below(&seed, 256), 1);
        craft_member(&sample.file, 1, slice(sample.data, i * part, part));
        ends[i] = sample.file.size;
    }
    sample.file.size = ends[2] - 8;
    buffer_append_le(&sample.file, ends[2] - ends[0], 8);
    sample.file.size = ends[4];
    for (size_t at = 5; at < sample.data.size; at += part)
        count_right_or_refused(*state, sample, at);
    free_sample(&sample);
}

static void the_reader_has_all_the_lzma_streams_of_stated_size(void **state)
{
    const struct lzma_properties usual = {3, 0, 2};
    struct sample sample = {.data = sample_data(1, 300)};
    for (size_t at = 0; at < sample.data.size; at += 100) {
        craft_lzma_header(&sample.file, usual, 4096, 100);
        craft_literals(&sample.file, usual, slice(sample.data, at, 100), false);
    }
    for (size_t at = 0; at + 2 <= sample.data.size; at += 33)
        assert_int_equal(count_right_or_refused(*state, sample, at), 3);
    free_sample(&sample);
}

/* The odd member is at either end of a run, and its size is damaged to equal the run's. */
static void a_size_that_is_made_equal_to_one_neighbours_shifts_nothing(void **state)
{
    for (size_t odd = 0; odd < MEMBERS_MAX; odd++) {
        struct sample sample = {.data = sample_data(odd + 1, MEMBERS_MAX * 80)};
        size_t size = 0;
        for (size_t i = 0; i < MEMBERS_MAX; i++) {
            const size_t part = i == odd ? 68 : i < odd ? 60 : 64;
            craft_member(&sample.file, 1, slice(sample.data, size, part));
            size += part;
            if (i == odd)
                sample.file.bytes[sample.file.size - 16] = odd + 1 < MEMBERS_MAX ? 64 : 60;
        }
        sample.data.size = size;
        for (size_t at = 0; at + 2 <= size; at += 13)
            count_right_or_refused(*state, sample, at);
        free_sample(&sample);
    }
}

/* Damages the data of one member, and reads from the last. */
static vlz_status read_past_damage(vlz_decoder *decoder, enum shape shape)
{
    struct members members = make_members(shape, MEMBERS_MAX, 300);
    memset(members.sample.file.bytes + members.ends[2] - LZIP_TRAILER_SIZE - 12, 0x55, 12);
    struct buffer got = {0};
    const size_t at = members.sample.data.size - 9;
    const vlz_status status =
        decode_range(decoder, &(struct disk){.file = members.sample.file}, (int64_t)at, 9, &got);
    if (status == VLZ_END)
        assert_buffers_equal(got, slice(members.sample.data, at, 9));
    buffer_free(&got);
    free_sample(&members.sample);
    return status;
}

static void reading_past_a_damaged_member_needs_trust(void **state)
{
    for (enum shape shape = 0; shape < SHAPES; shape++)
        assert_true(read_past_damage(*state, shape) > VLZ_END);
    vlz_decoder_reset(*state);
    set_option(*state, VLZ_OPTION_TRUST_TRAILERS, 1);
    assert_status(read_past_damage(*state, UNEQUAL), VLZ_END);
}

/* The memory limit leaves no room to keep the block, so it is decoded twice. */
static void a_source_that_changes_between_the_passes_gives_no_byte_of_that(void **state)
{
    const size_t part = 600000;
    struct sample sample = make_sample(VLZ_FORMAT_XZ, part);
    struct disk disk = {.file = sample.file};
    const vlz_source source = source_of(&disk, true);
    vlz_reader *reader = NULL;
    uint8_t *bytes = test_malloc(part);
    set_option(*state, VLZ_OPTION_MEMORY_LIMIT, part);
    assert_status(vlz_reader_open(*state, &source, &reader), VLZ_OK);
    vlz_output output = {bytes, 1, 0};
    assert_status(vlz_reader_read(reader, 0, &output), VLZ_OK);

    sample.file.bytes[part / 2] ^= 1;
    output.size = part;
    assert_status(vlz_reader_read(reader, 1, &output), VLZ_ERROR_READ);
    assert_in_range(output.pos, part / 4, part / 2);
    assert_memory_equal(bytes, sample.data.bytes, output.pos);
    vlz_reader_free(reader);
    test_free(bytes);
    free_sample(&sample);
}

/* The first member needs a large window to be confirmed, while the second is kept. */
static void the_reader_works_under_each_limit_above_the_least(void **state)
{
    const struct lzma_properties usual = {3, 0, 2};
    struct sample sample = make_sample(VLZ_FORMAT_LZIP, 200000);
    struct disk disk = {0};
    struct buffer literals = {0};
    craft_literals(&literals, usual, slice(sample.data, 0, 9), true);
    craft_member_around(&disk.file, 1, 19, literals, slice(sample.data, 0, 9));
    buffer_append(&disk.file, sample.file.bytes, sample.file.size);
    const vlz_source source = source_of(&disk, true);
    for (uint64_t limit = 640000; limit < 1000000; limit += 40000) {
        vlz_reader *reader = NULL;
        uint8_t byte = 0;
        vlz_decoder_reset(*state);
        set_option(*state, VLZ_OPTION_MEMORY_LIMIT, limit);
        assert_status(vlz_reader_open(*state, &source, &reader), VLZ_OK);
        assert_status(vlz_reader_read(reader, 109, &(vlz_output){&byte, 1, 0}), VLZ_OK);
        assert_int_equal(byte, sample.data.bytes[100]);
        vlz_reader_free(reader);
    }
    buffer_free(&literals);
    buffer_free(&disk.file);
    free_sample(&sample);
}

static void the_output_limit_counts_only_what_a_read_hands_out(void **state)
{
    static const vlz_format formats[] = {VLZ_FORMAT_XZ, VLZ_FORMAT_LZIP, VLZ_FORMAT_LZMA};
    set_option(*state, VLZ_OPTION_OUTPUT_LIMIT, 10);
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        struct sample sample = make_sample(formats[i], 3000);
        struct disk disk = {.file = sample.file};
        const vlz_source source = source_of(&disk, true);
        const struct {
            size_t at, size;
            vlz_status status;
        } reads[] = {{5000, 10, VLZ_OK}, {5995, 11, VLZ_ERROR_OUTPUT_LIMIT}, {11990, 11, VLZ_END}};
        vlz_reader *reader = NULL;
        assert_status(vlz_reader_open(*state, &source, &reader), VLZ_OK);
        for (size_t j = 0; j < COUNT_OF(reads); j++) {
            uint8_t bytes[11];
            vlz_output output = {bytes, reads[j].size, 0};
            assert_status(vlz_reader_read(reader, reads[j].at, &output), reads[j].status);
            assert_buffers_equal((struct buffer){bytes, output.pos, 0},
                                 slice(sample.data, reads[j].at, 10));
        }
        vlz_reader_free(reader);
        free_sample(&sample);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        DECODER_TEST(no_burst_around_a_trailer_shifts_a_range),
        DECODER_TEST(a_member_size_that_leads_to_an_earlier_header_shifts_nothing),
        DECODER_TEST(a_size_that_is_made_equal_to_one_neighbours_shifts_nothing),
        DECODER_TEST(no_flipped_bit_in_a_trailer_shifts_a_range),
        DECODER_TEST(no_member_size_that_leads_to_an_earlier_header_shifts_a_large_range),
        DECODER_TEST(the_reader_has_all_the_lzma_streams_of_stated_size),
        DECODER_TEST(the_reader_works_under_each_limit_above_the_least),
        DECODER_TEST(reading_past_a_damaged_member_needs_trust),
        DECODER_TEST(a_source_that_changes_between_the_passes_gives_no_byte_of_that),
        DECODER_TEST(the_output_limit_counts_only_what_a_read_hands_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
