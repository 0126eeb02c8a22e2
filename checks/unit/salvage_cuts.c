/* On any cut of a sound file, salvage gives just what ordinary decoding gives, whatever the file
 * holds. VLZ_SALVAGE_SEEDS=N tries more files. */
#include <inttypes.h>
#include <stdlib.h>

#include "format/header_scan.h"
#include "hunt/kit/lzma_writer.h"
#include "hunt/lookalike.h"
#include "hunt/lookalike_lz.h"
#include "unit/seek_source.h"

#define SEEDS 12

/* Cuts of one file that are drawn at random, and that are aimed at its framing. */
#define RANDOM_CUTS 12
#define AIMED_CUTS 60

typedef void file_maker(struct buffer *file, uint64_t *random, size_t size);

static void add_lookalike(struct buffer *file, enum lookalike_kind kind, uint64_t *random,
                          size_t size)
{
    struct lookalike made = lookalike_make(kind, random_below(random, UINT32_MAX), size);
    buffer_append(file, made.file.bytes, made.file.size);
    lookalike_free(&made);
}

static void make_xz_with_lookalikes(struct buffer *file, uint64_t *random, size_t size)
{
    add_lookalike(file, LOOKALIKE_XZ, random, size);
}

static void make_lzip_with_lookalikes(struct buffer *file, uint64_t *random, size_t size)
{
    add_lookalike(file, LOOKALIKE_LZ, random, size);
}

static struct block_plan some_plan(uint64_t *random)
{
    const vlz_check checks[] = {VLZ_CHECK_NONE, VLZ_CHECK_CRC32, VLZ_CHECK_CRC64};
    const vlz_check check = checks[random_below(random, COUNT_OF(checks))];
    return (struct block_plan){.check = check, .has_sizes = random_below(random, 2) == 0};
}

/* Stores a run of .xz and .lz files, with or without zeros between them, as in a tar file. */
static void make_archive(struct buffer *file, uint64_t *random, size_t size)
{
    const uint32_t gap = random_below(random, 2) * 40;
    struct buffer archive = {0};
    while (archive.size < size / 2) {
        struct buffer data =
            sample_data(archive.size, 1 + random_below(random, (uint32_t)size / 8));
        if (random_below(random, 4) == 0)
            craft_member(&archive, 1, data);
        else
            craft_stream(&archive, some_plan(random), data, 1);
        buffer_extend(&archive, random_below(random, 1 + gap));
        buffer_free(&data);
    }
    craft_stream(file, some_plan(random), archive, 2);
    buffer_free(&archive);
}

/* The LZMA bytes hold .lz members. Half of the dictionary sizes are unusual, as they would be in a
 * damaged header of another format. */
static void make_lzma_with_lookalikes(struct buffer *file, uint64_t *random, size_t size)
{
    struct prng prng = {random_below(random, UINT32_MAX)};
    struct buffer stream = {0};
    struct buffer data = {0};
    struct lzma_writer writer;
    lzma_writer_start(&writer, USUAL_PROPERTIES, &stream, &data, 0);
    while (stream.size < size) {
        struct buffer member = {0};
        lzma_writer_fill(&writer, &prng, 300 + size / 20, true);
        append_plain_member(&member, &prng, 8);
        (void)lzma_writer_force(&writer, &prng, member.bytes, member.size);
        buffer_free(&member);
    }
    lzma_writer_end(&writer, true);
    craft_lzma_header(file, (struct lzma_properties){3, 0, 2},
                      random_below(random, 2) == 0 ? 8192 : 5000, VLZ_UNKNOWN);
    buffer_append(file, stream.bytes, stream.size);
    buffer_free(&stream);
    buffer_free(&data);
}

static void expect_no_difference(vlz_decoder *decoder, struct buffer file, uint64_t seed)
{
    struct outcome ordinary = drive(decoder, file, (struct split){WHOLE, VIEWS, false});
    for (int seeks = 0; seeks < 2; seeks++) {
        struct disk disk = {.file = file, .piece = file.size % 3 * 700};
        const vlz_source source = source_of(&disk, seeks);
        struct buffer output = {0};
        const vlz_status status =
            vlz_salvage(decoder, &source, &(vlz_sink){write_to_buffer, &output}, 0, NULL, NULL);
        if ((status == VLZ_END) != (ordinary.status == VLZ_END) ||
            output.size != ordinary.data.size ||
            (output.size > 0 && memcmp(output.bytes, ordinary.data.bytes, output.size) != 0))
            fail_msg("seed %" PRIu64 ", cut at %zu, %s: %zu bytes and %s, for %zu and %s", seed,
                     file.size, seeks ? "file" : "pipe", output.size, vlz_status_name(status),
                     ordinary.data.size, vlz_status_name(ordinary.status));
        buffer_free(&output);
    }
    buffer_free(&ordinary.data);
}

/* At or near a header or a footer, true or false. A cut that leaves one whole misleads the most. */
static size_t aimed_cut(struct buffer file, uint64_t *random)
{
    size_t at = random_below(random, (uint32_t)file.size);
    at += vlz_scan_first(file.bytes + at, file.size - at, file.size - at,
                         SCAN_XZ_ANY | SCAN_LZIP_HEADER);
    const size_t steps[] = {0, XZ_FOOTER_SIZE, random_below(random, 80)};
    at += steps[random_below(random, COUNT_OF(steps))];
    return at < file.size ? at : file.size;
}

static void try_cuts(vlz_decoder *decoder, file_maker *make)
{
    const char *wanted = getenv("VLZ_SALVAGE_SEEDS");
    const uint64_t seeds = wanted != NULL ? strtoull(wanted, NULL, 10) : SEEDS;
    for (uint64_t seed = 0; seed < seeds; seed++) {
        /* One file in twelve has several chunks to a block, and is cut less often for its size. */
        const bool is_large = seed % 12 == 11;
        uint64_t random = seed;
        struct buffer file = {0};
        make(&file, &random, is_large ? 150000 : 800 + random_below(&random, 2000));
        struct outcome whole = drive(decoder, file, (struct split){WHOLE, VIEWS, false});
        assert_status(whole.status, VLZ_END);
        for (size_t i = 0; i < RANDOM_CUTS + AIMED_CUTS; i += is_large ? 12 : 1) {
            const size_t size = i < RANDOM_CUTS ? random_below(&random, (uint32_t)file.size)
                                                : aimed_cut(file, &random);
            expect_no_difference(decoder, slice(file, 0, size), seed);
        }
        buffer_free(&whole.data);
        buffer_free(&file);
    }
}

static void cuts_of_an_archive_of_compressed_files(void **state)
{
    try_cuts(*state, make_archive);
}

static void cuts_of_xz_with_lookalikes(void **state)
{
    try_cuts(*state, make_xz_with_lookalikes);
}

static void cuts_of_lzip_with_lookalikes(void **state)
{
    try_cuts(*state, make_lzip_with_lookalikes);
}

static void cuts_of_lzma_with_lookalikes(void **state)
{
    try_cuts(*state, make_lzma_with_lookalikes);
}

static void try_every_cut(vlz_decoder *decoder, struct buffer file)
{
    for (size_t size = 0; size <= file.size; size++)
        expect_no_difference(decoder, slice(file, 0, size), 0);
}

static void every_cut_of_a_plain_file(void **state)
{
    for (vlz_format format = VLZ_FORMAT_XZ; format <= VLZ_FORMAT_LZIP; format++) {
        struct sample sample = make_sample(format, 24);
        try_every_cut(*state, sample.file);
        free_sample(&sample);
    }
}

/* Appends a stream that stores an index and a footer. They describe a stream that starts at `start`,
 * and list a block at its header's end, another at `listed`, and no more. */
static void add_false_index(struct buffer *file, size_t start, size_t listed)
{
    const size_t data_offset = file->size + XZ_HEADER_SIZE + 12 + 3;
    struct buffer data = {0};
    buffer_extend(&data, 1);
    const struct index_record records[] = {{listed - start - XZ_HEADER_SIZE, 50},
                                           {data_offset + data.size - listed, 50}};
    struct buffer tail = {0};
    craft_stream_footer(&tail, VLZ_CHECK_CRC32, craft_index(&tail, records, COUNT_OF(records)));
    buffer_append(&data, tail.bytes, tail.size);
    craft_stream(file, (struct block_plan){.check = VLZ_CHECK_CRC32}, data, 1);
    buffer_free(&tail);
    buffer_free(&data);
}

static void every_cut_of_a_file_whose_false_index_lists_its_framing(void **state)
{
    const size_t index_and_footer = 8 + XZ_FOOTER_SIZE;
    const size_t padding = 64;
    struct buffer data = sample_data(1, 30);
    for (int is_in_padding = 0; is_in_padding < 2; is_in_padding++) {
        struct buffer file = {0};
        craft_stream(&file, (struct block_plan){.check = VLZ_CHECK_CRC32}, data, 1);
        const size_t end = file.size;
        buffer_extend(&file, padding);
        add_false_index(&file, 0, is_in_padding ? end + padding / 2 : end - index_and_footer);
        try_every_cut(*state, file);
        buffer_free(&file);
    }
    buffer_free(&data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        DECODER_TEST(cuts_of_an_archive_of_compressed_files),
        DECODER_TEST(cuts_of_xz_with_lookalikes),
        DECODER_TEST(cuts_of_lzip_with_lookalikes),
        DECODER_TEST(cuts_of_lzma_with_lookalikes),
        DECODER_TEST(every_cut_of_a_plain_file),
        DECODER_TEST(every_cut_of_a_file_whose_false_index_lists_its_framing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
