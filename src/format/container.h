/* The framing of .xz, .lzma, .lz and raw data. It reads all but the payloads, and verifies all but
 * the checks. It holds no pointer, so a copy can go its own way.
 *
 * Step until a payload starts; decode that; report its sizes; step again. */
#ifndef VLZ_FORMAT_CONTAINER_H
#define VLZ_FORMAT_CONTAINER_H

#include "format/lzip.h"
#include "format/lzma_header.h"
#include "format/xz_block.h"
#include "format/xz_index.h"
#include "format/xz_ledger.h"
#include "format/xz_stream.h"

#define CONTAINER_FIELD_MAX XZ_BLOCK_HEADER_MAX

/* Each stage but the first three gathers a field, and then judges it. */
enum container_stage {
    AT_PAYLOAD,
    AT_END,
    AT_FAULT,

    AT_FIRST_BYTE,
    AT_LZMA_HEADER,
    AT_LZMA_LEAD,
    AT_TAIL, /* After .lzma or raw data, where the input must end. */

    AT_LZIP_MAGIC, /* A magic is gathered a byte at a time, so that other data is known at once. */
    AT_LZIP_HEADER,
    AT_LZIP_CRC,
    AT_LZIP_SIZES,

    AT_XZ_MAGIC,
    AT_XZ_HEADER,
    AT_XZ_BLOCK_OR_INDEX,
    AT_XZ_BLOCK_HEADER,
    AT_XZ_BLOCK_PADDING,
    AT_XZ_CHECK,
    AT_XZ_INDEX,
    AT_XZ_FOOTER,
    AT_XZ_STREAM_PADDING,
};

enum container_event {
    CONTAINER_NEEDS_INPUT,
    CONTAINER_PAYLOAD, /* See payload. It starts at offset. Repeated until its end is reported. */
    CONTAINER_CHECK,   /* field holds the stored check of the payload, which ends at offset. */
    CONTAINER_END,     /* Repeated. */
    CONTAINER_FAULT,   /* See fault, whose offset is in the input. Repeated. */
};

/* How much of the input to read. */
enum container_extent {
    EXTENT_ALL,
    EXTENT_STREAM, /* One stream or member, and nothing after it. */
    EXTENT_BLOCK,  /* One .xz block, from its header to its check. */
};

/* Where reading starts. For a whole input, all is zero but the format. */
struct container_entry {
    vlz_format format;
    enum container_extent extent;
    uint64_t offset;
    uint64_t streams_before;
    uint64_t blocks_before; /* In that stream, with EXTENT_BLOCK. */
    uint32_t check;         /* Of that stream, with EXTENT_BLOCK. */
};

struct container {
    enum container_stage stage;
    enum container_extent extent;
    vlz_format format; /* VLZ_FORMAT_AUTO until it is known. */
    uint32_t cpu;
    bool follows; /* A whole stream or member has been read. */

    uint64_t offset;        /* Of the next byte. It stays put during a payload. */
    uint64_t stream_offset; /* Of this stream or member, or of the padding after a stream. */
    uint64_t stream;        /* From 1, for .xz and .lz; otherwise 0. */
    uint64_t block;         /* From 1, inside an .xz block; otherwise 0. */
    uint32_t check;         /* Of this stream. */
    uint32_t unknown_check; /* The last ID that could not be verified, or 0. */
    uint32_t lzip_version;

    struct payload payload;
    bool has_lead; /* The payload's first LZMA_LEAD_SIZE bytes are in field, after the header. */
    struct index_record record; /* Of this block; whole once its payload's end is reported. */
    struct fault fault;

    size_t held; /* Of the wanted bytes of the field. */
    size_t wanted;
    struct index_reader index;
    struct ledger of_blocks;
    struct ledger of_index;
    uint8_t field[CONTAINER_FIELD_MAX];
};

/*@ predicate field_size_ok(integer stage, integer wanted) =
      wanted <= CONTAINER_FIELD_MAX &&
      (stage == AT_XZ_MAGIC ==> wanted <= XZ_MAGIC_SIZE) &&
      (stage == AT_LZIP_MAGIC ==> wanted <= LZIP_MAGIC_SIZE) &&
      (stage == AT_XZ_BLOCK_HEADER ==> wanted >= XZ_BLOCK_HEADER_MIN);

    predicate container_ok(struct container *c) =
      \valid(c) && c->held < c->wanted && field_size_ok(c->stage, c->wanted) &&
      c->check <= CHECK_ID_MAX && c->index.held < VLI_SIZE_MAX &&
      (c->stage == AT_PAYLOAD ==> payload_stored_ok(&c->payload)) &&
      (c->stage == AT_FAULT ==> c->fault.status != VLZ_OK);
*/

/* Like input_ok, but no bytes may be NULL. */
/*@ predicate offer_ok(vlz_input *in) =
      \valid(in) && in->pos <= in->size <= INPUT_SIZE_MAX && \object_pointer(in->bytes) &&
      \valid_read(in->bytes + (0 .. in->size - 1));
*/

/* The C twin of container_ok. As a precondition, that is proved once for both clause and twin. */
/*@ requires twinned: container_ok(c);
    terminates \true;
    assigns \nothing;
    ensures decides: \result != 0;
*/
bool vlz_container_holds(const struct container *c);

/* Needs no earlier state. raw describes the data of the raw formats, and is otherwise ignored. cpu
 * is a set of the flags of digest/cpu.h. */
/*@ requires exists: \valid(c);
    requires four_bits: entry.check <= CHECK_ID_MAX;
    requires usable: payload_ok(raw);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
*/
void vlz_container_start(struct container *c, struct container_entry entry, struct payload raw,
                         uint32_t cpu);

struct container_report {
    enum container_event event;
    size_t consumed;
};

/* Reads bytes[at .. end - 1] up to the next event. last says that no input follows. */
/*@ requires well_formed: container_ok(c);
    requires readable: at <= end <= INPUT_SIZE_MAX && \object_pointer(bytes) &&
      \valid_read(bytes + (0 .. end - 1));
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures in_range: \result.consumed <= end - at && 0 <= \result.event <= CONTAINER_FAULT;
    ensures starved: \result.event == CONTAINER_NEEDS_INPUT ==>
      \result.consumed == end - at && last == 0;
    ensures described: \result.event == CONTAINER_PAYLOAD <==> c->stage == AT_PAYLOAD;
    ensures progress: \result.event == CONTAINER_CHECK ||
      (\result.event == CONTAINER_PAYLOAD && \old(c->stage) != AT_PAYLOAD) ==> \result.consumed > 0;
    ensures explained: \result.event == CONTAINER_FAULT ==> c->fault.status != VLZ_OK;
*/
struct container_report vlz_container_read(struct container *c, const uint8_t *bytes, size_t at,
                                           size_t end, bool last);

/* The same on an input, which it advances. */
/*@ requires well_formed: container_ok(c);
    requires readable: offer_ok(in);
    requires apart: \separated(c, in);
    terminates \true;
    assigns *c, in->pos;
    ensures well_formed: container_ok(c);
    ensures advances: \old(in->pos) <= in->pos <= in->size;
*/
enum container_event vlz_container_step(struct container *c, vlz_input *in, bool last);

/* Goes on after a payload of those sizes. The caller has held it to its declared ones. */
/*@ requires well_formed: container_ok(c);
    requires in_payload: c->stage == AT_PAYLOAD;
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures moved_on: c->stage != AT_PAYLOAD;
*/
void vlz_container_end_payload(struct container *c, uint64_t compressed_size,
                               uint64_t decoded_size);

#endif
