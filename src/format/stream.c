#include "format/stream.h"

#include "format/lzip.h"
#include "format/xz.h"

/* An .lzma stream is its header and its payload, and a raw one only that. So neither has a stage that
 * reads. */
void vlz_stream_start(struct stream *s, vlz_format format)
{
    s->format = format;
    s->start = FIELD_START(s);
    s->stage = STREAM_HEADER;
    if (format == VLZ_FORMAT_XZ)
        s->wanted = XZ_HEADER_SIZE;
    else if (format == VLZ_FORMAT_LZIP)
        s->wanted = LZIP_VERSION_AT + 1;
    else
        stream_take_header(s, vlz_lzma_header_parse(s->field));
}

size_t vlz_stream_read(struct stream *s, const uint8_t *bytes, size_t at, size_t end)
{
    const size_t count = stream_gather(s, bytes, at, end);
    //@ assert model: stream_gathered: only_gathered{Pre, Here}(s);
    if (s->held == s->wanted && s->format == VLZ_FORMAT_XZ)
        vlz_xz_read(s);
    else if (s->held == s->wanted)
        vlz_lzip_read(s);
    return count;
}

void vlz_stream_end_payload(struct stream *s, struct payload_end end, const uint8_t *computed)
{
    s->offset += end.compressed;
    s->record.unpadded_size += end.compressed;
    s->record.decoded_size = end.decoded;
    s->verifies = computed != NULL;
    if (computed != NULL)
        bytes_copy(s->computed, 0, computed, 0, DIGEST_SIZE_MAX);
    if (s->format == VLZ_FORMAT_XZ)
        vlz_xz_end_payload(s);
    else if (s->format == VLZ_FORMAT_LZIP)
        vlz_lzip_end_payload(s, end.is_sync_flush);
    else
        stream_stop(s, fault_at(VLZ_END, 0), s->offset);
}
