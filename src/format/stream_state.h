/* The state of reading one stream or member, and the moves between its stages. Each stage but the last
 * two waits for a field. Once that is whole, the format's code reads it, and says what comes next. */
#ifndef VLZ_FORMAT_STREAM_STATE_H
#define VLZ_FORMAT_STREAM_STATE_H

#include "core/bytes.h"
#include "format/lzip_member.h"
#include "format/xz_block.h"
#include "format/xz_index_hash.h"
#include "format/xz_stream.h"

#define STREAM_FIELD_MAX XZ_BLOCK_HEADER_MAX

enum stream_stage {
    STREAM_HEADER,
    STREAM_BLOCK_HEADER, /* Or the indicator of the index. */
    STREAM_BLOCK_PADDING,
    STREAM_CHECK,
    STREAM_INDEX,
    STREAM_FOOTER, /* The trailer of .lz too. */
    STREAM_PAYLOAD,
    STREAM_ENDED,
};

struct stream {
    vlz_format format;
    enum stream_stage stage;
    uint32_t cpu;
    uint64_t start;       /* The offset of its first byte. */
    uint64_t offset;      /* Of the next byte. It stays put during a payload. */
    struct fault verdict; /* At STREAM_ENDED. */

    uint32_t check;
    uint32_t unknown_check; /* The last ID that could not be verified, or 0. */
    uint32_t lzip_version;

    uint64_t block; /* From 1, inside an .xz block; otherwise 0. */
    struct payload payload;
    uint64_t payload_offset;
    struct index_record record; /* Of this block; whole once its payload's end is reported. */
    bool verifies;              /* The stored check must equal computed. */
    uint8_t computed[DIGEST_SIZE_MAX];

    struct index_reader index;
    struct index_hash of_blocks;
    struct index_hash of_index;

    size_t held; /* Of the wanted bytes of the field. They end at offset. */
    size_t wanted;
    uint8_t field[STREAM_FIELD_MAX];
};

/*@ predicate stream_fits(struct stream *s) =
      s->held <= s->wanted <= STREAM_FIELD_MAX && s->check <= CHECK_ID_MAX && s->stage <= STREAM_ENDED &&
      s->index.held < VLI_SIZE_MAX && (s->stage == STREAM_PAYLOAD ==> payload_stored_ok(&s->payload)) &&
      (s->stage == STREAM_ENDED ==> s->verdict.status != VLZ_OK);

    predicate stream_usable(struct stream *s) = \valid(s) && stream_fits(s);
    predicate stream_ok(struct stream *s) = stream_usable(s) && s->held < s->wanted;

    predicate has_field(struct stream *s, integer stage) =
      stream_usable(s) && s->held == s->wanted && s->stage == stage;
*/

#ifdef __FRAMAC__
#include "format/model/stream.h"
#endif

/* The offset of the field's first byte. */
#define FIELD_START(s) ((s)->offset - (s)->held)

/* Drops the field, and waits for the next. */
/*@ requires exists: \valid(s);
    terminates \true; assigns s->stage, s->held, s->wanted;
    ensures set: s->stage == stage && s->held == 0 && s->wanted == size;
*/
static inline void stream_expect(struct stream *s, enum stream_stage stage, size_t size)
{
    s->stage = stage;
    s->held = 0;
    s->wanted = size;
}

/* Gives the verdict, whose offset counts from base. */
/*@ requires exists: \valid(s);
    terminates \true; assigns s->stage, s->held, s->wanted, s->verdict;
    ensures set: s->stage == STREAM_ENDED && s->held == 0 &&
      s->wanted == 1 && s->verdict.status == fault.status;
    ensures model: s->verdict.offset == (uint64_t)(base + fault.offset);
*/
static inline void stream_stop(struct stream *s, struct fault fault, uint64_t base)
{
    fault_store(&s->verdict, fault, base);
    stream_expect(s, STREAM_ENDED, 1);
}

/* Copies what the field lacks from bytes[at .. end - 1], and returns how much that was. */
/*@ requires waiting: stream_ok(s) && is_input(bytes, at, end) && at < end;
    terminates \true; assigns s->field[0 .. STREAM_FIELD_MAX - 1], s->held, s->offset;
    ensures gathered:
      s->held == \old(s->held) + \result && \result == \min(\old(s->wanted - s->held), end - at);
    ensures model: InputBytes: field_gathered{Pre, Post}(s, bytes, at, end, \result);
*/
static inline size_t stream_gather(struct stream *s, const uint8_t *bytes, size_t at, size_t end)
{
    const size_t lacking = s->wanted - s->held;
    const size_t count = lacking < end - at ? lacking : end - at;
    bytes_copy(s->field, s->held, bytes, at, count);
    s->held += count;
    s->offset += count;
    return count;
}

/* Goes on from a header that is the whole field: to its payload, or to its fault. */
/*@ requires usable: stream_usable(s) && (header.fault.status == VLZ_OK ==> payload_ok(header.payload));
    terminates \true; assigns s->stage, s->held, s->wanted, s->verdict, s->payload, s->payload_offset;
    ensures waiting:
      stream_ok(s) && s->stage == (header.fault.status == VLZ_OK ? STREAM_PAYLOAD : STREAM_ENDED);
    ensures model: header_taken{Pre, Post}(s, header);
*/
static inline void stream_take_header(struct stream *s, struct header header)
{
    if (header.fault.status != VLZ_OK) {
        stream_stop(s, header.fault, FIELD_START(s));
    } else {
        stream_expect(s, STREAM_PAYLOAD, 1);
        s->payload_offset = s->offset;
        vlz_payload_store(&s->payload, header.payload);
    }
}

/* Whether the stored check, which starts the field, is the computed one or need not be. */
/*@ requires usable: stream_usable(s);
    terminates \true; assigns \nothing;
    ensures model: is_check_of: InputBytes: has_check(s) ==>
      (\result != 0 <==> CheckHolds(payload_block(s), s->check, s->offset - s->held));
*/
static inline bool stream_check_holds(const struct stream *s)
{
    const size_t size = s->verifies && vlz_check_known(s->check) ? vlz_check_size(s->check) : 0;
    size_t i = 0;
    /*@ loop invariant i <= size;
        loop invariant model: has_check(s) ==> check_agrees_before(s, i);
        loop assigns i;
        loop variant size - i;
    */
    while (i < size && s->field[i] == s->computed[i])
        i++;
    return i == size;
}

#endif
