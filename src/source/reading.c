#include "source/reading.h"

#include <string.h>

bool vlz_reading_open(struct reading *r, vlz_decoder *d, const vlz_source *source,
                      struct reading_bounds bounds, size_t capacity)
{
    r->decoder = d;
    r->bounds = bounds;
    r->offset = vlz_decoder_get(d, VLZ_INFO_TOTAL_IN);
    r->total = vlz_decoder_get(d, VLZ_INFO_TOTAL_OUT);
    const bool is_open = vlz_buffer_open(&r->input, d, source, capacity);
    if (vlz_decoder_options(d)->read_to_end && !bounds.is_part)
        r->input.end = VLZ_UNKNOWN;
    return is_open;
}

/* Adds what follows to a small piece. A verdict that it meets is given again by the next call. A first
 * piece is left alone: it is mostly all that there is, and a caller may want to see the decoder in it. */
static void join(struct reading *r, vlz_input *in, vlz_action action, vlz_view *view)
{
    vlz_output out = {r->joined, sizeof r->joined, view->size};
    memcpy(out.bytes, view->bytes, view->size);
    (void)vlz_decode(r->decoder, in, &out, action);
    *view = (vlz_view){out.bytes, out.pos};
}

vlz_status vlz_reading_decode(struct reading *r, uint64_t stop, vlz_view *view)
{
    const vlz_view held = vlz_buffer_held(&r->input, r->offset);
    vlz_input in = {held.bytes, (size_t)smaller(held.size, stop - r->offset), 0};
    const bool last = stop > r->offset + held.size && !r->bounds.is_part &&
                      vlz_buffer_is_last(&r->input, r->offset, held);
    const vlz_action action = last ? VLZ_FINISH : VLZ_RUN;
    const vlz_status status = vlz_decode_view(r->decoder, &in, view, action);
    const uint64_t total = vlz_decoder_get(r->decoder, VLZ_INFO_TOTAL_OUT);
    if (view->size > 0 && total >= r->bounds.decoded_end)
        vlz_decoder_end_after_block(r->decoder);
    else if (r->total > 0 && view->size > 0 && view->size < sizeof r->joined / 2 &&
             total + sizeof r->joined < r->bounds.decoded_end)
        join(r, &in, action, view);
    r->offset += in.pos;
    return status;
}

vlz_status vlz_reading_fill(struct reading *r)
{
    struct source_buffer *input = &r->input;
    if (r->bounds.is_part && vlz_buffer_is_last(input, r->offset, (vlz_view){NULL, 0}))
        return VLZ_END;
    const bool is_lost = vlz_buffer_fill(input, r->offset, 1).size == 0 && input->failed;
    return is_lost ? VLZ_ERROR_READ : VLZ_OK;
}

vlz_status vlz_reading_write(struct reading *r, const vlz_sink *sink, vlz_view view)
{
    if (sink->write(sink->opaque, view.bytes, view.size) != 0)
        return VLZ_ERROR_WRITE;
    r->total += view.size;
    return VLZ_OK;
}

vlz_status vlz_reading_close(struct reading *r, vlz_status status, uint64_t offset)
{
    vlz_buffer_close(&r->input);
    if (status == VLZ_END)
        return status;
    if (vlz_decoder_error(r->decoder)->status != status)
        vlz_decoder_stop(r->decoder, fault_at(status, offset));
    vlz_error error = *vlz_decoder_error(r->decoder);
    error.written = r->total;
    return vlz_decoder_report(r->decoder, error);
}

vlz_status vlz_decode_plainly(vlz_decoder *d, const vlz_source *source,
                              struct reading_bounds bounds, size_t capacity, const vlz_sink *sink)
{
    struct reading r;
    vlz_view view;
    vlz_status status =
        vlz_reading_open(&r, d, source, bounds, capacity) ? VLZ_OK : VLZ_ERROR_NO_MEMORY;
    while (status == VLZ_OK && (status = vlz_reading_decode(&r, VLZ_UNLIMITED, &view)) == VLZ_OK) {
        r.input.kept = r.offset;
        status = view.size > 0 ? vlz_reading_write(&r, sink, view) : vlz_reading_fill(&r);
    }
    return vlz_reading_close(&r, status, r.offset);
}
