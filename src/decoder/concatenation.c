#include "decoder/concatenation.h"

#include "format/field.h"

/* A stream of 18 bytes can ask for 6 MiB of probabilities, which take far longer to set up than it
 * does to decode. So the later streams together get this many, and this many more for each byte of
 * input. With lc + lp <= 4, a stream needs fewer than its own bytes bring. */
#define PROBS_FREE (UINT64_C(1) << 28)
#define PROBS_A_BYTE 1024U

/*@ requires exists: \valid_read(c);
    terminates \true; assigns \nothing;
    ensures named: \result.status == (c->trailing == TRAILING_IGNORED ? VLZ_END : VLZ_ERROR_TRAILING_GARBAGE);
    ensures model: \result.offset == offset;
*/
static struct fault garbage_at(const struct container *c, uint64_t offset)
{
    return fault_at(c->trailing == TRAILING_IGNORED ? VLZ_END : VLZ_ERROR_TRAILING_GARBAGE, offset);
}

/* The field's last byte may go on with the magic. Stream Padding is a multiple of four bytes (2.2). */
/*@ requires whole: container_usable(c) && c->stage == AFTER_STREAM && has_field(&c->stream, STREAM_HEADER) &&
      c->stream.held > 0 && c->stream.format == VLZ_FORMAT_XZ;
    terminates \true; assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: Containers: InputBytes: after_xz: matched: zeros_end: container_stays{Pre, Post}(c);
*/
static void read_xz_magic(struct container *c)
{
    struct stream *s = &c->stream;
    const uint64_t padding = FIELD_START(s) - s->start;
    if (!container_has_magic_byte(c, VLZ_FORMAT_XZ))
        container_stop(c, garbage_at(c, FIELD_START(s)));
    else if (s->held < XZ_MAGIC_SIZE)
        s->wanted = s->held + 1;
    else if (padding % 4 != 0)
        container_stop(c, fault_values(VLZ_ERROR_STREAM_PADDING, s->start, padding, 0));
    else
        vlz_container_enter_stream(c, VLZ_FORMAT_XZ);
}

/* Zeros may be all that is left of this stream or the next, and no check tells: so they are padding
 * only if trailing data is ignored. A header may itself start with zeros, so that is given up one
 * byte at a time. */
/*@ requires whole: container_usable(c) && c->stage == AFTER_STREAM && has_field(&c->stream, STREAM_HEADER) &&
      c->stream.held > 0;
    terminates \true; assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: Containers: InputBytes: after_lzma:
      \old(c->stream.format) == VLZ_FORMAT_LZMA ==> container_stays{Pre, Post}(c);
*/
static void read_lzma_header(struct container *c)
{
    struct stream *s = &c->stream;
    if (vlz_lzma_header_follows(s->field)) {
        const struct lzma_properties properties = lzma_properties_of(s->field[0]);
        const uint64_t probs = c->lzma_probs + lzma_probs_count(properties.lc + properties.lp);
        /*@ assert model: InputBytes: probs_counted:
              field_holds(s) && s->held > 0 ==> probs == ProbsAfter(c->lzma_probs, FIELD_START(s)); */
        c->streams = c->streams == 0 ? 2 : c->streams + 1;
        c->lzma_probs = probs;
        if (probs > PROBS_FREE && (probs - PROBS_FREE) / PROBS_A_BYTE > s->offset)
            container_stop(c, fault_at(VLZ_ERROR_LZMA_STREAMS, FIELD_START(s)));
        else
            vlz_container_enter_stream(c, VLZ_FORMAT_LZMA);
    } else if (s->field[0] != 0) {
        container_stop(c, garbage_at(c, FIELD_START(s)));
    } else if (c->trailing != TRAILING_IGNORED) {
        container_stop(c, fault_at(VLZ_ERROR_LZMA_PADDING, FIELD_START(s)));
    } else {
        s->held--;
        bytes_copy(s->field, 0, s->field, 1, s->held);
    }
}

/* Reads what follows the last .lz member. It may start with some of the magic, which is in the
 * field. */
/*@ requires after_stream: is_after_stream(c) && is_input(bytes, at, end) && at < end;
    terminates \true; assigns *c;
    ensures progress: container_ok(c) && \result <= end - at && (\result == 0 ==> c->stage == AT_VERDICT);
    ensures model: Containers: InputBytes: after_lzip:
      \old(is_past_members(c)) ==> container_read{Pre, Post}(c, bytes, at, end, \result);
*/
static size_t read_trailing(struct container *c, const uint8_t *bytes, size_t at, size_t end)
{
    struct stream *s = &c->stream;
    if (c->trailing != TRAILING_SCANNED) {
        container_stop(c, fault_at(VLZ_END, s->start));
        return 0;
    }
    if (c->stage == AFTER_STREAM) {
        vlz_lzip_trailing_start(&c->lzip_trailing);
        //@ assert model: trailing_begun: is_offset(s->start) ==> TRAILING_AT(&c->lzip_trailing, s->start);
        (void)vlz_lzip_trailing_read(&c->lzip_trailing, s->field, 0, s->held);
    }
    const size_t count = vlz_lzip_trailing_read(&c->lzip_trailing, bytes, at, end);
    s->offset += count;
    s->held = 0;
    c->stage = AFTER_LAST_MEMBER;
    if (c->lzip_trailing.shows_member) {
        c->streams++;
        container_stop(c, fault_at(VLZ_ERROR_LZIP_MAGIC, s->start));
    }
    return count;
}

/* Passes over zeros at once, where more of them would change nothing but the offset. */
/*@ requires after_stream: is_after_stream(c) && is_input(bytes, at, end) && at < end;
    terminates \true; assigns c->stream.offset;
    ensures within: container_ok(c) && \result <= end - at;
    ensures model: Containers: InputBytes: ZeroRuns: zeros_skipped: lzma_padding_skipped:
      padding_skipped{Pre, Post}(c, bytes, at, end, \result);
*/
static size_t skip_padding(struct container *c, const uint8_t *bytes, size_t at, size_t end)
{
    struct stream *s = &c->stream;
    const bool in_padding = s->format == VLZ_FORMAT_XZ
                                ? s->held == 0
                                : s->format == VLZ_FORMAT_LZMA && c->trailing == TRAILING_IGNORED &&
                                      field_skip_zeros(s->field, 0, s->held) == LZMA_SIGN_SIZE - 1;
    const size_t count = in_padding ? field_skip_zeros(bytes, at, end) - at : 0;
    s->offset += count;
    return count;
}

/* Adds to the field, which may be the start of another stream. After raw data nothing may follow. */
/*@ requires after_stream:
      is_after_stream(c) && c->stage == AFTER_STREAM && is_input(bytes, at, end) && at < end;
    terminates \true; assigns *c;
    ensures progress: container_ok(c) && 0 < \result <= end - at;
    ensures model: Containers: InputBytes: after_lzip: matched:
      \old(may_start_stream(c, bytes[at])) ==> container_read{Pre, Post}(c, bytes, at, end, \result);
*/
static size_t read_next(struct container *c, const uint8_t *bytes, size_t at, size_t end)
{
    struct stream *s = &c->stream;
    const size_t count = stream_gather(s, bytes, at, end);
    /*@ assert model: Containers: InputBytes: \at(may_start_stream(c, bytes[at]), Pre) ==>
          container_read{Pre, Here}(c, bytes, at, end, count); */
    if (s->held < s->wanted)
        return count;
    if (s->format == VLZ_FORMAT_XZ)
        read_xz_magic(c);
    else if (s->format == VLZ_FORMAT_LZMA)
        read_lzma_header(c);
    else if (s->format != VLZ_FORMAT_LZIP)
        container_stop(c, garbage_at(c, FIELD_START(s)));
    else if (s->held < LZIP_MAGIC_SIZE)
        s->wanted = s->held + 1;
    else
        vlz_container_enter_stream(c, VLZ_FORMAT_LZIP);
    return count;
}

/* Data after an .lz member is known by its first byte that cannot be another's, which stays unread. */
size_t vlz_concatenation_read(struct container *c, const uint8_t *bytes, size_t at, size_t end)
{
    const size_t held = c->stream.held;
    if (c->stage == AFTER_LAST_MEMBER ||
        (c->stream.format == VLZ_FORMAT_LZIP && bytes[at] != vlz_lzip_magic(held)))
        return read_trailing(c, bytes, at, end);
    const size_t zeros = skip_padding(c, bytes, at, end);
    return zeros > 0 ? zeros : read_next(c, bytes, at, end);
}

struct fault vlz_concatenation_end(const struct container *c)
{
    const struct stream *s = &c->stream;
    const bool ignores = c->trailing == TRAILING_IGNORED;
    const uint64_t padding = FIELD_START(s) - s->start;
    const size_t zeros = field_skip_zeros(s->field, 0, s->held);
    if (s->format == VLZ_FORMAT_LZIP)
        return fault_at(VLZ_END, s->start);
    if (s->format == VLZ_FORMAT_XZ && !ignores && s->held == 0 && padding % 4 != 0)
        return fault_values(VLZ_ERROR_STREAM_PADDING, s->start, padding, 0);
    if (s->format == VLZ_FORMAT_XZ && !ignores && s->held > 0 && padding % 4 == 0)
        return fault_at(VLZ_ERROR_TRUNCATED, s->offset);
    if (!ignores && zeros > 0)
        return fault_at(VLZ_ERROR_LZMA_PADDING, FIELD_START(s));
    return zeros < s->held ? garbage_at(c, FIELD_START(s) + zeros) : fault_at(VLZ_END, s->offset);
}
