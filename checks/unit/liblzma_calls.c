/* libvlz-lzma on what liblzma's encoders make, and on the calls that vlzhunt's cases cannot express. */
#include <stdlib.h>
#include <string.h>

#include "hunt/kit/craft.h"
#include "liblzma/calls.h"
#include "unit/support/drive.h"
#include "unit/support/encode.h"

#define END_OF_CHAIN                                                                               \
    {                                                                                              \
        LZMA_VLI_UNKNOWN, NULL                                                                     \
    }
#define DICTIONARY_SIZE 100000

static const struct buffer hello = {(uint8_t *)"hello", 5, 0};

static lzma_options_lzma options_for(uint32_t dictionary_size)
{
    lzma_options_lzma options;
    assert_false(lzma_lzma_preset(&options, 1));
    options.dict_size = dictionary_size;
    return options;
}

static struct buffer encoded_raw(const lzma_filter *chain, struct buffer data)
{
    struct buffer file = {0};
    size_t size = 0;
    buffer_extend(&file, 2 * data.size + 100);
    assert_int_equal(
        lzma_raw_buffer_encode(chain, NULL, data.bytes, data.size, file.bytes, &size, file.size),
        LZMA_OK);
    file.size = size;
    return file;
}

static lzma_ret decode_raw(const lzma_filter *chain, struct buffer file, struct buffer data)
{
    struct buffer out = {0};
    size_t in_pos = 0;
    size_t out_pos = 0;
    buffer_extend(&out, data.size);
    const lzma_ret ret = vlz_compat_raw_buffer_decode(chain, NULL, file.bytes, &in_pos, file.size,
                                                      out.bytes, &out_pos, out.size);
    assert_int_equal(in_pos, ret == LZMA_OK ? file.size : 0);
    assert_int_equal(out_pos, ret == LZMA_OK ? data.size : 0);
    if (ret == LZMA_OK)
        assert_buffers_equal(out, data);
    buffer_free(&out);
    return ret;
}

static void decode_with_libvlz(const lzma_filter *filter, struct buffer file, struct buffer data)
{
    const lzma_options_lzma *options = filter->options;
    vlz_decoder *decoder = vlz_decoder_new(NULL);
    set_option(decoder, VLZ_OPTION_FORMAT,
               filter->id == LZMA_FILTER_LZMA2 ? VLZ_FORMAT_RAW_LZMA2 : VLZ_FORMAT_RAW_LZMA1);
    set_option(decoder, VLZ_OPTION_DICTIONARY_SIZE, options->dict_size);
    set_option(decoder, VLZ_OPTION_DECODED_SIZE, data.size);
    assert_status(vlz_decoder_preset(decoder, options->preset_dict, options->preset_dict_size),
                  VLZ_OK);
    struct buffer out = {0};
    vlz_output output = {buffer_extend(&out, data.size), data.size, 0};
    assert_status(vlz_decode(decoder, &(vlz_input){file.bytes, file.size, 0}, &output, VLZ_FINISH),
                  VLZ_END);
    assert_buffers_equal(out, data);
    buffer_free(&out);
    vlz_decoder_free(decoder);
}

static void a_preset_dictionary_of_any_size_is_the_history(void **state)
{
    (void)state;
    static const uint32_t sizes[] = {1001, 4096, 70003, DICTIONARY_SIZE, 3 * DICTIONARY_SIZE + 5};
    static const lzma_vli ids[] = {LZMA_FILTER_LZMA1, LZMA_FILTER_LZMA2};
    for (size_t i = 0; i < COUNT_OF(sizes) * COUNT_OF(ids); i++) {
        const uint32_t size = sizes[i / 2];
        struct buffer preset = sample_data(i, size);
        /* It is shorter than the distance of its first match. */
        const struct buffer data = {preset.bytes + (size > 90000 ? size - 90000 : 0), 1000, 0};
        lzma_options_lzma options = options_for(DICTIONARY_SIZE);
        options.preset_dict = preset.bytes;
        options.preset_dict_size = size;
        const lzma_filter chain[] = {{ids[i % 2], &options}, END_OF_CHAIN};
        struct buffer file = encoded_raw(chain, data);
        assert_int_equal(decode_raw(chain, file, data), LZMA_OK);
        decode_with_libvlz(chain, file, data);
        options.preset_dict = NULL;
        assert_int_equal(decode_raw(chain, file, data), LZMA_DATA_ERROR);
        buffer_free(&file);
        buffer_free(&preset);
    }
}

static void lzma1ext_takes_an_end_marker_only_where_it_is_allowed(void **state)
{
    (void)state;
    struct buffer data = sample_data(1, 5000);
    for (unsigned choice = 0; choice < 4; choice++) {
        lzma_options_lzma options = options_for(DICTIONARY_SIZE);
        const lzma_filter chain[] = {
            {LZMA_FILTER_X86, NULL}, {LZMA_FILTER_LZMA1EXT, &options}, END_OF_CHAIN};
        options.ext_flags = choice % 2;
        lzma_set_ext_size(options, data.size);
        struct buffer file = encoded_raw(chain, data);
        options.ext_flags = choice / 2;
        assert_int_equal(decode_raw(chain, file, data), choice == 1 ? LZMA_DATA_ERROR : LZMA_OK);
        buffer_free(&file);
    }
    buffer_free(&data);
}

static void microlzma_gives_the_size_that_is_asked_for(void **state)
{
    (void)state;
    struct buffer data = sample_data(2, 50000);
    uint8_t packed[4096];
    const lzma_options_lzma options = options_for(DICTIONARY_SIZE);
    lzma_stream encoder = {.next_in = data.bytes,
                           .avail_in = data.size,
                           .next_out = packed,
                           .avail_out = sizeof packed};
    assert_int_equal(lzma_microlzma_encoder(&encoder, &options), LZMA_OK);
    assert_int_equal(lzma_code(&encoder, LZMA_FINISH), LZMA_STREAM_END);
    const size_t size = encoder.total_out;
    const size_t whole = encoder.total_in;
    lzma_end(&encoder);

    const struct {
        size_t decoded;
        bool is_exact;
        lzma_ret ret;
    } table[] = {{whole, true, LZMA_STREAM_END},
                 {whole, false, LZMA_STREAM_END},
                 {whole / 2, false, LZMA_STREAM_END},
                 {whole / 2, true, LZMA_DATA_ERROR}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        struct buffer out = {0};
        lzma_stream s = {.next_in = packed,
                         .avail_in = sizeof packed,
                         .next_out = buffer_extend(&out, data.size),
                         .avail_out = data.size};
        assert_int_equal(vlz_compat_microlzma_decoder(&s, size, table[i].decoded, table[i].is_exact,
                                                      DICTIONARY_SIZE),
                         LZMA_OK);
        assert_int_equal(vlz_compat_code(&s, LZMA_RUN), table[i].ret);
        assert_int_equal(s.total_out, table[i].decoded);
        assert_memory_equal(out.bytes, data.bytes, table[i].decoded);
        vlz_compat_end(&s);
        buffer_free(&out);
    }
    buffer_free(&data);
}

static lzma_ret decode_stream(struct buffer file, size_t size, size_t room)
{
    struct buffer out = {0};
    const lzma_ret ret =
        vlz_compat_stream_buffer_decode(&(uint64_t){UINT64_MAX}, 0, NULL, file.bytes, &(size_t){0},
                                        size, buffer_extend(&out, room + 1), &(size_t){0}, room);
    buffer_free(&out);
    return ret;
}

/* A caller grows its buffer for as long as it gets LZMA_BUF_ERROR. */
static void a_whole_buffer_lacks_room_only_if_more_would_help(void **state)
{
    (void)state;
    struct buffer data = sample_data(4, 600);
    struct buffer file = {0};
    const struct recipe recipe = recipe_for(VLZ_FORMAT_XZ, 0, 4096);
    encode(&file, &recipe, data);
    for (size_t size = 0; size < file.size; size++)
        assert_int_equal(decode_stream(file, size, data.size), LZMA_DATA_ERROR);
    for (size_t room = 0; room < data.size; room++)
        assert_int_equal(decode_stream(file, file.size, room), LZMA_BUF_ERROR);
    assert_int_equal(decode_stream(file, file.size, data.size), LZMA_OK);
    buffer_free(&file);
    buffer_free(&data);
}

/* It is given a piece only when it has used the last, and ends when a call does nothing. */
static lzma_stream decode_in_pieces(struct buffer file, size_t piece, struct buffer data,
                                    bool is_ours)
{
    struct buffer out = {0};
    lzma_stream s = {file.bytes, .next_out = buffer_extend(&out, data.size + piece)};
    lzma_ret ret = (is_ours ? vlz_compat_stream_decoder : lzma_stream_decoder)(&s, UINT64_MAX, 0);
    while (ret == LZMA_OK) {
        const size_t left = file.size - (size_t)s.total_in;
        s.avail_in = s.avail_in > 0 ? s.avail_in : left < piece ? left : piece;
        s.avail_out = piece;
        ret = (is_ours ? vlz_compat_code : lzma_code)(&s, LZMA_RUN);
    }
    assert_memory_equal(out.bytes, data.bytes, s.total_out);
    (is_ours ? vlz_compat_end : lzma_end)(&s);
    buffer_free(&out);
    return s;
}

static void small_pieces_give_all_their_output_and_no_byte_past_the_stream_is_taken(void **state)
{
    (void)state;
    struct buffer data = sample_data(4, 20000);
    struct buffer file = {0};
    const struct recipe recipe = recipe_for(VLZ_FORMAT_XZ, 0, 4096);
    encode(&file, &recipe, data);
    const size_t sizes[] = {file.size + 600, file.size / 2, file.size - 30};
    buffer_append(&file, data.bytes, 600);
    for (size_t i = 0; i < 8 * COUNT_OF(sizes); i++) {
        const struct buffer part = {file.bytes, sizes[i / 8], 0};
        const size_t piece = ((size_t)3 << i % 8) - 2;
        const lzma_stream ours = decode_in_pieces(part, piece, data, true);
        const lzma_stream theirs = decode_in_pieces(part, piece, data, false);
        assert_int_equal(ours.total_in, theirs.total_in);
        assert_int_equal(ours.total_out, theirs.total_out);
    }
    buffer_free(&file);
    buffer_free(&data);
}

/* Nothing follows a block with no check, so a caller may take the end of its input for the end. */
static void a_block_is_not_decoded_ahead(void **state)
{
    (void)state;
    struct buffer data = sample_data(4, 3000);
    lzma_options_lzma options = options_for(4096);
    lzma_filter chain[] = {{LZMA_FILTER_LZMA2, &options}, {LZMA_VLI_UNKNOWN, NULL}};
    struct buffer file = encoded_raw(chain, data);
    lzma_block block = {.header_size = 8,
                        .compressed_size = LZMA_VLI_UNKNOWN,
                        .uncompressed_size = LZMA_VLI_UNKNOWN,
                        .filters = chain};
    uint8_t out[100];
    lzma_stream s = {file.bytes, file.size, .next_out = out, .avail_out = sizeof out};
    assert_int_equal(vlz_compat_block_decoder(&s, &block), LZMA_OK);
    assert_int_equal(vlz_compat_code(&s, LZMA_RUN), LZMA_OK);
    assert_true(s.avail_in > file.size / 2);
    vlz_compat_end(&s);
    buffer_free(&file);
    buffer_free(&data);
}

/* Both refuse, alike, and neither leaves anything in the stream. */
#define ASSERT_REFUSED_ALIKE(name, ...)                                                            \
    do {                                                                                           \
        lzma_stream ours = LZMA_STREAM_INIT;                                                       \
        lzma_stream theirs = LZMA_STREAM_INIT;                                                     \
        assert_int_equal(vlz_compat_alone_decoder(&ours, 1), LZMA_OK);                             \
        const lzma_ret expected = lzma_##name(&theirs, __VA_ARGS__);                               \
        assert_int_not_equal(expected, LZMA_OK);                                                   \
        assert_int_equal(vlz_compat_##name(&ours, __VA_ARGS__), expected);                         \
        assert_null(ours.internal);                                                                \
    } while (0)

static void a_bad_chain_is_refused_as_by_liblzma(void **state)
{
    (void)state;
    lzma_options_lzma good = options_for(DICTIONARY_SIZE);
    lzma_options_lzma wide = {.lc = 4, .lp = 1};
    lzma_options_lzma flagged = {.ext_flags = 2};
    const lzma_filter lzma2 = {LZMA_FILTER_LZMA2, &good};
    const lzma_filter x86 = {LZMA_FILTER_X86, NULL};
    const lzma_filter chains[][6] = {
        {END_OF_CHAIN},
        {x86, END_OF_CHAIN},
        {lzma2, x86, END_OF_CHAIN},
        {lzma2, lzma2, END_OF_CHAIN},
        {x86, x86, x86, x86, lzma2, END_OF_CHAIN},
        {{0x99, NULL}, lzma2, END_OF_CHAIN},
        {{(1ULL << 32) + LZMA_FILTER_X86, NULL}, lzma2, END_OF_CHAIN},
        {{LZMA_FILTER_LZMA1, &wide}, END_OF_CHAIN},
        {{LZMA_FILTER_LZMA1EXT, &flagged}, END_OF_CHAIN},
        {{LZMA_FILTER_DELTA, NULL}, lzma2, END_OF_CHAIN},
        {{LZMA_FILTER_DELTA, &(lzma_options_delta){.dist = 257}}, lzma2, END_OF_CHAIN},
        {{LZMA_FILTER_DELTA, &(lzma_options_delta){.type = 1, .dist = 1}}, lzma2, END_OF_CHAIN},
        {{LZMA_FILTER_ARM, &(lzma_options_bcj){2}}, lzma2, END_OF_CHAIN},
    };
    for (size_t i = 0; i < COUNT_OF(chains); i++)
        ASSERT_REFUSED_ALIKE(raw_decoder, chains[i]);
    ASSERT_REFUSED_ALIKE(raw_decoder, NULL);
}

static void a_bad_block_flag_or_count_is_refused_as_by_liblzma(void **state)
{
    (void)state;
    lzma_options_lzma options = options_for(DICTIONARY_SIZE);
    lzma_filter chain[] = {{LZMA_FILTER_LZMA2, &options}, END_OF_CHAIN};
    lzma_block blocks[] = {
        {.version = 2, .header_size = 8, .compressed_size = 1, .filters = chain},
        {.header_size = 4, .compressed_size = 1, .filters = chain},
        {.header_size = 10, .compressed_size = 1, .filters = chain},
        {.header_size = 1028, .compressed_size = 1, .filters = chain},
        {.header_size = 8, .compressed_size = 1, .filters = chain, .check = 16},
        {.header_size = 8, .compressed_size = 0, .filters = chain},
        {.header_size = 8, .compressed_size = LZMA_VLI_MAX - 10, .filters = chain},
        {.header_size = 8,
         .compressed_size = 1,
         .filters = chain,
         .uncompressed_size = LZMA_VLI_MAX + 1},
        {.header_size = 8, .compressed_size = 1},
    };
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        ASSERT_REFUSED_ALIKE(block_decoder, &blocks[i]);
    ASSERT_REFUSED_ALIKE(block_decoder, NULL);
    ASSERT_REFUSED_ALIKE(stream_decoder, 1, 0x40);
    ASSERT_REFUSED_ALIKE(auto_decoder, 1, 0x40);
    ASSERT_REFUSED_ALIKE(lzip_decoder, 1, 0x40);
    ASSERT_REFUSED_ALIKE(stream_decoder_mt, &(lzma_mt){.threads = 0});
    ASSERT_REFUSED_ALIKE(stream_decoder_mt, &(lzma_mt){.threads = 16385});
    ASSERT_REFUSED_ALIKE(microlzma_decoder, 1, LZMA_VLI_MAX + 1, true, 4096);
}

static size_t live_blocks;

static void *count_allocation(void *opaque, size_t count, size_t size)
{
    ++*(size_t *)opaque;
    live_blocks++;
    return malloc(count * size);
}

static void count_release(void *opaque, void *memory)
{
    ++*(size_t *)opaque;
    live_blocks--;
    free(memory);
}

static void an_allocator_may_lack_a_function_and_may_be_replaced(void **state)
{
    (void)state;
    struct buffer file = {0};
    craft_stream(&file, (struct block_plan){0}, hello, 1);
    size_t calls[3] = {0};
    uint8_t out[5];
    lzma_stream s = {file.bytes, file.size, .next_out = out, .avail_out = sizeof out,
                     .allocator = &(lzma_allocator){count_allocation, NULL, &calls[0]}};
    assert_int_equal(vlz_compat_stream_decoder(&s, UINT64_MAX, 0), LZMA_OK);
    s.allocator = &(lzma_allocator){count_allocation, NULL, &calls[1]};
    assert_int_equal(vlz_compat_code(&s, LZMA_RUN), LZMA_STREAM_END);
    s.allocator = &(lzma_allocator){NULL, count_release, &calls[2]};
    vlz_compat_end(&s);
    assert_true(calls[0] > 0 && calls[1] > 0);
    assert_int_equal(calls[2], calls[0] + calls[1]);
    assert_int_equal(live_blocks, 0);
    buffer_free(&file);
}

/* It fails rather than hold more than its cap. */
struct arena {
    size_t held;
    size_t cap;
};

static void *allocate_capped(void *opaque, size_t count, size_t size)
{
    struct arena *arena = opaque;
    max_align_t *block =
        count * size <= arena->cap - arena->held ? malloc(sizeof *block + size) : NULL;
    if (block == NULL)
        return NULL;
    memcpy(block, &size, sizeof size);
    arena->held += size;
    return block + 1;
}

static void release_capped(void *opaque, void *memory)
{
    size_t size;
    max_align_t *block = (max_align_t *)memory - 1;
    memcpy(&size, block, sizeof size);
    ((struct arena *)opaque)->held -= size;
    free(block);
}

static void an_allocator_that_holds_the_largest_dictionary_is_enough(void **state)
{
    (void)state;
    struct buffer data = sample_data(3, 900000);
    struct buffer file = {0};
    /* Blocks for threads, and then dictionaries of 768 KiB and 3 MiB. */
    craft_stream(&file, (struct block_plan){.has_sizes = true}, data, 2);
    craft_stream(&file, (struct block_plan){.dictionary_code = 15}, data, 1);
    craft_stream(&file, (struct block_plan){.dictionary_code = 19}, data, 1);
    for (uint32_t threads = 1; threads <= 2; threads++) {
        struct arena arena = {0, (3 << 20) + 120000};
        struct buffer out = {0};
        lzma_stream s = {file.bytes, file.size, .next_out = buffer_extend(&out, 4 * data.size),
                         .avail_out = 4 * data.size,
                         .allocator = &(lzma_allocator){allocate_capped, release_capped, &arena}};
        const lzma_mt options = {LZMA_CONCATENATED, threads, .memlimit_threading = UINT64_MAX,
                                 .memlimit_stop = UINT64_MAX};
        vlz_compat_set_threshold(0);
        assert_int_equal(vlz_compat_stream_decoder_mt(&s, &options), LZMA_OK);
        vlz_compat_set_threshold(VLZ_UNKNOWN);
        assert_int_equal(vlz_compat_code(&s, LZMA_FINISH), LZMA_STREAM_END);

        /* A lower limit for the next stream holds too. */
        assert_int_equal(vlz_compat_stream_decoder(&s, 1 << 20, 0), LZMA_OK);
        assert_true(arena.held < 1 << 20);
        vlz_compat_end(&s);
        assert_int_equal(arena.held, 0);
        buffer_free(&out);
    }
    buffer_free(&file);
    buffer_free(&data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_preset_dictionary_of_any_size_is_the_history),
        cmocka_unit_test(lzma1ext_takes_an_end_marker_only_where_it_is_allowed),
        cmocka_unit_test(microlzma_gives_the_size_that_is_asked_for),
        cmocka_unit_test(a_whole_buffer_lacks_room_only_if_more_would_help),
        cmocka_unit_test(small_pieces_give_all_their_output_and_no_byte_past_the_stream_is_taken),
        cmocka_unit_test(a_block_is_not_decoded_ahead),
        cmocka_unit_test(a_bad_chain_is_refused_as_by_liblzma),
        cmocka_unit_test(a_bad_block_flag_or_count_is_refused_as_by_liblzma),
        cmocka_unit_test(an_allocator_may_lack_a_function_and_may_be_replaced),
        cmocka_unit_test(an_allocator_that_holds_the_largest_dictionary_is_enough),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
