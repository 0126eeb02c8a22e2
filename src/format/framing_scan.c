#include "format/framing_scan.h"

#include "format/field.h"
#include "format/locate.h"
#include "format/payload_scan.h"

#define CONTROL_STORED_RESET 1U
#define CONTROL_LZMA 0x80U
#define CONTROL_LZMA_WITH_PROPERTIES 0xC0U
#define CONTROL_LZMA_RESET 0xE0U

/* One part of a stream, measured from its first byte. */
struct part {
    size_t sound;
    size_t size; /* More than there is, if it goes on. If it is broken, up to the break. */
    bool is_broken;
};

struct framing_run vlz_scan_index_run(const uint8_t *bytes, size_t size)
{
    if (size == 0 || bytes[0] != 0)
        return (struct framing_run){0, 0, false};
    struct index_reader reader;
    enum index_event event = INDEX_MORE;
    size_t at = 1;
    vlz_index_start(&reader);
    /*@ loop invariant at <= size && index_ok(&reader);
        loop assigns at, event, reader;
        loop variant size - at;
    */
    for (; at < size && event != INDEX_END && event != INDEX_FAULT; at++)
        event = vlz_index_push(&reader, bytes[at]);
    return (struct framing_run){event == INDEX_FAULT ? 0 : at, at, event == INDEX_END};
}

/* Half of all bytes pass for a control byte, so the range coder's first byte, which is zero, must
 * vouch for it too. A block's first chunk resets the dictionary. */
/*@ requires readable: size > 0 && \valid_read(bytes + (0 .. size - 1));
    terminates \true;
    assigns \nothing;
*/
static bool is_chunk(const uint8_t *bytes, size_t size, bool is_first)
{
    const uint8_t control = bytes[0];
    const size_t data = CHUNK_SIZES_END + (control >= CONTROL_LZMA_WITH_PROPERTIES ? 1 : 0);
    if (is_first && control != CONTROL_STORED_RESET && control < CONTROL_LZMA_RESET)
        return false;
    return control < CONTROL_LZMA || data >= size || bytes[data] == 0;
}

/*@ requires readable: size > 0 && span_ok(bytes, 0, size);
    requires four_bits: check <= CHECK_ID_MAX;
    terminates \true;
    assigns \nothing;
*/
static struct part measure_block(const uint8_t *bytes, size_t size, uint32_t check)
{
    const size_t first = XZ_BLOCK_HEADER_SIZE(bytes[0]);
    size_t sound = 0;
    size_t at = first;
    /*@ loop assigns at, sound;
        loop variant size - at;
    */
    while (at < size) {
        const struct chunk_sizes chunk = vlz_scan_chunk(bytes + at, size - at);
        if (chunk.kind == CHUNK_KIND_END)
            return (struct part){sound, XZ_PADDED(at + 1) + vlz_check_size(check), false};
        if (chunk.kind != CHUNK_KIND_DATA || !is_chunk(bytes + at, size - at, at == first))
            return (struct part){sound, at, true};
        sound = at;
        at = chunk.size < size - at ? at + chunk.size : size;
    }
    return (struct part){sound, size + 1, false};
}

/* A footer takes its padding with it, after which only another stream may come. */
/*@ requires readable: size > 0 && span_ok(bytes, 0, size);
    requires four_bits: check <= CHECK_ID_MAX;
    terminates \true;
    assigns \nothing;
*/
static struct part measure_part(const uint8_t *bytes, size_t size, uint32_t check)
{
    const enum scan_match match = vlz_scan_at(bytes, 0, size, SCAN_XZ_ANY);
    if (match == SCAN_XZ_BLOCK)
        return measure_block(bytes, size, check);
    if (match == SCAN_XZ_HEADER)
        return (struct part){XZ_HEADER_SIZE, XZ_HEADER_SIZE, false};
    if (match == SCAN_XZ_FOOTER && size >= XZ_FOOTER_SIZE) {
        const size_t end = field_skip_zeros(bytes, XZ_FOOTER_SIZE, size);
        const bool is_followed = vlz_scan_at(bytes, end, size, SCAN_XZ_HEADER) != SCAN_NONE;
        return (struct part){XZ_FOOTER_SIZE, end, end < size && !is_followed};
    }
    const struct framing_run index = vlz_scan_index_run(bytes, size);
    /* Almost any few bytes after a zero could start one. */
    const bool is_telling = index.is_whole || size > SCAN_SIZE_MAX;
    return (struct part){is_telling ? index.sound : 0, index.end, !index.is_whole};
}

struct framing_run vlz_scan_xz_run(const uint8_t *bytes, size_t size, uint32_t check)
{
    size_t sound = 0;
    size_t at = 0;
    bool goes_on = true;
    /*@ loop invariant sound <= size && at <= size && check <= CHECK_ID_MAX;
        loop assigns sound, at, goes_on, check;
        loop variant size - at + (goes_on != 0 ? 1 : 0);
    */
    while (goes_on && at < size) {
        const size_t left = size - at;
        const struct part part = measure_part(bytes + at, left, check);
        if (left >= XZ_HEADER_SIZE && vlz_scan_at(bytes, at, size, SCAN_XZ_HEADER) != SCAN_NONE)
            check = vlz_xz_header_parse(bytes + at).check;
        if (part.sound > 0)
            sound = part.sound < left ? at + part.sound : size;
        /* A header that ends a stored chunk, and then the block around it, seem an empty block. */
        const bool is_bare = part.sound == 0 && at <= XZ_HEADER_SIZE;
        goes_on = !part.is_broken && !is_bare && part.size > 0 && part.size <= left;
        at = part.size < left ? at + part.size : size;
    }
    return (struct framing_run){sound, at, goes_on};
}

/* The member's size, or 0 if it has no trailer within the bytes. */
/*@ requires readable: size > LZIP_HEADER_SIZE && span_ok(bytes, 0, size);
    terminates \true;
    assigns \nothing;
    ensures within: \result <= size;
*/
static size_t measure_member(const uint8_t *bytes, size_t size)
{
    const uint32_t version = bytes[LZIP_VERSION_AT];
    const struct trailer_match match = vlz_scan_trailer(bytes, size, 0, version);
    size_t found = 0;
    if (match.found) {
        found = match.at + (version == 0 ? LZIP_TRAILER_SIZE_V0 : LZIP_TRAILER_SIZE);
    } else if (version == 0 && size >= LZIP_HEADER_SIZE + LZIP_TRAILER_SIZE_V0) {
        /* No header follows the last member, so all that marks its end is a believable size. */
        const uint8_t *trailer = bytes + (size - LZIP_TRAILER_SIZE_V0);
        if (vlz_locate_could_yield(size, field_le64(trailer + LZIP_DATA_SIZE_AT)))
            found = size;
    }
    return found;
}

struct framing_run vlz_scan_lzip_run(const uint8_t *bytes, size_t size)
{
    size_t at = 0;
    /*@ loop invariant at <= size;
        loop assigns at;
        loop variant size - at;
    */
    while (size - at > LZIP_HEADER_SIZE &&
           vlz_scan_at(bytes, at, size, SCAN_LZIP_HEADER) != SCAN_NONE) {
        const size_t member = measure_member(bytes + at, size - at);
        /* Nothing but its trailer can show that a member's bytes are wrong. */
        if (member == 0)
            return (struct framing_run){size, size, false};
        at += member;
    }
    return (struct framing_run){at, at, at == size};
}

uint64_t vlz_scan_data_size(const uint8_t *bytes, size_t size, uint64_t member_size)
{
    if (size < LZIP_TRAILER_SIZE || member_size > VLI_MAX)
        return VLZ_UNKNOWN;
    const struct lzip_trailer trailer = vlz_lzip_trailer_parse(bytes, 1);
    /* A hole that has zeroed the CRC may reach into the size after it. */
    const bool is_zeroed = field_le32(bytes) == 0 && member_size > LZIP_MEMBER_MIN;
    return !is_zeroed && vlz_locate_member(member_size, trailer) == 0 ? trailer.data_size
                                                                      : VLZ_UNKNOWN;
}
