#include "decoder/detection.h"

#include "format/field.h"

/* 'L' is a property byte of .lzma too, and so is any other that starts no magic. */
/*@ requires whole: container_usable(c) && c->stage == AT_MAGIC && has_field(&c->stream, STREAM_HEADER) &&
      c->stream.held > 0;
    terminates \true; assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: Containers: InputBytes: FirstStream: matched: container_stays{Pre, Post}(c);
*/
static void read_magic(struct container *c)
{
    struct stream *s = &c->stream;
    const vlz_format named = s->format;
    const vlz_format format = named != VLZ_FORMAT_AUTO         ? named
                              : s->field[0] == vlz_xz_magic(0) ? VLZ_FORMAT_XZ
                                                               : VLZ_FORMAT_LZIP;
    const bool matches = named != VLZ_FORMAT_LZMA && container_has_magic_byte(c, format);
    if (matches && s->held < (format == VLZ_FORMAT_XZ ? XZ_MAGIC_SIZE : LZIP_MAGIC_SIZE)) {
        s->wanted = s->held + 1;
    } else if (matches) {
        vlz_container_enter_stream(c, format);
    } else if (named == VLZ_FORMAT_LZMA || (named == VLZ_FORMAT_AUTO && format != VLZ_FORMAT_XZ)) {
        c->stage = AT_LZMA_HEADER;
        s->wanted = LZMA_HEADER_SIZE;
    } else {
        container_stop(c, fault_at(VLZ_ERROR_FORMAT, FIELD_START(s)));
    }
}

/* An unusual header is told by the lead after it. A caller who names the format gets any that can be
 * decoded, but for one of zeros alone. */
/*@ requires whole: container_usable(c) && c->stage == AT_LZMA_HEADER && has_field(&c->stream, STREAM_HEADER);
    terminates \true; assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: Containers: InputBytes: FirstLzma: container_stays{Pre, Post}(c);
*/
static void read_lzma_header(struct container *c)
{
    struct stream *s = &c->stream;
    const bool has_lead = s->held >= LZMA_SIGN_SIZE;
    bool is_lzma;
    if (!has_lead)
        is_lzma = vlz_lzma_header_usual(s->field);
    else if (s->format == VLZ_FORMAT_LZMA)
        is_lzma = s->field[LZMA_HEADER_SIZE] == 0 &&
                  field_skip_zeros(s->field, 0, LZMA_HEADER_SIZE) < LZMA_HEADER_SIZE;
    else
        is_lzma = vlz_lzma_header_plausible(s->field);

    if (is_lzma)
        vlz_container_enter_stream(c, VLZ_FORMAT_LZMA);
    else if (!has_lead)
        s->wanted = LZMA_SIGN_SIZE;
    else
        container_stop(c, fault_at(VLZ_ERROR_FORMAT, FIELD_START(s)));
}

size_t vlz_detection_read(struct container *c, const uint8_t *bytes, size_t at, size_t end)
{
    const size_t count = stream_gather(&c->stream, bytes, at, end);
    if (c->stream.held == c->stream.wanted && c->stage == AT_MAGIC)
        read_magic(c);
    else if (c->stream.held == c->stream.wanted)
        read_lzma_header(c);
    return count;
}

struct fault vlz_detection_end(const struct container *c)
{
    const struct stream *s = &c->stream;
    const bool has_begun = c->stage == AT_MAGIC ? s->held > 0 : s->format == VLZ_FORMAT_LZMA;
    return has_begun ? fault_at(VLZ_ERROR_TRUNCATED, s->offset)
                     : fault_at(VLZ_ERROR_FORMAT, FIELD_START(s));
}
