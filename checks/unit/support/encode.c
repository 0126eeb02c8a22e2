#include "unit/support/encode.h"

#include "hunt/kit/craft.h"

#define PIECE 4096

struct recipe recipe_for(vlz_format format, uint32_t preset, uint32_t dictionary_size)
{
    struct recipe recipe = {.format = format, .check = VLZ_CHECK_CRC64, .flush = LZMA_FULL_FLUSH};
    assert_false(lzma_lzma_preset(&recipe.lzma, preset));
    recipe.lzma.dict_size = dictionary_size;
    return recipe;
}

/* Runs the coder over its input until it says anything but LZMA_OK. */
static lzma_ret pump(lzma_stream *stream, lzma_action action, struct buffer *out)
{
    lzma_ret result = LZMA_OK;
    while (result == LZMA_OK) {
        stream->next_out = buffer_extend(out, PIECE);
        stream->avail_out = PIECE;
        result = lzma_code(stream, action);
        out->size -= stream->avail_out;
    }
    return result;
}

static lzma_ret start_encoder(lzma_stream *stream, struct recipe recipe)
{
    lzma_options_delta delta[CHAIN_MAX];
    lzma_options_bcj branch[CHAIN_MAX];
    lzma_filter filters[CHAIN_MAX + 2];
    const size_t count = recipe.chain.count;
    for (size_t i = 0; i < count; i++) {
        const struct filter filter = recipe.chain.filters[i];
        delta[i] = (lzma_options_delta){.dist = filter.parameter};
        branch[i] = (lzma_options_bcj){.start_offset = filter.parameter};
        filters[i].id = filter.id;
        filters[i].options = filter.id == VLZ_FILTER_DELTA ? (void *)&delta[i] : &branch[i];
    }
    const bool is_lzma2 = recipe.format == VLZ_FORMAT_XZ || recipe.format == VLZ_FORMAT_RAW_LZMA2;
    filters[count] = (lzma_filter){is_lzma2 ? LZMA_FILTER_LZMA2 : LZMA_FILTER_LZMA1, &recipe.lzma};
    filters[count + 1] = (lzma_filter){LZMA_VLI_UNKNOWN, NULL};

    if (recipe.format == VLZ_FORMAT_XZ)
        return lzma_stream_encoder(stream, filters, (lzma_check)recipe.check);
    if (recipe.format == VLZ_FORMAT_LZMA)
        return lzma_alone_encoder(stream, &recipe.lzma);
    return lzma_raw_encoder(stream, filters);
}

void encode(struct buffer *file, const struct recipe *recipe, struct buffer data)
{
    lzma_stream stream = LZMA_STREAM_INIT;
    struct buffer encoded = {0};
    assert_int_equal(start_encoder(&stream, *recipe), LZMA_OK);

    size_t left = data.size;
    stream.next_in = data.bytes;
    for (; recipe->flush_every > 0 && left > recipe->flush_every; left -= recipe->flush_every) {
        stream.avail_in = recipe->flush_every;
        assert_int_equal(pump(&stream, recipe->flush, &encoded), LZMA_STREAM_END);
    }
    stream.avail_in = left;
    assert_int_equal(pump(&stream, LZMA_FINISH, &encoded), LZMA_STREAM_END);
    lzma_end(&stream);

    if (recipe->format == VLZ_FORMAT_LZIP)
        craft_member_around(file, 1, (unsigned)__builtin_ctz(recipe->lzma.dict_size), encoded,
                            data);
    else
        buffer_append(file, encoded.bytes, encoded.size);
    buffer_free(&encoded);
}

bool oracle_decode(struct buffer *data, struct buffer file)
{
    lzma_stream stream = LZMA_STREAM_INIT;
    assert_int_equal(lzma_auto_decoder(&stream, UINT64_MAX, LZMA_CONCATENATED), LZMA_OK);
    stream.next_in = file.bytes;
    stream.avail_in = file.size;
    const lzma_ret result = pump(&stream, LZMA_FINISH, data);
    lzma_end(&stream);
    return result == LZMA_STREAM_END;
}
