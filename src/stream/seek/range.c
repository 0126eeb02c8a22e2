/* Decodes a range: through the index where there is one, and otherwise by dropping what precedes. */
#include "stream/seek/borrow.h"
#include "stream/seek/excerpt.h"
#include "stream/seek/reel.h"

struct range {
    struct outlet outlet;
    vlz_sink sink; /* Takes decoded bytes, and passes on those that are in the range. */
    uint64_t start;
    uint64_t length;
    uint64_t position; /* Of the next decoded byte. */
    bool is_clipped;
};

static uint64_t end_of(const struct range *range)
{
    return range->start + smaller(range->length, VLZ_UNLIMITED - range->start);
}

static int write_within(void *opaque, const uint8_t *bytes, size_t size)
{
    struct range *range = opaque;
    const size_t from = (size_t)smaller(size, excess(range->start, range->position));
    const size_t to = (size_t)smaller(size, excess(end_of(range), range->position));
    range->position += size;
    return vlz_outlet_write(&range->outlet, bytes + from, to - from) ? 0 : -1;
}

static void note_size(struct range *range, uint64_t size)
{
    range->is_clipped |= (range->length == VLZ_UNLIMITED ? range->start : end_of(range)) > size;
}

static vlz_status skip_on_reel(struct range *range, struct reel *reel)
{
    struct container *container = &reel->decoder->container;
    for (uint64_t offset = 0;;) {
        vlz_view view;
        const vlz_status status = vlz_reel_decode(reel, &offset, &view);
        if (status != VLZ_OK)
            return status;
        if (write_within(range, view.bytes, view.size) != 0)
            return VLZ_ERROR_WRITE;
        /* The container is still in the block that these bytes came from: let that be the last. */
        if (range->position >= end_of(range) && container->format == VLZ_FORMAT_XZ)
            container->extent = EXTENT_BLOCK;
        if (range->position >= end_of(range) && container->format == VLZ_FORMAT_LZIP)
            container->extent = EXTENT_STREAM;
    }
}

static vlz_status decode_by_skipping(struct range *range, const vlz_source *source)
{
    vlz_decoder *decoder = range->outlet.decoder;
    vlz_status status = VLZ_OK;
    if (range->length == VLZ_UNLIMITED) {
        status = vlz_decode_source(decoder, source, &range->sink);
    } else {
        struct reel reel;
        vlz_decoder_reset(decoder);
        status = vlz_reel_open(&reel, decoder, source, 0);
        if (status == VLZ_OK)
            status = skip_on_reel(range, &reel);
        vlz_reel_close(&reel);
    }
    if (status == VLZ_END)
        note_size(range, range->position);
    return status;
}

static vlz_status decode_by_layout(struct range *range, vlz_layout *layout, bool is_from_end)
{
    const vlz_layout_info *info = &layout->info;
    const uint64_t end = smaller(end_of(range), info->decoded_size);
    const uint64_t first = vlz_layout_find(layout, range->start);
    const uint64_t after = range->start < end ? vlz_layout_find(layout, end - 1) + 1 : first;
    const vlz_status status = is_from_end ? vlz_layout_confirm(layout, after, info->block_count)
                                          : vlz_layout_confirm(layout, 0, first);
    if (status != VLZ_OK)
        return status;
    note_size(range, info->decoded_size);
    if (first < after)
        range->position = layout->blocks[first].decoded_offset;
    return vlz_excerpt_decode(layout, first, after, &range->sink);
}

static int count_bytes(void *opaque, const uint8_t *bytes, size_t size)
{
    (void)bytes;
    *(uint64_t *)opaque += size;
    return 0;
}

/* For data that no layout describes: a raw stream, or the first stream alone. */
static vlz_status measure(vlz_decoder *decoder, const vlz_source *source, uint64_t *size)
{
    if (source->read_at == NULL)
        return vlz_borrow_fail(decoder, fault_at(VLZ_ERROR_NOT_SEEKABLE, 0));
    const vlz_status status = vlz_decode_source(decoder, source, &(vlz_sink){count_bytes, size});
    return status == VLZ_END ? VLZ_OK : status;
}

static vlz_status decode_range(struct range *range, const vlz_source *source, int64_t start)
{
    vlz_decoder *decoder = range->outlet.decoder;
    const struct decoder_options *options = &decoder->options;
    const bool is_from_end = start < 0;
    vlz_layout *layout = NULL;
    uint64_t size = 0;
    vlz_status status = VLZ_OK;
    if (!options->single_stream && options->format < VLZ_FORMAT_RAW_LZMA1)
        status = vlz_layout_survey(decoder, source, is_from_end, &layout);
    else if (is_from_end)
        status = measure(decoder, source, &size);
    if (status != VLZ_OK && (is_from_end || status == VLZ_ERROR_READ))
        return status;

    range->start = (uint64_t)start;
    if (is_from_end) {
        const uint64_t back = 0 - (uint64_t)start;
        size = layout != NULL ? layout->info.decoded_size : size;
        range->start = excess(size, back);
        range->is_clipped = back > size;
    }
    /* Nothing but decoding vouches for the size in an .lzma header. */
    if (layout == NULL || layout->info.format == VLZ_FORMAT_LZMA) {
        vlz_layout_free(layout);
        return decode_by_skipping(range, source);
    }
    status = decode_by_layout(range, layout, is_from_end);
    vlz_layout_free(layout);
    return status;
}

vlz_status vlz_decode_range(vlz_decoder *decoder, const vlz_source *source, int64_t start,
                            uint64_t length, const vlz_sink *sink, int *clipped)
{
    struct range range = {.sink = {write_within, &range}, .length = length};
    vlz_status status = VLZ_ERROR_ARGUMENT;
    if (vlz_outlet_open(&range.outlet, decoder, source, sink))
        status = vlz_outlet_close(&range.outlet, decode_range(&range, source, start));
    if (clipped != NULL)
        *clipped = range.is_clipped;
    return status;
}
