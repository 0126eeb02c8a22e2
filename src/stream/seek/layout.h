/* The inside of a layout, and the steps that build one. Each step that fails leaves the fault in
 * the decoder, and returns its status. */
#ifndef VLZ_STREAM_SEEK_LAYOUT_H
#define VLZ_STREAM_SEEK_LAYOUT_H

#include "stream/decoder.h"
#include "stream/seek/cursor.h"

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

/* An empty layout, or NULL. */
vlz_layout *vlz_layout_new(vlz_decoder *decoder, const vlz_source *source, vlz_format format);

/* Adds a stream. They may come first to last, or last to first. */
vlz_status vlz_layout_add(vlz_layout *layout, const vlz_stream_info *stream);

/* Puts the streams in order, lists their blocks, and works out the offsets and the sums. */
vlz_status vlz_layout_finish(vlz_layout *layout);

/* Returns VLZ_ERROR_READ instead of the fault, if a failed read is what led to it. */
vlz_status vlz_layout_fail(vlz_layout *layout, struct fault fault);

/* The index of the first block that starts at or after an offset in the input. */
uint64_t vlz_layout_find_offset(const vlz_layout *layout, uint64_t offset);

/* Makes the decoder ready to decode that block, and no more, from its offset. */
void vlz_layout_enter(const vlz_layout *layout, uint64_t index);

/* vlz_layout_read. Unless may_decode, an input that does not state its sizes is
 * VLZ_ERROR_NOT_SEEKABLE. */
vlz_status vlz_layout_survey(vlz_decoder *decoder, const vlz_source *source, bool may_decode,
                             vlz_layout **layout);

/* No CRC covers the sizes in .lz trailers. This decodes those of the members from `first` up to
 * `end` - 1 that stand out from a run of equal sizes, and fails if a trailer proves wrong. */
vlz_status vlz_layout_confirm(vlz_layout *layout, uint64_t first, uint64_t end);

#endif
