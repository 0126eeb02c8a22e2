#include "liblzma/order.h"

#include "format/field.h"

/*@ terminates \true;
    assigns \nothing;
    ensures bounded: LZIP_HEADER_SIZE <= \result <= LZMA_HEADER_SIZE;
*/
static size_t header_size(vlz_format format)
{
    return format == VLZ_FORMAT_XZ     ? XZ_HEADER_SIZE
           : format == VLZ_FORMAT_LZIP ? LZIP_HEADER_SIZE
                                       : LZMA_HEADER_SIZE;
}

/* liblzma refuses an .lzma header at its first bad field, and asks more of one that it detects. */
/*@ requires usable: order_ok(o);
    terminates \true;
    assigns \nothing;
*/
static bool is_refused_lzma(const struct order *o)
{
    const uint32_t dictionary_size = field_le32(o->header + LZMA_DICTIONARY_AT);
    const uint64_t decoded_size = field_le64(o->header + LZMA_SIZE_AT);
    if (!lzma_properties_narrow(lzma_properties_of(o->header[0])))
        return true;
    if (o->detects && o->held >= LZMA_SIZE_AT && dictionary_size != 0 &&
        !vlz_lzma_dictionary_usual(dictionary_size))
        return true;
    return o->detects && o->held >= LZMA_HEADER_SIZE && decoded_size != VLZ_UNKNOWN &&
           decoded_size >= LZMA_PLAUSIBLE_SIZE_MAX;
}

/* What is wrong with the header so far. An .xz header is judged once it is whole. */
/*@ requires has_byte: order_ok(o) && o->held > 0;
    terminates \true;
    assigns \nothing;
*/
static vlz_status header_status(const struct order *o)
{
    const size_t last = o->held - 1;
    if (o->format == VLZ_FORMAT_XZ)
        return o->held < XZ_HEADER_SIZE ? VLZ_OK : vlz_xz_header_parse(o->header).fault.status;
    if (o->format != VLZ_FORMAT_LZIP)
        return is_refused_lzma(o) ? VLZ_ERROR_FORMAT : VLZ_OK;
    if (last < LZIP_MAGIC_SIZE)
        return o->header[last] == vlz_lzip_magic(last) ? VLZ_OK : VLZ_ERROR_FORMAT;
    return last == LZIP_VERSION_AT ? vlz_lzip_version_fault(o->header).status
                                   : vlz_lzip_header_parse(o->header).fault.status;
}

/* A byte that shows a foreign format stays unread, unless it ends the header. After a stream it shows
 * trailing data, which only .lz allows. */
/*@ requires usable: order_ok(o) && o->held < LZMA_HEADER_SIZE;
    terminates \true;
    assigns o->stage, o->check, o->held, o->header[0 .. LZMA_HEADER_SIZE - 1];
    ensures progress: order_ok(o) && \result.consumed <= 1 && (\result.consumed == 0 ==> \result.status != VLZ_OK);
*/
static struct order_step read_header_byte(struct order *o, uint8_t byte)
{
    o->header[o->held++] = byte;
    const bool is_lzip = o->format == VLZ_FORMAT_LZIP;
    const bool is_whole = o->held == header_size(o->format);
    const vlz_status status = header_status(o);
    struct order_step step = {status != VLZ_ERROR_FORMAT || is_whole ? 1 : 0, status, false};
    if (status == VLZ_ERROR_FORMAT && o->follows)
        step.status = is_lzip ? VLZ_END : VLZ_ERROR_TRAILING_GARBAGE;
    if (status != VLZ_OK)
        return step;
    if (is_lzip ? o->held == LZIP_VERSION_AT + 1 : is_whole && o->format == VLZ_FORMAT_XZ) {
        o->check = is_lzip ? VLZ_CHECK_CRC32 : vlz_xz_header_parse(o->header).check;
        step.tells_check = coder_tell(o->flags, o->check) != LZMA_OK;
    }
    if (is_whole)
        o->stage = ORDER_STREAM;
    return step;
}

/* The byte after padding of a wrong size is consumed. */
/*@ requires usable: order_ok(o) && is_input(bytes, 0, size) && size > 0;
    terminates \true;
    assigns o->stage, o->padding;
    ensures within: \result.consumed <= size;
*/
static struct order_step read_padding(struct order *o, const uint8_t *bytes, size_t size)
{
    const size_t zeros = field_skip_zeros(bytes, 0, size);
    o->padding = (uint32_t)((o->padding + zeros) % 4);
    if (zeros < size && o->padding != 0)
        return (struct order_step){zeros + 1, VLZ_ERROR_STREAM_PADDING, false};
    if (zeros < size)
        o->stage = ORDER_HEADER;
    return (struct order_step){zeros, VLZ_OK, false};
}

/* The verdict if the input ends here. */
/*@ requires usable: order_ok(o);
    terminates \true;
    assigns \nothing;
*/
static vlz_status last_status(const struct order *o)
{
    if (o->stage == ORDER_PADDING && o->padding != 0)
        return VLZ_ERROR_STREAM_PADDING;
    const bool is_past_members =
        o->format == VLZ_FORMAT_LZIP && o->follows && o->held < LZIP_MAGIC_SIZE;
    return o->stage != ORDER_HEADER || is_past_members ? VLZ_END : VLZ_ERROR_TRUNCATED;
}

/* To lzma_auto_decoder all is .lzma that does not start as .xz or .lz does. */
struct order_step vlz_order_read(struct order *o, const uint8_t *bytes, size_t size, bool finish)
{
    struct order_step step = {0, VLZ_OK, false};
    if (size > 0 && o->format == VLZ_FORMAT_AUTO) {
        o->format = bytes[0] == vlz_xz_magic(0)     ? VLZ_FORMAT_XZ
                    : bytes[0] == vlz_lzip_magic(0) ? VLZ_FORMAT_LZIP
                                                    : VLZ_FORMAT_LZMA;
        step.tells_check =
            o->format == VLZ_FORMAT_LZMA && coder_tell(o->flags, VLZ_CHECK_NONE) != LZMA_OK;
    } else if (size > 0 && o->stage == ORDER_PADDING) {
        step = read_padding(o, bytes, size);
    } else if (size > 0 && o->stage == ORDER_END) {
        step.status = VLZ_ERROR_TRAILING_GARBAGE;
    }
    size_t at = step.consumed;
    /* Before its last byte, there is nothing to judge in an .xz header. */
    if (o->format == VLZ_FORMAT_XZ && o->stage == ORDER_HEADER && o->held == 0 &&
        size - at >= XZ_HEADER_SIZE) {
        bytes_copy(o->header, 0, bytes, at, XZ_HEADER_SIZE - 1);
        o->held = XZ_HEADER_SIZE - 1;
        at += XZ_HEADER_SIZE - 1;
    }
    /*@ loop invariant order_ok(o) && at <= size;
        loop assigns at, step, o->stage, o->check, o->held, o->header[0 .. LZMA_HEADER_SIZE - 1];
        loop variant size - at + (step.status == VLZ_OK ? 1 : 0);
    */
    while (at < size && step.status == VLZ_OK && !step.tells_check && o->stage == ORDER_HEADER &&
           o->held < LZMA_HEADER_SIZE) {
        step = read_header_byte(o, bytes[at]);
        at += step.consumed;
    }
    if (finish && step.status == VLZ_OK && !step.tells_check && o->stage != ORDER_STREAM)
        step.status = last_status(o);
    o->offset += at;
    step.consumed = at;
    return step;
}

/* The decoder's order of .lz members is liblzma's, and lets threads go on from one to the next. So it is
 * left to the decoder, unless the caller is to be told of each member. */
/*@ requires usable: order_ok(o);
    terminates \true;
    assigns \nothing;
*/
static bool leaves_members(const struct order *o)
{
    return o->format == VLZ_FORMAT_LZIP && coder_has(o->flags, LZMA_CONCATENATED) &&
           !coder_has(o->flags, LZMA_TELL_ANY_CHECK);
}

struct container_entry vlz_order_entry(const struct order *o)
{
    const struct header header = o->format == VLZ_FORMAT_LZIP ? vlz_lzip_header_parse(o->header)
                                                              : vlz_lzma_header_parse(o->header);
    const struct container_entry entry = {
        .format = o->format,
        .extent = leaves_members(o) ? EXTENT_ALL : EXTENT_STREAM,
        .place = o->format == VLZ_FORMAT_XZ ? PLACE_XZ_BLOCK : PLACE_PAYLOAD,
        .offset = o->offset,
        .check = o->check,
        .lzip_version = o->header[LZIP_VERSION_AT],
        .payload = header.fault.status == VLZ_OK ? header.payload : vlz_payload_plain(0),
    };
    return entry;
}

bool vlz_order_end_stream(struct order *o, uint64_t offset)
{
    if (!coder_has(o->flags, LZMA_CONCATENATED) || leaves_members(o))
        return false;
    o->stage = o->format == VLZ_FORMAT_XZ     ? ORDER_PADDING
               : o->format == VLZ_FORMAT_LZIP ? ORDER_HEADER
                                              : ORDER_END;
    o->follows = true;
    o->padding = 0;
    o->offset = offset;
    o->held = 0;
    return true;
}
