/* Reads one block's header and stored check. */
#include <string.h>

#include "format/locate.h"
#include "seek/layout.h"

static void describe_payload(vlz_block_details *details, const struct payload *payload)
{
    details->dictionary_size = payload->dictionary_size;
    details->memory = vlz_decoder_memory_needed(*payload);
    details->states_data_size = payload->compressed_size != VLZ_UNKNOWN;
    details->states_decoded_size = payload->decoded_size != VLZ_UNKNOWN;
    if (!payload->is_lzma2) {
        details->lc = payload->properties.lc;
        details->lp = payload->properties.lp;
        details->pb = payload->properties.pb;
    }
    details->filter_count = payload->chain.count;
    for (size_t i = 0; i < payload->chain.count; i++) {
        details->filters[i] = (vlz_filter)payload->chain.filters[i].id;
        details->filter_parameters[i] = payload->chain.filters[i].parameter;
    }
}

/* Parses the header, and notes its size and that of all that follows the data. */
static struct header read_header(vlz_layout *layout, const vlz_block_info *block,
                                 size_t *trailer_size)
{
    vlz_block_details *details = &layout->details;
    const vlz_view view = vlz_cursor_view(&layout->cursor, block->offset, XZ_BLOCK_HEADER_MAX);
    const uint32_t check = layout->streams[block->stream].check;
    details->check_size = vlz_check_size(check);
    *trailer_size = details->check_size;
    if (layout->info.format == VLZ_FORMAT_LZMA) {
        details->header_size = LZMA_HEADER_SIZE;
        return vlz_lzma_header_parse(view.bytes);
    }
    if (layout->info.format == VLZ_FORMAT_LZIP) {
        details->header_size = LZIP_HEADER_SIZE;
        *trailer_size = vlz_lzip_trailer_size(view.bytes);
        return vlz_lzip_header_parse(view.bytes);
    }
    details->header_size = (uint32_t)xz_block_header_size(view.bytes);
    if (details->header_size == 0 || details->header_size > block->unpadded_size)
        return (struct header){.fault = fault_at(VLZ_ERROR_INDEX_MISMATCH, 0)};
    return vlz_xz_block_parse(view.bytes, details->header_size, check);
}

static struct fault read_details(vlz_layout *layout, const vlz_block_info *block)
{
    vlz_block_details *details = &layout->details;
    *details = (vlz_block_details){0};
    size_t trailer_size = 0;
    const struct header header = read_header(layout, block, &trailer_size);
    if (header.fault.status != VLZ_OK)
        return header.fault;
    const uint64_t overhead = details->header_size + trailer_size;
    const struct fault fault =
        vlz_locate_compare((struct index_record){block->unpadded_size, block->decoded_size},
                           overhead, header.payload.compressed_size, header.payload.decoded_size);
    if (fault.status != VLZ_OK)
        return fault;
    describe_payload(details, &header.payload);
    details->data_size = block->unpadded_size - overhead;
    const uint64_t check_offset = block->offset + block->size - trailer_size;
    memcpy(details->check_value,
           vlz_cursor_ahead(&layout->cursor, check_offset, details->check_size),
           details->check_size);
    return fault_none();
}

vlz_status vlz_layout_read_details(vlz_layout *layout, uint64_t index,
                                   const vlz_block_details **details)
{
    if (layout == NULL || details == NULL)
        return VLZ_ERROR_ARGUMENT;
    *details = NULL;
    if (layout->cursor.failed) {
        const vlz_source source = layout->cursor.source;
        vlz_cursor_init(&layout->cursor, &source);
    }
    const vlz_block_info *block = vlz_layout_block(layout, index);
    if (block == NULL)
        return vlz_layout_fail(layout, fault_at(VLZ_ERROR_ARGUMENT, 0));
    struct fault fault = read_details(layout, block);
    if (fault.status == VLZ_OK && !layout->cursor.failed) {
        *details = &layout->details;
        return VLZ_OK;
    }
    fault.offset += block->offset;
    const vlz_status status = vlz_layout_fail(layout, fault);
    if (layout->info.format != VLZ_FORMAT_XZ)
        return status;
    vlz_error error = *vlz_decoder_error(layout->decoder);
    error.stream = block->stream + 1;
    error.block = index - layout->streams[block->stream].first_block + 1;
    return vlz_decoder_report(layout->decoder, error);
}
