/* What the formats accept, and the cause and the place of each fault in their framing. */

#include <string.h>

#include "decoder/internal.h"
#include "format/lzip_member.h"
#include "hunt/kit/craft.h"
#include "unit/support/drive.h"

static const struct buffer hello = {(uint8_t *)"hello", 5, 0};
static const struct buffer nothing = {NULL, 0, 0};
static const struct lzma_properties usual = {3, 0, 2};
static const struct block_plan plain = {.check = VLZ_CHECK_CRC32};

/* Where the parts of a stream of one plain block of "hello" start. */
enum {
    BLOCK = 12,
    DATA = 24,
    PADDING = 33,
    CHECK = 36,
    INDEX = 40,
    FOOTER = 48,
    END = 60
};

/* Frees the file. */
static vlz_error assert_fault(vlz_decoder *decoder, struct buffer file, vlz_status status,
                              uint64_t offset, uint64_t written)
{
    struct outcome outcome = drive_all_ways(decoder, file);
    assert_status(outcome.status, status);
    assert_int_equal(outcome.error.offset, offset);
    assert_int_equal(outcome.error.written, written);
    buffer_free(&outcome.data);
    buffer_free(&file);
    return outcome.error;
}

static struct buffer good_file(vlz_format format)
{
    struct buffer file = {0};
    if (format == VLZ_FORMAT_XZ) {
        craft_stream(&file, plain, hello, 1);
    } else if (format == VLZ_FORMAT_LZIP) {
        craft_member(&file, 1, hello);
    } else if (format == VLZ_FORMAT_RAW_LZMA2) {
        craft_stored_chunks(&file, hello);
    } else {
        if (format == VLZ_FORMAT_LZMA)
            craft_lzma_header(&file, usual, 4096, VLZ_UNKNOWN);
        craft_literals(&file, usual, hello, true);
    }
    return file;
}

static void a_damaged_xz_byte_is_named_with_its_field(void **state)
{
    static const struct {
        size_t damaged;
        vlz_status status;
        uint64_t offset, written, stream, block;
    } cases[] = {
        {3, VLZ_ERROR_FORMAT, 0, 0, 0, 0},
        {7, VLZ_ERROR_STREAM_HEADER_CRC, 8, 0, 1, 0},
        {BLOCK + 2, VLZ_ERROR_BLOCK_HEADER_CRC, DATA - 4, 0, 1, 1},
        {DATA, VLZ_ERROR_CHUNK_CONTROL, DATA, 0, 1, 1},
        {DATA + 4, VLZ_ERROR_CHECK, CHECK, 5, 1, 1},
        {PADDING + 1, VLZ_ERROR_BLOCK_PADDING, PADDING + 1, 5, 1, 1},
        {CHECK + 3, VLZ_ERROR_CHECK, CHECK, 5, 1, 1},
        {INDEX + 1, VLZ_ERROR_INDEX_COUNT, INDEX + 1, 5, 1, 0},
        {INDEX + 3, VLZ_ERROR_INDEX_CRC, INDEX + 4, 5, 1, 0},
        {FOOTER + 4, VLZ_ERROR_FOOTER_CRC, FOOTER, 5, 1, 0},
        {END - 1, VLZ_ERROR_FOOTER_MAGIC, END - 2, 5, 1, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct buffer file = good_file(VLZ_FORMAT_XZ);
        assert_int_equal(file.size, END);
        file.bytes[cases[i].damaged] ^= 2;
        const vlz_error error =
            assert_fault(*state, file, cases[i].status, cases[i].offset, cases[i].written);
        assert_int_equal(error.stream, cases[i].stream);
        assert_int_equal(error.block, cases[i].block);
    }
}

static void a_fault_counts_streams_and_blocks(void **state)
{
    struct buffer file = good_file(VLZ_FORMAT_XZ);
    buffer_extend(&file, 8);
    const size_t check = file.size + 2 * (INDEX - BLOCK) + CHECK;
    craft_stream(&file, plain, hello, 4);
    file.bytes[check] ^= 1;
    const vlz_error error = assert_fault(*state, file, VLZ_ERROR_CHECK, check, 4 * hello.size);

    char text[200];
    vlz_error_format(&error, text, sizeof text);
    assert_string_equal(text, "integrity check failed (CRC32: stored 3610a687, computed 3610a686) "
                              "at offset 160, stream 2, block 3; 20 bytes written");
}

static void a_wrong_block_header_field_is_named(void **state)
{
    enum {
        LZMA2 = 0x21,
        DELTA = VLZ_FILTER_DELTA,
        ARM = VLZ_FILTER_ARM,
        MORE = 0x80
    };
    static const struct {
        uint8_t fields[15]; /* The flags, then the sizes and the filters. */
        size_t size;
        vlz_status status;
        size_t offset;
    } cases[] = {
        {{0x04, LZMA2, 1, 0}, 4, VLZ_ERROR_BLOCK_FLAGS, 1},
        {{0x40, 0, LZMA2, 1, 0}, 5, VLZ_ERROR_BLOCK_SIZE_FIELD, 2},
        {{0x40, 255, 255, 255, 255, 255, 255, 255, 255, 127, LZMA2, 1, 0},
         13,
         VLZ_ERROR_BLOCK_SIZE_FIELD,
         2},
        {{0x40, MORE + 9, 0, LZMA2, 1, 0}, 6, VLZ_ERROR_INTEGER, 2},
        {{0x80, 255, 255, 255, 255, 255, 255, 255, 255, 255, 1}, 11, VLZ_ERROR_INTEGER, 2},
        {{0xC0, 9, 5}, 3, VLZ_ERROR_BLOCK_HEADER_SHORT, 4},
        {{0, LZMA2, MORE}, 3, VLZ_ERROR_BLOCK_HEADER_SHORT, 3},
        {{0, LZMA2, 1}, 3, VLZ_ERROR_BLOCK_HEADER_SHORT, 3},
        {{0, LZMA2, 1, 0, 0, 1}, 6, VLZ_ERROR_BLOCK_HEADER_PADDING, 6},
        {{0, 0x7F, 0}, 3, VLZ_ERROR_FILTER_UNKNOWN, 2},
        {{0, DELTA, 1, 0}, 4, VLZ_ERROR_FILTER_ORDER, 2},
        {{1, LZMA2, 1, 0, LZMA2, 1, 0}, 7, VLZ_ERROR_FILTER_ORDER, 2},
        {{0, LZMA2, 1, 41}, 4, VLZ_ERROR_FILTER_PROPERTIES, 3},
        {{1, DELTA, 0, LZMA2, 1, 0}, 6, VLZ_ERROR_FILTER_PROPERTIES, 3},
        {{1, ARM, 1, 0, LZMA2, 1, 0}, 7, VLZ_ERROR_FILTER_PROPERTIES, 3},
        {{1, ARM, 4, 2, 0, 0, 0, LZMA2, 1, 0}, 10, VLZ_ERROR_FILTER_PROPERTIES, 3},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct buffer file = {0};
        craft_stream_header(&file, VLZ_CHECK_NONE);
        craft_block_header(&file, cases[i].fields, cases[i].size);
        assert_fault(*state, file, cases[i].status, BLOCK + cases[i].offset, 0);
    }
}

static void a_block_is_held_to_its_declared_sizes(void **state)
{
    static const struct {
        int compressed_lie, decoded_lie;
        vlz_status status;
        uint64_t written, stored, computed;
    } cases[] = {
        {-1, 0, VLZ_ERROR_COMPRESSED_OVERRUN, 5, 8, 0},
        {-3, 0, VLZ_ERROR_COMPRESSED_OVERRUN, 3, 6, 0},
        {1, 0, VLZ_ERROR_COMPRESSED_UNDERRUN, 5, 10, 9},
        {0, -1, VLZ_ERROR_DECODED_OVERRUN, 4, 4, 0},
        {0, -5, VLZ_ERROR_DECODED_OVERRUN, 0, 0, 0},
        {0, 1, VLZ_ERROR_DECODED_UNDERRUN, 5, 6, 5},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct block_plan plan = {.has_sizes = true,
                                        .compressed_lie = cases[i].compressed_lie,
                                        .decoded_lie = cases[i].decoded_lie};
        struct buffer file = {0};
        craft_stream(&file, plan, hello, 1);
        const vlz_error error = assert_fault(*state, file, cases[i].status, DATA, cases[i].written);
        assert_int_equal(error.stored, cases[i].stored);
        assert_int_equal(error.computed, cases[i].computed);
    }
}

/* The delta filter adds each stored byte to the last that it gave. */
static void the_check_is_that_of_the_filtered_bytes(void **state)
{
    static const uint8_t delta_then_lzma2[] = {1, VLZ_FILTER_DELTA, 1, 0, 0x21, 1, 0};
    static const vlz_check checks[] = {VLZ_CHECK_CRC32, VLZ_CHECK_CRC64, VLZ_CHECK_SHA256};
    const struct buffer stored = {(uint8_t *)"a\1\1\1\1", 5, 0};
    const struct buffer filtered = {(uint8_t *)"abcde", 5, 0};
    for (size_t i = 0; i < 2 * COUNT_OF(checks); i++) {
        const bool is_right = i % 2 == 0;
        struct buffer file = {0};
        craft_stream_header(&file, checks[i / 2]);
        craft_block_header(&file, delta_then_lzma2, sizeof delta_then_lzma2);
        craft_stored_chunks(&file, stored);
        const struct index_record record =
            craft_block_end(&file, BLOCK, checks[i / 2], is_right ? filtered : stored, 0);
        craft_stream_footer(&file, checks[i / 2], craft_index(&file, &record, 1));
        if (is_right) {
            assert_decodes(*state, file, filtered);
            buffer_free(&file);
        } else {
            assert_fault(*state, file, VLZ_ERROR_CHECK, CHECK, filtered.size);
        }
    }
}

static struct buffer two_blocks(void)
{
    struct buffer file = {0};
    craft_stream_header(&file, plain.check);
    craft_block(&file, plain, hello);
    craft_block(&file, plain, nothing);
    return file;
}

static void the_index_must_match_the_blocks(void **state)
{
    static const struct {
        struct index_record records[2]; /* Right are {25, 5} and {17, 0}. */
        vlz_status status;
        size_t offset;
    } cases[] = {
        {{{25, 5}, {18, 0}}, VLZ_ERROR_INDEX_COMPRESSED, 0},
        {{{25, 5}, {17, 1}}, VLZ_ERROR_INDEX_DECODED, 0},
        {{{17, 5}, {25, 0}}, VLZ_ERROR_INDEX_MISMATCH, 0},
        {{{25, 0}, {17, 5}}, VLZ_ERROR_INDEX_MISMATCH, 0},
        {{{17, 0}, {25, 5}}, VLZ_ERROR_INDEX_MISMATCH, 0},
        {{{4, 5}, {38, 0}}, VLZ_ERROR_INDEX_RECORD, 2},
        {{{25, 5}, {XZ_UNPADDED_MAX, 0}}, VLZ_ERROR_INDEX_RECORD, 4},
        {{{25, 5}, {17, VLI_MAX}}, VLZ_ERROR_INDEX_RECORD, 5},
        {{{25, 5}, {17, VLI_MAX + 1}}, VLZ_ERROR_INTEGER, 5},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct buffer file = two_blocks();
        const size_t index = file.size;
        craft_index(&file, cases[i].records, 2);
        assert_fault(*state, file, cases[i].status, index + cases[i].offset, hello.size);
    }

    struct buffer file = two_blocks();
    const size_t padding = file.size + 7;
    craft_index(&file, (struct index_record[]){{25, 5}, {17, 0}}, 2);
    file.bytes[padding] = 1;
    assert_fault(*state, file, VLZ_ERROR_INDEX_PADDING, padding, hello.size);
}

static void the_header_and_the_footer_must_agree(void **state)
{
    static const struct {
        unsigned header, footer;
        uint64_t index_size;
        vlz_status status;
        uint64_t offset;
    } cases[] = {
        {0x010, 0, 8, VLZ_ERROR_STREAM_FLAGS, 6}, {0x100, 0, 8, VLZ_ERROR_STREAM_FLAGS, 6},
        {1, 0x11, 8, VLZ_ERROR_STREAM_FLAGS, 28}, {1, 4, 8, VLZ_ERROR_FOOTER_FLAGS, 28},
        {1, 1, 12, VLZ_ERROR_BACKWARD_SIZE, 24},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct buffer file = {0};
        craft_stream_header(&file, cases[i].header);
        craft_index(&file, NULL, 0);
        craft_stream_footer(&file, cases[i].footer, cases[i].index_size);
        assert_fault(*state, file, cases[i].status, cases[i].offset, 0);
    }
}

static void every_check_id_has_its_size_and_an_unknown_one_is_reported(void **state)
{
    for (unsigned check = 0; check <= CHECK_ID_MAX; check++) {
        struct buffer file = {0};
        craft_stream(&file, (struct block_plan){.check = check}, hello, 1);
        craft_stream(&file, plain, nothing, 0);
        assert_decodes(*state, file, hello);
        assert_int_equal(vlz_decoder_get(*state, VLZ_INFO_UNKNOWN_CHECK),
                         vlz_check_known(check) ? 0 : check);
        buffer_free(&file);
    }
}

static void what_may_follow_depends_on_the_format(void **state)
{
    static const struct {
        vlz_format format;
        vlz_status status;
        const char *tail;
        size_t size;
        size_t offset; /* In the tail: of the fault, or of the end. */
    } cases[] = {
        {VLZ_FORMAT_XZ, VLZ_END, "\0\0\0\0\0\0\0\0", 8, 8},
        {VLZ_FORMAT_XZ, VLZ_ERROR_STREAM_PADDING, "\0\0\0", 3, 0},
        {VLZ_FORMAT_XZ, VLZ_ERROR_STREAM_PADDING, "\0\0\3757zXZ", 8, 0},
        {VLZ_FORMAT_XZ, VLZ_ERROR_TRAILING_GARBAGE, "\n", 1, 0},
        {VLZ_FORMAT_XZ, VLZ_ERROR_TRAILING_GARBAGE, "\0\0\0\0LZIP", 8, 4},
        {VLZ_FORMAT_XZ, VLZ_ERROR_TRAILING_GARBAGE, "\3757zX?", 5, 0},
        {VLZ_FORMAT_XZ, VLZ_ERROR_TRUNCATED, "\3757zX", 4, 4},
        {VLZ_FORMAT_LZMA, VLZ_ERROR_LZMA_PADDING, "\0", 1, 0},
        {VLZ_FORMAT_LZMA, VLZ_ERROR_TRAILING_GARBAGE, "?\0\0", 3, 0},
        {VLZ_FORMAT_LZMA, VLZ_ERROR_TRAILING_GARBAGE, "longer than a header", 20, 0},
        {VLZ_FORMAT_RAW_LZMA1, VLZ_ERROR_TRAILING_GARBAGE, "\0", 1, 0},
        {VLZ_FORMAT_RAW_LZMA2, VLZ_ERROR_TRAILING_GARBAGE, "\0", 1, 0},
        {VLZ_FORMAT_LZIP, VLZ_END, "a note", 6, 0},
        {VLZ_FORMAT_LZIP, VLZ_END, "LZ?", 3, 2},
        {VLZ_FORMAT_LZIP, VLZ_END, "LZI", 3, 3},
        {VLZ_FORMAT_LZIP, VLZ_ERROR_TRUNCATED, "LZIP", 4, 4},
        {VLZ_FORMAT_LZIP, VLZ_ERROR_LZIP_VERSION, "LZIP\2\14", 6, 4},
        {VLZ_FORMAT_LZIP, VLZ_ERROR_LZIP_DICTIONARY, "LZIP\1\13", 6, 5},
        {VLZ_FORMAT_LZIP, VLZ_ERROR_LZIP_DICTIONARY, "LZIP\1\54", 6, 5},
        {VLZ_FORMAT_LZIP, VLZ_ERROR_LZIP_DICTIONARY, "LZIP\1\36", 6, 5},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct buffer file = good_file(cases[i].format);
        const size_t end = file.size;
        buffer_append(&file, cases[i].tail, cases[i].size);
        set_option(*state, VLZ_OPTION_FORMAT, cases[i].format);

        set_option(*state, VLZ_OPTION_SINGLE_STREAM, 1);
        assert_decodes(*state, file, hello);
        assert_int_equal(vlz_decoder_get(*state, VLZ_INFO_TOTAL_IN), end);

        set_option(*state, VLZ_OPTION_SINGLE_STREAM, 0);
        if (cases[i].status != VLZ_END) {
            assert_fault(*state, file, cases[i].status, end + cases[i].offset, hello.size);
            continue;
        }
        assert_decodes(*state, file, hello);
        assert_int_equal(vlz_decoder_get(*state, VLZ_INFO_TOTAL_IN), end + cases[i].offset);
        buffer_free(&file);
    }
}

static uint64_t end_of_data(const vlz_decoder *decoder)
{
    return vlz_decoder_get(decoder, VLZ_INFO_TOTAL_IN) -
           vlz_decoder_get(decoder, VLZ_INFO_TRAILING_IN);
}

static void trailing_data_can_be_ignored_and_its_start_is_known(void **state)
{
    static const char *const tails[] = {"?",      "LZ",      "LZ?",
                                        "\3757z", "\3757z?", "longer than any magic or header"};
    set_option(*state, VLZ_OPTION_IGNORE_TRAILING, 1);
    for (vlz_format format = VLZ_FORMAT_XZ; format <= VLZ_FORMAT_RAW_LZMA2; format++) {
        set_option(*state, VLZ_OPTION_FORMAT, format);
        for (size_t i = 0; i < COUNT_OF(tails); i++) {
            struct buffer file = good_file(format);
            const size_t end = file.size;
            buffer_append(&file, tails[i], strlen(tails[i]));
            assert_decodes(*state, file, hello);
            assert_int_equal(end_of_data(*state), end);
            buffer_free(&file);
        }
    }
}

static void lzma_streams_follow_one_another_after_any_padding_that_is_ignored(void **state)
{
    static const struct lzma_properties none = {0, 0, 0};
    static const struct buffer thrice = {(uint8_t *)"hellohellohello", 15, 0};
    for (size_t zeros = 0; zeros < 40; zeros++) {
        struct buffer file = good_file(VLZ_FORMAT_LZMA);
        set_option(*state, VLZ_OPTION_IGNORE_TRAILING, zeros > 0);
        buffer_extend(&file, zeros);
        craft_lzma_header(&file, none, 1U << 24, VLZ_UNKNOWN); /* It starts with four zeros. */
        craft_literals(&file, none, hello, true);
        buffer_extend(&file, zeros);
        craft_lzma_header(&file, usual, 100000, hello.size);
        craft_literals(&file, usual, hello, false);
        assert_decodes(*state, file, thrice);
        file.size--;
        struct outcome cut = drive_all_ways(*state, file);
        assert_status(cut.status, VLZ_ERROR_TRUNCATED);
        assert_int_equal(cut.error.stream, 3);
        buffer_free(&cut.data);
        buffer_free(&file);
    }
}

static void zeros_may_not_follow_an_lzma_stream(void **state)
{
    for (size_t zeros = 1; zeros < 40; zeros++) {
        for (int has_more = 0; has_more < 2; has_more++) {
            struct buffer file = {0};
            craft_lzma_header(&file, usual, 4096, zeros % 3 == 0 ? VLZ_UNKNOWN : hello.size);
            craft_literals(&file, usual, hello, zeros % 3 < 2);
            const size_t end = file.size;
            buffer_extend(&file, zeros);
            if (has_more) {
                craft_lzma_header(&file, usual, 4096, VLZ_UNKNOWN);
                craft_literals(&file, usual, hello, true);
            }
            set_option(*state, VLZ_OPTION_IGNORE_TRAILING, 1);
            assert_decodes(*state, file,
                           (struct buffer){(uint8_t *)"hellohello", has_more ? 10 : 5, 0});
            set_option(*state, VLZ_OPTION_IGNORE_TRAILING, 0);
            assert_fault(*state, file, VLZ_ERROR_LZMA_PADDING, end, hello.size);
        }
    }
}

/* As a download leaves a file whose room was reserved. */
static void no_lzma_with_a_zeroed_tail_passes_with_wrong_bytes(void **state)
{
    struct buffer data = sample_data(1, 150);
    set_option(*state, VLZ_OPTION_FORMAT, VLZ_FORMAT_LZMA);
    for (int has_size = 0; has_size < 2; has_size++) {
        struct buffer file = {0};
        craft_lzma_header(&file, usual, 4096, has_size ? data.size : VLZ_UNKNOWN);
        craft_literals(&file, usual, data, !has_size);
        for (size_t at = file.size; at-- > 0;) {
            file.bytes[at] = 0;
            struct outcome outcome = drive_all_ways(*state, file);
            if (outcome.status == VLZ_END)
                assert_buffers_equal(outcome.data, data);
            buffer_free(&outcome.data);
        }
        /* The length of an empty stream. */
        file.size = LZMA_HEADER_SIZE + 5;
        assert_fault(*state, file, VLZ_ERROR_FORMAT, 0, 0);
    }
    buffer_free(&data);
}

static vlz_status decode_streams(vlz_decoder *decoder, struct lzma_properties properties,
                                 size_t count, size_t padding)
{
    struct buffer stream = {0};
    struct buffer file = {0};
    craft_lzma_header(&stream, properties, 4096, VLZ_UNKNOWN);
    craft_literals(&stream, properties, (struct buffer){hello.bytes, 0, 0}, true);
    buffer_extend(&stream, padding);
    for (size_t i = 0; i < count; i++)
        buffer_append(&file, stream.bytes, stream.size);
    vlz_decoder_reset(decoder);
    const vlz_status status = vlz_decode(decoder, &(vlz_input){file.bytes, file.size, 0},
                                         &(vlz_output){NULL, 0, 0}, VLZ_FINISH);
    buffer_free(&stream);
    buffer_free(&file);
    return status;
}

static void the_input_must_pay_for_the_probabilities_of_later_lzma_streams(void **state)
{
    const struct lzma_properties widest = {8, 4, 2};
    assert_status(decode_streams(*state, widest, 40000, 0), VLZ_ERROR_LZMA_STREAMS);
    assert_int_equal(vlz_decoder_error(*state)->stream, 87);
    set_option(*state, VLZ_OPTION_IGNORE_TRAILING, 1);
    assert_status(decode_streams(*state, widest, 90, 3072), VLZ_END);
}

static void a_scan_accepts_data_that_has_only_a_part_of_a_member(void **state)
{
    static const struct {
        const char *text;
        size_t size;
        uint64_t data_size; /* Before the length, unless it is VLZ_UNKNOWN. */
    } tails[] = {{"a signature of the file goes here", 33, VLZ_UNKNOWN},
                 {"\0\0\0\0\0\0\0\0 and some other bytes", 29, 0},
                 {"\0\0\0\0\0\0\0\0 and some other bytes", 29, VLZ_UNKNOWN},
                 {"a header is LZIP\1\14\0, and so on", 30, VLZ_UNKNOWN}};
    set_option(*state, VLZ_OPTION_SCAN_TRAILING, 1);
    for (size_t i = 0; i < COUNT_OF(tails); i++) {
        struct buffer file = good_file(VLZ_FORMAT_LZIP);
        const size_t end = file.size;
        buffer_append(&file, tails[i].text, tails[i].size);
        if (tails[i].data_size != VLZ_UNKNOWN)
            buffer_append_le(&file, tails[i].data_size, 8);
        buffer_append_le(&file, file.size + 8 - end, 8);
        assert_decodes(*state, file, hello);
        assert_int_equal(end_of_data(*state), end);
        size_t zeros = 0;
        for (size_t at = end; at < file.size; at++)
            zeros += file.bytes[at] == 0;
        assert_int_equal(vlz_decoder_get(*state, VLZ_INFO_TRAILING_ZEROS), zeros);
        buffer_free(&file);
    }
}

static void a_scan_tells_a_damaged_lz_member_from_trailing_data(void **state)
{
    for (size_t at = 0; at < LZIP_MAGIC_SIZE; at++) {
        struct buffer file = good_file(VLZ_FORMAT_LZIP);
        const size_t end = file.size;
        craft_member(&file, 1, hello);
        file.bytes[end + at] ^= 1;
        set_option(*state, VLZ_OPTION_SCAN_TRAILING, 0);
        assert_decodes(*state, file, hello);
        assert_int_equal(vlz_decoder_get(*state, VLZ_INFO_TOTAL_IN), end + at);

        /* Its start or its end alone gives it away. */
        set_option(*state, VLZ_OPTION_SCAN_TRAILING, 1);
        struct outcome cut = drive_all_ways(*state, (struct buffer){file.bytes, file.size - 1, 0});
        assert_status(cut.status, VLZ_ERROR_LZIP_MAGIC);
        buffer_free(&cut.data);
        file.bytes[end + LZIP_VERSION_AT] = 9;
        file.size--;
        assert_decodes(*state, file, hello);
        assert_int_equal(end_of_data(*state), end);
        file.size++;
        assert_int_equal(assert_fault(*state, file, VLZ_ERROR_LZIP_MAGIC, end, hello.size).stream,
                         2);
    }
}

static void each_lz_trailer_field_is_verified(void **state)
{
    static const struct {
        size_t field;
        vlz_status status;
    } cases[] = {{0, VLZ_ERROR_CHECK},
                 {LZIP_DATA_SIZE_AT, VLZ_ERROR_LZIP_DATA_SIZE},
                 {LZIP_MEMBER_SIZE_AT, VLZ_ERROR_LZIP_MEMBER_SIZE}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct buffer file = {0};
        craft_member(&file, 0, hello);
        craft_member(&file, 1, hello);
        const size_t offset = file.size - LZIP_TRAILER_SIZE + cases[i].field;
        file.bytes[offset + 1] ^= 1;
        assert_int_equal(assert_fault(*state, file, cases[i].status, offset, 10).stream, 2);
    }
}

static void an_lz_version_is_judged_before_the_header_is_whole(void **state)
{
    for (size_t members = 0; members < 2; members++) {
        struct buffer file = members > 0 ? good_file(VLZ_FORMAT_LZIP) : nothing;
        const size_t start = file.size;
        buffer_append_text(&file, "LZIP\2");
        assert_fault(*state, file, VLZ_ERROR_LZIP_VERSION, start + LZIP_VERSION_AT,
                     members * hello.size);
    }
}

static void an_lz_trailer_is_judged_only_once_it_is_whole(void **state)
{
    for (size_t cut = 1; cut < LZIP_TRAILER_SIZE; cut++) {
        struct buffer file = good_file(VLZ_FORMAT_LZIP);
        file.bytes[file.size - LZIP_TRAILER_SIZE] ^= 1;
        file.size -= cut;
        assert_fault(*state, file, VLZ_ERROR_TRUNCATED, file.size, hello.size);
    }
}

static void lzma_data_that_starts_with_no_zero_fails_at_that_byte(void **state)
{
    static const vlz_format formats[] = {VLZ_FORMAT_LZMA, VLZ_FORMAT_AUTO};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        struct buffer file = good_file(VLZ_FORMAT_LZMA);
        file.bytes[LZMA_HEADER_SIZE] = 1;
        set_option(*state, VLZ_OPTION_FORMAT, formats[i]);
        assert_fault(*state, file, VLZ_ERROR_RANGE_PREFIX, LZMA_HEADER_SIZE, 0);
    }
}

static void lzma_takes_all_properties_with_or_without_a_size_or_a_marker(void **state)
{
    struct buffer data = sample_data(1, 120);
    for (uint32_t byte = 0; byte < 9 * 5 * 5; byte++) {
        const struct lzma_properties properties = {byte % 9, byte / 9 % 5, byte / 45};
        const uint32_t ending = (byte + byte / 9) % 3;
        struct buffer file = {0};
        craft_lzma_header(&file, properties, 1U << 16, ending == 0 ? VLZ_UNKNOWN : data.size);
        craft_literals(&file, properties, data, ending < 2);
        assert_decodes(*state, file, data);
        buffer_free(&file);
    }
    buffer_free(&data);
}

static void lzma_takes_any_dictionary_size(void **state)
{
    static const uint32_t sizes[] = {0, 1, 4095, 12345, 5U << 20, 0xFFFFFFF1, UINT32_MAX};
    for (size_t i = 0; i < 2 * COUNT_OF(sizes); i++) {
        struct buffer file = {0};
        craft_lzma_header(&file, usual, sizes[i / 2], i % 2 == 0 ? VLZ_UNKNOWN : hello.size);
        craft_literals(&file, usual, hello, i % 2 == 0);
        assert_int_equal(vlz_detect(file.bytes, file.size), VLZ_FORMAT_LZMA);
        assert_decodes(*state, file, hello);
        buffer_free(&file);
    }
}

static void lzma_is_held_to_its_declared_size(void **state)
{
    for (int lie = -1; lie <= 1; lie += 2) {
        struct buffer file = {0};
        craft_lzma_header(&file, usual, 4096, lie < 0 ? hello.size - 1 : hello.size + 1);
        craft_literals(&file, usual, hello, true);
        struct outcome outcome = drive_all_ways(*state, file);
        assert_status(outcome.status,
                      lie < 0 ? VLZ_ERROR_DATA_OVERRUN : VLZ_ERROR_EARLY_END_MARKER);
        assert_int_equal(outcome.data.size, lie < 0 ? 4 : 5);
        buffer_free(&outcome.data);
        buffer_free(&file);
    }
}

static void other_files_are_not_taken_for_lzma(void **state)
{
    static const char starts[][32] = {
        "",  /* Zeros. */
        "a", /* Tar archives, by their first names. */
        "./",
        "hello.txt",
        "\177ELF\2\1\1\0\0\0\0\0\0\0\0\0\3",
        "\37\213\10\0\0\0\0\0\0\3\313H\315\311\311\347", /* gzip */
        "Lorem ipsum dolor sit amet",
        "\341\0\0\1\0\377\377\377\377\377\377\377\377", /* No property byte is so great. */
        "]\0\0\1\0\0\0\0\0\0\1",                        /* Too large a size. */
    };
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        struct buffer file = {0};
        buffer_append(&file, starts[i], sizeof starts[i]);
        assert_int_equal(vlz_detect(file.bytes, file.size), VLZ_FORMAT_AUTO);
        assert_fault(*state, file, VLZ_ERROR_FORMAT, 0, 0);
    }
    assert_int_equal(vlz_detect(NULL, 0), VLZ_FORMAT_AUTO);
}

static void a_named_format_takes_no_other(void **state)
{
    for (vlz_format named = VLZ_FORMAT_XZ; named <= VLZ_FORMAT_LZIP; named++) {
        set_option(*state, VLZ_OPTION_FORMAT, named);
        assert_fault(*state, nothing, VLZ_ERROR_FORMAT, 0, 0);
        for (vlz_format format = VLZ_FORMAT_XZ; format <= VLZ_FORMAT_LZIP; format++) {
            struct buffer file = good_file(format);
            assert_int_equal(vlz_detect(file.bytes, file.size), format);
            if (format == named)
                file.size = 3;
            assert_fault(*state, file, format == named ? VLZ_ERROR_TRUNCATED : VLZ_ERROR_FORMAT,
                         format == named ? 3 : 0, 0);
        }
    }

    struct buffer file = {0};
    buffer_append_text(&file, "Lorem");
    assert_fault(*state, file, VLZ_ERROR_FORMAT, 0, 0);
}

static void naming_lzma_admits_a_header_that_detection_would_not(void **state)
{
    struct buffer file = {0};
    craft_lzma_header(&file, usual, 0, 0);
    craft_literals(&file, usual, nothing, false);
    assert_int_equal(vlz_detect(file.bytes, file.size), VLZ_FORMAT_AUTO);
    set_option(*state, VLZ_OPTION_FORMAT, VLZ_FORMAT_LZMA);
    assert_decodes(*state, file, nothing);
    file.bytes[0] = 225;
    assert_fault(*state, file, VLZ_ERROR_FORMAT, 0, 0);
}

static void one_block_decodes_from_its_offset(void **state)
{
    vlz_decoder *decoder = *state;
    struct buffer file = {0};
    craft_stream(&file, plain, hello, 2);
    for (size_t block = 1; block <= 2; block++) {
        const size_t offset = BLOCK + block * (INDEX - BLOCK);
        const struct container_entry entry = {VLZ_FORMAT_XZ,           EXTENT_BLOCK,
                                              .place = PLACE_XZ_BLOCK, .offset = offset,
                                              .blocks_before = block,  .check = plain.check};
        uint8_t bytes[10];
        vlz_input in = {file.bytes, file.size, offset};
        vlz_output out = {bytes, sizeof bytes, 0};
        vlz_decoder_enter(decoder, entry, block * hello.size);
        assert_status(vlz_decode(decoder, &in, &out, VLZ_FINISH),
                      block == 1 ? VLZ_END : VLZ_ERROR_INDEX_MISMATCH);
        assert_int_equal(vlz_decoder_get(decoder, VLZ_INFO_TOTAL_OUT), 2 * hello.size);
        assert_int_equal(vlz_decoder_get(decoder, VLZ_INFO_TOTAL_IN), in.pos);
    }
    buffer_free(&file);
}

static void integers_of_each_length_read_back(void **state)
{
    (void)state;
    for (unsigned bits = 0; bits < 64; bits++) {
        const uint64_t value = (UINT64_C(1) << bits) - 1;
        struct buffer bytes = {0};
        craft_vli(&bytes, value);
        const struct vli vli = vlz_vli_read(bytes.bytes, 0, bytes.size);
        assert_int_equal(vli.verdict, VLI_GOOD);
        assert_int_equal(vli.size, bytes.size);
        assert_int_equal(vli.value, value);
        assert_int_equal(vlz_vli_read(bytes.bytes, 0, bytes.size - 1).verdict, VLI_SHORT);
        buffer_free(&bytes);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        DECODER_TEST(a_damaged_xz_byte_is_named_with_its_field),
        DECODER_TEST(a_fault_counts_streams_and_blocks),
        DECODER_TEST(a_wrong_block_header_field_is_named),
        DECODER_TEST(a_block_is_held_to_its_declared_sizes),
        DECODER_TEST(the_check_is_that_of_the_filtered_bytes),
        DECODER_TEST(the_index_must_match_the_blocks),
        DECODER_TEST(the_header_and_the_footer_must_agree),
        DECODER_TEST(every_check_id_has_its_size_and_an_unknown_one_is_reported),
        DECODER_TEST(what_may_follow_depends_on_the_format),
        DECODER_TEST(trailing_data_can_be_ignored_and_its_start_is_known),
        DECODER_TEST(lzma_streams_follow_one_another_after_any_padding_that_is_ignored),
        DECODER_TEST(zeros_may_not_follow_an_lzma_stream),
        DECODER_TEST(no_lzma_with_a_zeroed_tail_passes_with_wrong_bytes),
        DECODER_TEST(the_input_must_pay_for_the_probabilities_of_later_lzma_streams),
        DECODER_TEST(a_scan_accepts_data_that_has_only_a_part_of_a_member),
        DECODER_TEST(a_scan_tells_a_damaged_lz_member_from_trailing_data),
        DECODER_TEST(each_lz_trailer_field_is_verified),
        DECODER_TEST(an_lz_version_is_judged_before_the_header_is_whole),
        DECODER_TEST(an_lz_trailer_is_judged_only_once_it_is_whole),
        DECODER_TEST(lzma_data_that_starts_with_no_zero_fails_at_that_byte),
        DECODER_TEST(lzma_takes_all_properties_with_or_without_a_size_or_a_marker),
        DECODER_TEST(lzma_takes_any_dictionary_size),
        DECODER_TEST(lzma_is_held_to_its_declared_size),
        DECODER_TEST(other_files_are_not_taken_for_lzma),
        DECODER_TEST(a_named_format_takes_no_other),
        DECODER_TEST(naming_lzma_admits_a_header_that_detection_would_not),
        DECODER_TEST(one_block_decodes_from_its_offset),
        cmocka_unit_test(integers_of_each_length_read_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
