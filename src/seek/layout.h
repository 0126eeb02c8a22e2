/* The inside of a layout, and the steps that build one. Each step that fails leaves the fault in
 * the decoder, and returns its status. */
#ifndef VLZ_SEEK_LAYOUT_H
#define VLZ_SEEK_LAYOUT_H

#include "decoder/internal.h"
#include "seek/cursor.h"

struct vlz_layout {
    vlz_decoder *decoder;
    vlz_layout_info info;
    vlz_stream_info *streams;
    size_t stream_room;
    vlz_block_info *blocks;
    size_t block_room;
    bool is_measured; /* Its sizes come from decoding, not from claims. */
    vlz_block_details details;
    struct cursor cursor;
};

/* Memory that counts against the limit; or NULL, after making the want of it the decoder's error. */
void *vlz_layout_allocate(vlz_decoder *decoder, uint64_t size);

/* An empty layout, or NULL. */
vlz_layout *vlz_layout_new(vlz_decoder *decoder, const vlz_source *source, vlz_format format);

/* Adds a stream. They may come first to last, or last to first. */
vlz_status vlz_layout_add(vlz_layout *layout, const vlz_stream_info *stream);

/* Puts the streams in order, works out the offsets and the sums, and may list their blocks. */
vlz_status vlz_layout_finish(vlz_layout *layout, bool lists_blocks);

/* Returns VLZ_ERROR_READ instead of the fault, if a failed read is what led to it. */
vlz_status vlz_layout_fail(vlz_layout *layout, struct fault fault);

/* Makes the decoder ready to decode that block, and no more, from its offset. */
void vlz_layout_enter(const vlz_layout *layout, uint64_t index);

#endif
