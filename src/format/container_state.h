/* The container's state, and the moves between its stages. A stage's judge finds its whole field in
 * field[0 .. wanted - 1], ending at offset, and says what comes next. */
#ifndef VLZ_FORMAT_CONTAINER_STATE_H
#define VLZ_FORMAT_CONTAINER_STATE_H

#include "format/lzip_trailing.h"
#include "format/lzma_header.h"
#include "format/xz_block.h"
#include "format/xz_index.h"
#include "format/xz_index_hash.h"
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
    AT_LZMA_NEXT, /* After .lzma data. The field slides over padding, in search of a header. */
    AT_TAIL,      /* After raw data, where the input must end. */

    AT_LZIP_MAGIC, /* A magic is gathered a byte at a time, so that other data is known at once. */
    AT_LZIP_HEADER,
    AT_LZIP_CRC,
    AT_LZIP_SIZES,
    AT_LZIP_TRAILING, /* It gathers no field. */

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

/* How much of the input to read. */
enum container_extent {
    EXTENT_ALL,
    EXTENT_STREAM, /* One stream or member, and nothing after it. */
    EXTENT_BLOCK,  /* One .xz block, from its header to its check. */
};

/* With EXTENT_ALL, what to do about data after the last stream. */
enum container_trailing {
    TRAILING_BY_FORMAT, /* After .lz it is left unread. After the others it is a fault. */
    TRAILING_SCANNED,   /* The same, but after .lz it is searched for signs of a member. */
    TRAILING_IGNORED,
};

struct container {
    enum container_stage stage;
    enum container_extent extent;
    enum container_trailing trailing;
    vlz_format format; /* VLZ_FORMAT_AUTO until it is known. */
    uint32_t cpu;
    bool as_liblzma; /* These two: see container_entry. */
    uint32_t told_checks;
    bool follows; /* A whole stream or member has been read. */

    uint64_t offset;        /* Of the next byte. It stays put during a payload. */
    uint64_t stream_offset; /* Of this stream or member, or of what follows a stream. */
    uint64_t stream;        /* From 1; but 0 for raw data and the first .lzma stream. */
    uint64_t block;         /* From 1, inside an .xz block; otherwise 0. */
    uint32_t check;         /* Of this stream. */
    uint32_t unknown_check; /* The last ID that could not be verified, or 0. */
    uint32_t lzip_version;
    uint64_t trailing_read; /* At the end, how many of the bytes read were trailing data. */
    uint64_t lzma_probs;    /* How many probabilities the later .lzma streams have set up. */
    struct lzip_trailing lzip_trailing;

    struct payload payload;
    bool has_lead; /* The payload's first LZMA_LEAD_SIZE bytes are in field, after the header. */
    struct index_record record; /* Of this block; whole once its payload's end is reported. */
    struct fault fault;

    size_t held; /* Of the wanted bytes of the field. */
    size_t wanted;
    struct index_reader index;
    struct index_hash of_blocks;
    struct index_hash of_index;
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

    // Where it is in the input, and how it was told to read.
    predicate place_copied{Before, After}(struct container *from, struct container *to) =
      \at(to->format, After) == \at(from->format, Before) &&
      \at(to->extent, After) == \at(from->extent, Before) &&
      \at(to->trailing, After) == \at(from->trailing, Before) &&
      \at(to->as_liblzma, After) == \at(from->as_liblzma, Before) &&
      \at(to->told_checks, After) == \at(from->told_checks, Before) &&
      \at(to->offset, After) == \at(from->offset, Before) &&
      \at(to->stream, After) == \at(from->stream, Before) &&
      \at(to->of_blocks.count, After) == \at(from->of_blocks.count, Before) &&
      \at(to->check, After) == \at(from->check, Before) &&
      \at(to->has_lead, After) == \at(from->has_lead, Before);

    predicate offered(uint8_t *bytes, integer at, integer end) =
      at < end <= INPUT_SIZE_MAX && \valid_read(bytes + (0 .. end - 1));
*/

#ifdef __FRAMAC__
#include "format/model/coherence.h"
#endif

/* The next field has wanted bytes, of which the first held are there already. */
/*@ requires exists: \valid(c);
    terminates \true;
    assigns c->stage, c->held, c->wanted;
    ensures set: c->stage == stage && c->held == held && c->wanted == wanted;
*/
static inline void stage_extend(struct container *c, enum container_stage stage, size_t held,
                                size_t wanted)
{
    c->stage = stage;
    c->held = held;
    c->wanted = wanted;
}

/* Goes to a stage that reads one byte, or none. */
/*@ requires exists: \valid(c);
    terminates \true;
    assigns c->stage, c->held, c->wanted;
    ensures set: c->stage == stage && c->held == 0 && c->wanted == 1;
*/
static inline void stage_enter(struct container *c, enum container_stage stage)
{
    stage_extend(c, stage, 0, 1);
}

/* Stops with no fault. The data ends at that offset. */
/*@ requires exists: \valid(c);
    terminates \true;
    assigns c->stage, c->held, c->wanted, c->trailing_read;
    ensures stopped: c->stage == AT_END && c->held == 0 && c->wanted == 1;
*/
static inline void stage_end(struct container *c, uint64_t offset)
{
    c->trailing_read = c->offset - offset;
    stage_enter(c, AT_END);
}

/* Stops at a fault, whose offset counts from that many bytes back. */
/*@ requires exists: \valid(c);
    requires is_fault: fault.status != VLZ_OK;
    terminates \true;
    assigns c->stage, c->held, c->wanted, c->fault;
    ensures stopped: c->stage == AT_FAULT && c->held == 0 && c->wanted == 1 &&
      c->fault.status != VLZ_OK;
    ensures model: c->fault.status == fault.status;
*/
static inline void stage_fail(struct container *c, struct fault fault, uint64_t back)
{
    c->fault.status = fault.status;
    c->fault.offset = c->offset - back + fault.offset;
    c->fault.stored = fault.stored;
    c->fault.computed = fault.computed;
    stage_enter(c, AT_FAULT);
}

/* No parser gives this status. */
#define CONTAINER_PAUSED VLZ_ERROR_OPTION

/* Pauses, if the caller wants to be told of the stream's kind of check. */
/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns c->stage, c->held, c->wanted, c->fault;
    ensures well_formed: container_ok(c);
    ensures model: c->told_checks != 0 && c->stage == AT_FAULT ||
      c->stage == \old(c->stage) && c->held == \old(c->held) && c->wanted == \old(c->wanted);
*/
static inline void stage_tell_check(struct container *c)
{
    if ((c->told_checks >> c->check) % 2 != 0)
        stage_fail(c, fault_at(CONTAINER_PAUSED, 0), 0);
}

/* Goes on from a header that is the whole field: to its payload, or to its fault. */
/*@ requires well_formed: container_ok(c);
    requires usable: header.fault.status == VLZ_OK ==> payload_ok(header.payload);
    terminates \true;
    assigns *c;
    ensures model: place_copied{Pre, Post}(c, c) && c->cpu == \old(c->cpu);
    ensures model: header.fault.status == VLZ_OK ==>
      c->stage == AT_PAYLOAD && c->held == 0 && c->wanted == 1 &&
      payload_equals(&c->payload, header.payload);
    ensures well_formed: container_ok(c);
    ensures model: \forall integer i; 0 <= i < LZMA_SIGN_SIZE ==> c->field[i] == \old(c->field[i]);
    ensures model: header.fault.status != VLZ_OK ==>
      c->stage == AT_FAULT && c->fault.status == header.fault.status;
    ensures model: c->follows == \old(c->follows) && c->lzip_version == \old(c->lzip_version) &&
      c->offset == \old(c->offset) && c->stream_offset == \old(c->stream_offset) &&
      c->record.unpadded_size == \old(c->record.unpadded_size);
*/
void vlz_stage_take_header(struct container *c, struct header header);

#endif
