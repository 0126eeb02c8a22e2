/* The state of reading a whole file: which stream comes first, and what follows each. */
#ifndef VLZ_DECODER_CONTAINER_STATE_H
#define VLZ_DECODER_CONTAINER_STATE_H

#include "format/lzip_trailing.h"
#include "format/stream.h"

/* Outside a stream, the stream's field gathers what may be the first bytes of the next. */
enum container_stage {
    AT_MAGIC, /* A byte at a time, so that other data is known at once. */
    AT_LZMA_HEADER,
    IN_STREAM,
    AFTER_STREAM, /* The stream's start is where the last one ended. */
    AFTER_LAST_MEMBER,
    AT_VERDICT, /* The stream's verdict is the file's. */
};

/* How much of the input to read. */
enum container_extent {
    EXTENT_ALL,
    EXTENT_STREAM, /* One stream or member, and nothing after it. */
    EXTENT_BLOCK,  /* One .xz block, up to its check. */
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
    uint64_t streams; /* The number of this one, from 1; but 0 for raw data and the first .lzma. */
    uint64_t lzma_probs; /* How many probabilities the later .lzma streams have set up. */
    struct lzip_trailing lzip_trailing;
    /* The first bytes of an .lzma payload, if detection has consumed them. */
    size_t lead_size;
    uint8_t lead[LZMA_LEAD_SIZE];
    struct stream stream; /* Its format is VLZ_FORMAT_AUTO until that is known. */
};

/*@ predicate field_fits(struct container *c) =
      stream_fits(&c->stream) && c->lead_size <= LZMA_LEAD_SIZE &&
      (c->stage == AT_MAGIC ==> c->stream.wanted <= XZ_MAGIC_SIZE) &&
      (c->stage == AFTER_STREAM && c->stream.format == VLZ_FORMAT_LZIP ==>
        c->stream.wanted <= LZIP_MAGIC_SIZE);

    predicate container_fits(struct container *c) =
      field_fits(c) && c->stream.held < c->stream.wanted && c->stage <= AT_VERDICT &&
      (c->stage == IN_STREAM ? c->stream.stage != STREAM_ENDED
                             : c->stream.stage == (c->stage == AT_VERDICT ? STREAM_ENDED : STREAM_HEADER));

    predicate container_usable(struct container *c) = \valid(c) && field_fits(c);
    predicate container_ok(struct container *c) = \valid(c) && container_fits(c);
    predicate is_reading(struct container *c) = container_ok(c) && c->stream.stage < STREAM_PAYLOAD;
*/

#ifdef __FRAMAC__
#include "decoder/model/container.h"
#endif

/* Gives the verdict, whose offset is in the input. */
/*@ requires usable: container_usable(c) && fault.status != VLZ_OK;
    terminates \true; assigns c->stage, c->stream.stage, c->stream.held, c->stream.wanted, c->stream.verdict;
    ensures stopped: container_ok(c) && c->stage == AT_VERDICT;
    ensures model: c->stream.verdict.status == fault.status && c->stream.verdict.offset == fault.offset;
*/
static inline void container_stop(struct container *c, struct fault fault)
{
    stream_stop(&c->stream, fault, 0);
    c->stage = AT_VERDICT;
}

/* Whether the field's last byte is that of the format's magic. */
/*@ requires has_byte: container_usable(c) && c->stream.held > 0;
    terminates \true; assigns \nothing;
    ensures decides:
      \result != 0 ==> c->stream.held <= (format == VLZ_FORMAT_XZ ? XZ_MAGIC_SIZE : LZIP_MAGIC_SIZE);
    ensures model: \let i = c->stream.held - 1;
      \result != 0 <==> i < MagicSize(format) && c->stream.field[i] == Magic(format, i);
*/
static inline bool container_has_magic_byte(const struct container *c, vlz_format format)
{
    const size_t i = c->stream.held - 1;
    if (format == VLZ_FORMAT_XZ)
        return i < XZ_MAGIC_SIZE && c->stream.field[i] == vlz_xz_magic(i);
    return i < LZIP_MAGIC_SIZE && c->stream.field[i] == vlz_lzip_magic(i);
}

/* The field holds the format's magic; or an .lzma header, and perhaps the lead after it. */
/*@ requires usable: container_usable(c) && (format == VLZ_FORMAT_XZ ==> c->stream.held <= XZ_MAGIC_SIZE) &&
      (format == VLZ_FORMAT_LZIP ==> c->stream.held <= LZIP_MAGIC_SIZE);
    terminates \true; assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: Containers: InputBytes: stream_reads: stream_at_payload:
      StreamKept: lzma_stream_begins: stream_refused: ended:
      stream_entered{Pre, Post}(c, format);
*/
void vlz_container_enter_stream(struct container *c, vlz_format format);

#endif
