#include "decoder/container_state.h"

void vlz_container_enter_stream(struct container *c, vlz_format format)
{
    struct stream *s = &c->stream;
    if (format != VLZ_FORMAT_LZMA) {
        c->streams++;
    } else if (s->held == LZMA_SIGN_SIZE) {
        bytes_copy(c->lead, 0, s->field, LZMA_HEADER_SIZE, LZMA_LEAD_SIZE);
        c->lead_size = LZMA_LEAD_SIZE;
        s->held = LZMA_HEADER_SIZE;
        s->offset -= LZMA_LEAD_SIZE;
    }
    vlz_stream_start(s, format);
    c->stage = s->stage == STREAM_ENDED ? AT_VERDICT : IN_STREAM;
}
