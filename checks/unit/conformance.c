/* The public test files of the three formats: each has xz's result, and each bad one its cause. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "digest/digest.h"
#include "unit/support/drive.h"

#define FILE_COUNT 97

static const struct {
    const char *name;
    vlz_status status;
} causes[] = {
    {"bad-0-backward_size.xz", VLZ_ERROR_BACKWARD_SIZE},
    {"bad-0-empty-truncated.xz", VLZ_ERROR_TRUNCATED},
    {"bad-0-footer_magic.xz", VLZ_ERROR_FOOTER_MAGIC},
    {"bad-0-header_magic.xz", VLZ_ERROR_FORMAT},
    {"bad-0-index-1.xz", VLZ_ERROR_INDEX_COUNT},
    {"bad-0-nonempty_index.xz", VLZ_ERROR_INDEX_COUNT},
    {"bad-0cat-alone.xz", VLZ_ERROR_TRAILING_GARBAGE},
    {"bad-0cat-header_magic.xz", VLZ_ERROR_TRAILING_GARBAGE},
    {"bad-0catpad-empty.xz", VLZ_ERROR_STREAM_PADDING},
    {"bad-0pad-empty.xz", VLZ_ERROR_STREAM_PADDING},
    {"bad-1-block_header-1.xz", VLZ_ERROR_BLOCK_HEADER_SHORT},
    {"bad-1-block_header-2.xz", VLZ_ERROR_BLOCK_HEADER_SHORT},
    {"bad-1-block_header-3.xz", VLZ_ERROR_BLOCK_HEADER_CRC},
    {"bad-1-block_header-4.xz", VLZ_ERROR_BLOCK_SIZE_FIELD},
    {"bad-1-block_header-5.xz", VLZ_ERROR_BLOCK_SIZE_FIELD},
    {"bad-1-block_header-6.xz", VLZ_ERROR_INDEX_COUNT},
    {"bad-1-check-crc32-2.xz", VLZ_ERROR_CHECK},
    {"bad-1-check-crc32.xz", VLZ_ERROR_CHECK},
    {"bad-1-check-crc64.xz", VLZ_ERROR_CHECK},
    {"bad-1-check-sha256.xz", VLZ_ERROR_CHECK},
    {"bad-1-index-huge-uncomp.xz", VLZ_ERROR_INDEX_DECODED},
    {"bad-1-lzma2-1.xz", VLZ_ERROR_CHUNK_NO_RESET},
    {"bad-1-lzma2-10.xz", VLZ_ERROR_COMPRESSED_OVERRUN},
    {"bad-1-lzma2-11.xz", VLZ_ERROR_COMPRESSED_OVERRUN},
    {"bad-1-lzma2-2.xz", VLZ_ERROR_DISTANCE},
    {"bad-1-lzma2-3.xz", VLZ_ERROR_CHUNK_PROPERTIES},
    {"bad-1-lzma2-4.xz", VLZ_ERROR_CHUNK_NO_PROPERTIES},
    {"bad-1-lzma2-5.xz", VLZ_ERROR_CHUNK_NO_PROPERTIES},
    {"bad-1-lzma2-6.xz", VLZ_ERROR_CHUNK_CONTROL},
    {"bad-1-lzma2-7.xz", VLZ_ERROR_RANGE_END},
    {"bad-1-lzma2-8.xz", VLZ_ERROR_CHUNK_NO_PROPERTIES},
    {"bad-1-lzma2-9.xz", VLZ_ERROR_DECODED_OVERRUN},
    {"bad-1-stream_flags-1.xz", VLZ_ERROR_FOOTER_FLAGS},
    {"bad-1-stream_flags-2.xz", VLZ_ERROR_STREAM_HEADER_CRC},
    {"bad-1-stream_flags-3.xz", VLZ_ERROR_FOOTER_CRC},
    {"bad-1-v0-uncomp-size.lz", VLZ_ERROR_LZIP_DATA_SIZE},
    {"bad-1-v1-crc32.lz", VLZ_ERROR_CHECK},
    {"bad-1-v1-dict-1.lz", VLZ_ERROR_LZIP_DICTIONARY},
    {"bad-1-v1-dict-2.lz", VLZ_ERROR_LZIP_DICTIONARY},
    {"bad-1-v1-magic-1.lz", VLZ_ERROR_FORMAT},
    {"bad-1-v1-magic-2.lz", VLZ_ERROR_FORMAT},
    {"bad-1-v1-member-size.lz", VLZ_ERROR_LZIP_MEMBER_SIZE},
    {"bad-1-v1-trailing-magic.lz", VLZ_ERROR_TRUNCATED},
    {"bad-1-v1-uncomp-size.lz", VLZ_ERROR_LZIP_DATA_SIZE},
    {"bad-1-vli-1.xz", VLZ_ERROR_INTEGER},
    {"bad-1-vli-2.xz", VLZ_ERROR_INTEGER},
    {"bad-2-compressed_data_padding.xz", VLZ_ERROR_BLOCK_PADDING},
    {"bad-2-index-1.xz", VLZ_ERROR_INDEX_MISMATCH},
    {"bad-2-index-2.xz", VLZ_ERROR_INDEX_MISMATCH},
    {"bad-2-index-3.xz", VLZ_ERROR_INDEX_PADDING},
    {"bad-2-index-4.xz", VLZ_ERROR_INDEX_CRC},
    {"bad-2-index-5.xz", VLZ_ERROR_INDEX_RECORD},
    {"bad-3-index-uncomp-overflow.xz", VLZ_ERROR_INDEX_RECORD},
    {"bad-too_big_size-with_eopm.lzma", VLZ_ERROR_EARLY_END_MARKER},
    {"bad-too_small_size-without_eopm-1.lzma", VLZ_ERROR_DATA_OVERRUN},
    {"bad-too_small_size-without_eopm-2.lzma", VLZ_ERROR_DATA_OVERRUN},
    {"bad-too_small_size-without_eopm-3.lzma", VLZ_ERROR_MATCH_OVERRUN},
    {"bad-unknown_size-without_eopm.lzma", VLZ_ERROR_TRUNCATED},
    {"unsupported-1-v234.lz", VLZ_ERROR_LZIP_VERSION},
    {"unsupported-block_header.xz", VLZ_ERROR_BLOCK_HEADER_PADDING},
    {"unsupported-filter_flags-1.xz", VLZ_ERROR_FILTER_UNKNOWN},
    {"unsupported-filter_flags-2.xz", VLZ_ERROR_FILTER_ORDER},
    {"unsupported-filter_flags-3.xz", VLZ_ERROR_FILTER_ORDER},
};

static vlz_status expected_status(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(causes); i++)
        if (strcmp(causes[i].name, name) == 0)
            return causes[i].status;
    return VLZ_END;
}

static void assert_sha256(struct buffer data, const char *expected)
{
    struct digest digest;
    vlz_digest_start(&digest, VLZ_CHECK_SHA256, 0);
    if (data.size > 0)
        vlz_digest_update(&digest, data.bytes, 0, data.size);
    vlz_digest_finish(&digest);
    char hex[2 * DIGEST_SIZE_MAX + 1];
    for (size_t i = 0; i < DIGEST_SIZE_MAX; i++)
        snprintf(hex + 2 * i, 3, "%02x", digest.value[i]);
    assert_string_equal(hex, expected);
}

/* A row is a file's name, xz's exit status, and the size and the SHA-256 of its output. */
static void check_row(vlz_decoder *decoder, const char *folder, const char *row)
{
    char name[100];
    char exit_status;
    char size[21];
    char sha256[65];
    assert_int_equal(sscanf(row, "%99s %c %20s %64s", name, &exit_status, size, sha256), 4);

    struct buffer file = {0};
    assert_true(read_sample(&file, folder, name));
    struct outcome outcome = drive_all_ways(decoder, file);
    if (outcome.status != expected_status(name))
        fail_msg("%s: %s", name, vlz_status_name(outcome.status));

    const bool warned = vlz_decoder_get(decoder, VLZ_INFO_UNKNOWN_CHECK) != 0;
    assert_int_equal(outcome.status != VLZ_END ? '1' : warned ? '2' : '0', exit_status);
    if (outcome.status == VLZ_END) {
        assert_int_equal(outcome.data.size, strtoull(size, NULL, 10));
        assert_sha256(outcome.data, sha256);
    }
    buffer_free(&outcome.data);
    buffer_free(&file);
}

static void each_file_has_its_expected_result(void **state)
{
    const char *folder = getenv("VLZ_CONFORMANCE");
    struct buffer table = {0};
    assert_true(read_sample(&table, folder, "expected.tsv"));
    buffer_extend(&table, 1);

    size_t count = 0;
    for (const char *end = strchr((const char *)table.bytes, '\n'); end != NULL && end[1] != '\0';
         end = strchr(end + 1, '\n'), count++)
        check_row(*state, folder, end + 1);
    assert_int_equal(count, FILE_COUNT);
    buffer_free(&table);
}

int main(void)
{
    const char *folder = getenv("VLZ_CONFORMANCE");
    struct buffer table = {0};
    if (folder == NULL || !read_sample(&table, folder, "expected.tsv")) {
        puts("skipped: VLZ_CONFORMANCE names no folder of test files");
        return 77;
    }
    buffer_free(&table);
    const struct CMUnitTest tests[] = {DECODER_TEST(each_file_has_its_expected_result)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
