/* What salvage promises, on seeded files with seeded damage. VLZ_SALVAGE_SEEDS=N tries more. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "format/framing_scan.h"
#include "format/lzip_member.h"
#include "hunt/lookalike.h"
#include "os/minmax.h"
#include "unit/seek_source.h"
#include "unit/support/encode.h"

#define SEEDS 240
#define BLOCKS_MAX 128

/* The headers and trailers of these files are no longer. */
#define FRAMING_SPAN 20

/* A true block or member, and where it lies after the damage. */
struct truth {
    size_t offset;
    size_t size;
    size_t decoded_offset;
    size_t decoded_size;
    bool has_check;
    bool is_intact;
};

struct trial {
    uint64_t seed;
    uint64_t random;
    bool is_xz;
    bool has_lookalikes;
    struct buffer file;
    struct buffer data;
    struct truth blocks[BLOCKS_MAX];
    size_t count;
    size_t first_damage;
    bool is_only_cut;   /* No byte of a block has changed, so none may be decoded wrongly. */
    bool has_false_end; /* It was cut just where a look-alike ends. */
    bool joins_framing; /* A deletion has made one part's framing fit another's. */
    bool has_two;       /* Kinds of damage, in two places. */
    bool is_appended;   /* Another file follows the cut. */
    bool reads_as_cut;  /* Ordinary decoding finds no fault but a missing tail. */
    char story[160];

    struct buffer output;
    struct buffer extents;
};

static size_t below(struct trial *t, size_t bound)
{
    return random_below(&t->random, (uint32_t)bound);
}

static void add_truth(struct trial *t, size_t offset, size_t size, struct buffer data,
                      bool has_check)
{
    assert_true(t->count < BLOCKS_MAX);
    t->blocks[t->count++] = (struct truth){offset, size, t->data.size, data.size, has_check, true};
    buffer_append(&t->data, data.bytes, data.size);
}

/* Noise makes stored chunks. */
static struct buffer some_data(struct trial *t, size_t size)
{
    struct buffer data = sample_data(below(t, UINT32_MAX), 1 + below(t, size));
    for (size_t i = below(t, 3) == 0 ? 0 : data.size; i < data.size; i++)
        data.bytes[i] = (uint8_t)below(t, 256);
    return data;
}

static struct index_record add_block(struct trial *t, vlz_check check, bool has_sizes, size_t size)
{
    const struct recipe recipe = recipe_for(VLZ_FORMAT_RAW_LZMA2, 0, 4096);
    const size_t start = t->file.size;
    struct buffer data = some_data(t, size);
    struct buffer chunks = {0};
    struct buffer fields = {0};
    encode(&chunks, &recipe, data);
    buffer_append_le(&fields, has_sizes ? 0xC0 : 0, 1);
    if (has_sizes) {
        craft_vli(&fields, chunks.size);
        craft_vli(&fields, data.size);
    }
    buffer_append(&fields, "\x21\x01\x00", 3); /* LZMA2, with a dictionary of 4 KiB. */
    craft_block_header(&t->file, fields.bytes, fields.size);
    buffer_append(&t->file, chunks.bytes, chunks.size);
    const struct index_record record = {t->file.size - start + vlz_check_size(check), data.size};
    buffer_extend(&t->file, (start - t->file.size) % 4);

    struct digest digest;
    vlz_digest_start(&digest, check, 0);
    vlz_digest_update(&digest, data.bytes, 0, data.size);
    vlz_digest_finish(&digest);
    buffer_append(&t->file, digest.value, vlz_check_size(check));
    add_truth(t, start, t->file.size - start, data, check != VLZ_CHECK_NONE);
    buffer_free(&data);
    buffer_free(&chunks);
    buffer_free(&fields);
    return record;
}

static void add_stream(struct trial *t, size_t size)
{
    const vlz_check checks[] = {VLZ_CHECK_NONE, VLZ_CHECK_CRC32, VLZ_CHECK_CRC64, VLZ_CHECK_SHA256};
    const vlz_check check = checks[below(t, COUNT_OF(checks))];
    const bool has_sizes = below(t, 2);
    struct index_record records[5];
    const size_t count = 1 + below(t, COUNT_OF(records));
    craft_stream_header(&t->file, check);
    for (size_t i = 0; i < count; i++)
        records[i] = add_block(t, check, has_sizes, size / 3);
    craft_stream_footer(&t->file, check, craft_index(&t->file, records, count));
    buffer_extend(&t->file, below(t, 4) == 0 ? 8 : 0);
}

static void add_member(struct trial *t, unsigned version, size_t size)
{
    const struct recipe recipe = recipe_for(VLZ_FORMAT_LZIP, 0, 4096);
    const size_t start = t->file.size;
    struct buffer data = some_data(t, size / 3);
    encode(&t->file, &recipe, data);
    t->file.bytes[start + LZIP_VERSION_AT] = (uint8_t)version;
    t->file.size -= version == 0 ? LZIP_TRAILER_SIZE - LZIP_TRAILER_SIZE_V0 : 0;
    add_truth(t, start, t->file.size - start, data, true);
    buffer_free(&data);
}

/* Appends a whole valid file. A few are larger than salvage can see at once. */
static void add_file(struct trial *t, bool may_trail)
{
    const size_t size = below(t, 40) == 0 ? 400000 : 600 + below(t, 6000);
    if (t->has_lookalikes) {
        const enum lookalike_kind of_lzip =
            may_trail && below(t, 4) == 0 ? LOOKALIKE_LZ_TRAILING : LOOKALIKE_LZ;
        struct lookalike made =
            lookalike_make(t->is_xz ? LOOKALIKE_XZ : of_lzip, below(t, UINT32_MAX), size);
        for (size_t i = 0; i < made.block_count; i++) {
            const struct lookalike_block *block = &made.blocks[i];
            const struct buffer data = {made.data.bytes, made.data.size, 0};
            add_truth(t, t->file.size + block->offset, block->size,
                      block->decoded_size > 0
                          ? slice(data, block->decoded_offset, block->decoded_size)
                          : (struct buffer){0},
                      block->check != VLZ_CHECK_NONE);
        }
        buffer_append(&t->file, made.file.bytes, made.file.size);
        lookalike_free(&made);
    } else if (t->is_xz) {
        for (size_t streams = 1 + below(t, 3); streams > 0; streams--)
            add_stream(t, size);
    } else {
        const unsigned version = (unsigned)below(t, 2);
        for (size_t members = 1 + below(t, 7); members > 0; members--)
            add_member(t, version, size);
    }
}

/* Half of all damage starts near the edge of a block, where the framing is. */
static size_t some_place(struct trial *t)
{
    const struct truth *block = &t->blocks[below(t, t->count)];
    const size_t near = block->offset + below(t, 2) * block->size + below(t, 60) - 30;
    return below(t, 2) == 0 && near < t->file.size ? near : below(t, t->file.size);
}

static void mark_damage(struct trial *t, const char *kind, size_t at, size_t size)
{
    const size_t used = strlen(t->story);
    (void)snprintf(t->story + used, sizeof t->story - used, " %s %zu:%zu", kind, at, size);
    t->first_damage = at < t->first_damage ? at : t->first_damage;
    for (size_t i = 0; i < t->count; i++)
        t->blocks[i].is_intact &=
            t->blocks[i].offset >= at + size || t->blocks[i].offset + t->blocks[i].size <= at;
}

static bool is_in_block(const struct trial *t, size_t at, size_t head, size_t tail)
{
    for (size_t i = 0; i < t->count; i++)
        if (at >= t->blocks[i].offset + head && at + tail < t->blocks[i].offset + t->blocks[i].size)
            return true;
    return false;
}

/* Whether an .lz trailer's size of the data has its low bytes just before that place. */
static bool splits_data_size(const struct trial *t, size_t at)
{
    return !t->is_xz && is_in_block(t, at, 0, LZIP_TRAILER_SIZE - LZIP_MEMBER_SIZE_AT - 1) &&
           !is_in_block(t, at, 0, LZIP_TRAILER_SIZE - LZIP_DATA_SIZE_AT - 1);
}

static void overwrite(struct trial *t, bool with_zeros)
{
    const size_t at = some_place(t);
    size_t size = 1 + below(t, below(t, 2) == 0 ? 8 : 1500);
    size = size < t->file.size - at ? size : t->file.size - at;
    /* Nothing vouches for that size once the data before it is gone too. */
    if (splits_data_size(t, at + size) && (t->has_two || (!with_zeros && size > LZIP_CRC_SIZE)))
        return;
    for (size_t i = 0; i < size; i++)
        t->file.bytes[at + i] = with_zeros ? 0 : t->file.bytes[at + i] ^ (1 + below(t, 255));
    mark_damage(t, with_zeros ? "zeros" : "burst", at, size);
    t->is_only_cut = false;
}

static void delete_bytes(struct trial *t)
{
    const size_t at = some_place(t);
    size_t size = 1 + below(t, below(t, 2) == 0 ? 8 : 1500);
    size = size < t->file.size - at ? size : t->file.size - at - 1;
    mark_damage(t, "deletion", at, size);
    t->joins_framing = size > FRAMING_SPAN && !is_in_block(t, at, FRAMING_SPAN, FRAMING_SPAN) &&
                       !is_in_block(t, at + size, FRAMING_SPAN, FRAMING_SPAN);
    for (size_t i = 0; i < t->count; i++)
        for (size_t j = 0; j < i; j++)
            t->joins_framing |= t->blocks[j].offset + size == t->blocks[i].offset;
    memmove(t->file.bytes + at, t->file.bytes + at + size, t->file.size - at - size);
    t->file.size -= size;
    for (size_t i = 0; i < t->count; i++)
        t->blocks[i].offset -= t->blocks[i].offset >= at + size ? size : 0;
    t->is_only_cut = false;
}

static void cut(struct trial *t)
{
    const size_t at = some_place(t);
    mark_damage(t, "cut", at, t->file.size - at);
    t->file.size = at;
    while (t->count > 0 && t->blocks[t->count - 1].offset >= at)
        t->data.size = t->blocks[--t->count].decoded_offset;
}

/* No reader can tell such a file from one that ends there rightly. */
static bool ends_with_lookalike(struct trial *t)
{
    struct truth *last = t->count > 0 ? &t->blocks[t->count - 1] : NULL;
    size_t end = t->file.size;
    while (t->is_xz && end > 0 && t->file.bytes[end - 1] == 0)
        end--;
    while (last != NULL && last > t->blocks && last->offset >= end)
        last--;
    if (!t->has_lookalikes || last == NULL || (last->is_intact && last->has_check))
        return false;
    if (end > last->offset + last->size)
        end = last->offset + last->size;
    bool is_false = false;
    for (size_t at = last->offset + last->is_intact; at < end && !is_false; at++) {
        const uint8_t *bytes = t->file.bytes + at;
        const size_t size = t->file.size - at;
        if (vlz_scan_at(bytes, 0, size, SCAN_XZ_ANY | SCAN_LZIP_HEADER) == SCAN_NONE)
            continue;
        const size_t trailer = (size_t)excess(size, LZIP_TRAILER_SIZE);
        is_false = vlz_scan_lzip_run(bytes, size).is_whole ||
                   vlz_scan_data_size(bytes + trailer, size - trailer, size) != VLZ_UNKNOWN;
        for (uint32_t check = 0; check <= CHECK_ID_MAX; check++)
            is_false |= vlz_scan_xz_run(bytes, size, check).is_whole;
    }
    /* With no check, a block's own end is only zeros, which pass for the look-alike's padding. */
    last->is_intact &= !is_false;
    return is_false;
}

static void take_extent(void *opaque, const vlz_extent *extent)
{
    struct trial *t = opaque;
    assert_int_equal(extent->output_offset + extent->output_size, t->output.size);
    buffer_append(&t->extents, extent, sizeof *extent);
}

static void expect(const struct trial *t, bool holds, const char *what, uint64_t offset)
{
    if (!holds)
        fail_msg("seed %" PRIu64 ",%s: %s, at %" PRIu64, t->seed, t->story, what, offset);
}

static bool starts_data_of(const struct trial *t, const vlz_extent *extent,
                           const struct truth *block)
{
    return extent->output_size > 0 && extent->output_size <= block->decoded_size &&
           memcmp(t->output.bytes + extent->output_offset, t->data.bytes + block->decoded_offset,
                  extent->output_size) == 0;
}

struct tally {
    size_t
        checked; /* Intact blocks after damage that have a check, in files with no look-alikes. */
    size_t verified;
};

static void check_extents(const struct trial *t, struct tally *tally)
{
    uint64_t covered = 0;
    bool is_shifted = (t->has_false_end && (t->has_two || t->is_appended)) || t->joins_framing;
    uint64_t swallowed = VLZ_UNKNOWN; /* From here on, a damaged chunk took all for its data. */
    bool is_back[BLOCKS_MAX] = {false};
    for (size_t at = 0; at < t->extents.size; at += sizeof(vlz_extent)) {
        vlz_extent extent;
        memcpy(&extent, t->extents.bytes + at, sizeof extent);
        expect(t, extent.output_offset == covered, "extents do not tile", covered);
        expect(t, extent.input_offset + extent.input_size <= t->file.size, "not in the input", at);
        covered += extent.output_size;
        is_shifted |= extent.decoded_size == VLZ_UNKNOWN;
        if ((t->has_two || t->reads_as_cut) && extent.cause == VLZ_ERROR_TRUNCATED &&
            extent.output_size > 0 && extent.kind == VLZ_EXTENT_UNVERIFIED)
            swallowed = extent.input_offset;
        const bool is_verified = extent.kind == VLZ_EXTENT_VERIFIED;
        bool is_original = false;
        for (size_t i = 0; i < t->count && extent.kind <= VLZ_EXTENT_UNVERIFIED; i++) {
            const struct truth *block = &t->blocks[i];
            const bool is_start = starts_data_of(t, &extent, block);
            const bool is_all = is_start && extent.output_size == block->decoded_size;
            is_original |= is_all;
            if (extent.input_offset != block->offset)
                continue;
            const bool holds_appended = t->is_appended && swallowed == block->offset;
            expect(t, is_start || !t->is_only_cut || t->has_lookalikes || holds_appended,
                   "invented bytes", block->offset);
            if (!is_all || !block->is_intact)
                continue;
            is_back[i] = true;
            expect(t, is_shifted || extent.output_offset == block->decoded_offset, "a silent shift",
                   block->offset);
            if (block->offset < t->first_damage) {
                expect(t, is_verified == block->has_check, "a wrong label", block->offset);
            } else if (block->has_check && !t->has_lookalikes) {
                tally->checked++;
                tally->verified += is_verified;
            }
        }
        expect(t, is_original || !is_verified || (t->has_false_end && t->has_two),
               "foreign bytes are verified", extent.input_offset);
    }
    expect(t, covered == t->output.size, "extents do not cover the output", covered);
    for (size_t i = 0; i < t->count; i++)
        expect(t,
               is_back[i] || !t->blocks[i].is_intact || t->blocks[i].decoded_size == 0 ||
                   t->blocks[i].offset > swallowed,
               "an intact block is lost", t->blocks[i].offset);
}

enum damage {
    UNDAMAGED,
    CUT,
    CUT_AND_APPENDED,
    ZEROED,
    DELETED,
    BURST,
    TWO_HOLES,
    HOLE_AND_CUT,
    DAMAGES
};

static void make_trial(struct trial *t, enum damage damage)
{
    t->has_two = damage == TWO_HOLES || damage == HOLE_AND_CUT;
    add_file(t, damage != CUT_AND_APPENDED);
    if (damage == ZEROED || damage == BURST || t->has_two)
        overwrite(t, damage == ZEROED || (damage != BURST && below(t, 2) == 0));
    if (damage == DELETED || (damage == TWO_HOLES && below(t, 2) == 0))
        delete_bytes(t);
    else if (damage == TWO_HOLES)
        overwrite(t, below(t, 2) == 0);
    if (damage == CUT || damage == CUT_AND_APPENDED || damage == HOLE_AND_CUT)
        cut(t);
    t->has_false_end = ends_with_lookalike(t);
    t->is_appended = damage == CUT_AND_APPENDED;
    if (t->is_appended)
        add_file(t, false);
}

static bool is_same_extent(const vlz_extent *a, const vlz_extent *b)
{
    return a->kind == b->kind && a->cause == b->cause && a->output_offset == b->output_offset &&
           a->output_size == b->output_size && a->decoded_size == b->decoded_size &&
           a->input_offset == b->input_offset && a->input_size == b->input_size;
}

static void expect_the_same_with_threads(struct trial *t, vlz_status expected)
{
    struct counter books = {0};
    const vlz_allocator allocator = counting_allocator(&books);
    vlz_decoder *decoder = vlz_decoder_new(&allocator);
    set_option(decoder, VLZ_OPTION_THREADS, 3);
    set_option(decoder, VLZ_OPTION_THREAD_THRESHOLD, 0);
    struct trial other = {0};
    struct disk disk = {.file = t->file};
    const vlz_source source = source_of(&disk, true);
    const vlz_status status =
        vlz_salvage(decoder, &source, &(vlz_sink){write_to_buffer, &other.output}, VLZ_SALVAGE_ZERO,
                    take_extent, &other);
    bool is_same =
        status == expected && other.extents.size == t->extents.size &&
        other.output.size == t->output.size &&
        (t->output.size == 0 || memcmp(other.output.bytes, t->output.bytes, t->output.size) == 0);
    for (size_t at = 0; is_same && at < t->extents.size; at += sizeof(vlz_extent))
        is_same =
            is_same_extent((void *)(t->extents.bytes + at), (void *)(other.extents.bytes + at));
    expect(t, is_same, "threads change the result", status);
    vlz_decoder_free(decoder);
    assert_int_equal(books.used, 0);
    buffer_free(&other.output);
    buffer_free(&other.extents);
}

static uint64_t offset_at_limit(const struct trial *t, unsigned threads, uint64_t limit)
{
    vlz_decoder *decoder = vlz_decoder_new(NULL);
    set_option(decoder, VLZ_OPTION_THREADS, threads);
    set_option(decoder, VLZ_OPTION_THREAD_THRESHOLD, 0);
    set_option(decoder, VLZ_OPTION_OUTPUT_LIMIT, limit);
    struct disk disk = {.file = t->file};
    const vlz_source source = source_of(&disk, true);
    const vlz_sink sink = vlz_null_sink(NULL);
    (void)vlz_salvage(decoder, &source, &sink, VLZ_SALVAGE_ZERO, NULL, NULL);
    const uint64_t offset = vlz_decoder_error(decoder)->offset;
    vlz_decoder_free(decoder);
    return offset;
}

static void try_seeds(vlz_decoder *decoder, bool is_xz, bool has_lookalikes)
{
    const char *wanted = getenv("VLZ_SALVAGE_SEEDS");
    const uint64_t seeds = wanted != NULL ? strtoull(wanted, NULL, 10) : SEEDS;
    struct tally tally = {0};
    for (uint64_t seed = 0; seed < seeds; seed++) {
        struct trial t = {.seed = seed,
                          .random = seed * 4 + is_xz * 2U + has_lookalikes,
                          .is_xz = is_xz,
                          .has_lookalikes = has_lookalikes,
                          .first_damage = SIZE_MAX,
                          .is_only_cut = true};
        make_trial(&t, (enum damage)(seed % DAMAGES));
        struct outcome ordinary = drive(decoder, t.file, (struct split){WHOLE, VIEWS, false});
        t.reads_as_cut = ordinary.status == VLZ_ERROR_TRUNCATED;
        buffer_free(&ordinary.data);
        for (int seeks = 0; seeks < 2; seeks++) {
            struct disk disk = {.file = t.file, .piece = below(&t, 2) * (1 + below(&t, 5000))};
            const vlz_source source = source_of(&disk, seeks);
            const size_t used = strlen(t.story);
            (void)snprintf(t.story + used, sizeof t.story - used, seeks ? ", file" : ", pipe");
            t.output.size = t.extents.size = 0;
            const vlz_status status =
                vlz_salvage(decoder, &source, &(vlz_sink){write_to_buffer, &t.output},
                            VLZ_SALVAGE_ZERO, take_extent, &t);
            expect(&t, status == VLZ_END || status >= VLZ_ERROR_FORMAT, "it stopped", status);
            check_extents(&t, &tally);
            if (seeks)
                expect_the_same_with_threads(&t, status);
            t.story[used] = '\0';
        }
        const uint64_t limit = below(&t, t.output.size + 1);
        assert_int_equal(offset_at_limit(&t, 3, limit), offset_at_limit(&t, 1, limit));
        buffer_free(&t.file);
        buffer_free(&t.data);
        buffer_free(&t.output);
        buffer_free(&t.extents);
    }
    /* The rest lie too near to more damage or to final padding, or were read as damaged data. */
    print_message("%zu of %zu intact blocks verified\n", (size_t)tally.verified,
                  (size_t)tally.checked);
    assert_true(tally.verified >= tally.checked / 3 * 2);
}

static void damaged_xz(void **state)
{
    try_seeds(*state, true, false);
}

static void damaged_xz_with_lookalikes(void **state)
{
    try_seeds(*state, true, true);
}

static void damaged_lzip(void **state)
{
    try_seeds(*state, false, false);
}

static void damaged_lzip_with_lookalikes(void **state)
{
    try_seeds(*state, false, true);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        DECODER_TEST(damaged_xz),
        DECODER_TEST(damaged_xz_with_lookalikes),
        DECODER_TEST(damaged_lzip),
        DECODER_TEST(damaged_lzip_with_lookalikes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
