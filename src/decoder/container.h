/* All the framing of a file: detection, its streams, and what lies between and after them. It reads no
 * payload. It holds no pointer, so a copy can go its own way.
 *
 * Read until a payload starts; decode that; report its end; read again. */
#ifndef VLZ_DECODER_CONTAINER_H
#define VLZ_DECODER_CONTAINER_H

#include "decoder/container_state.h"

enum container_place {
    PLACE_FILE,         /* The first byte of a stream, whose format is detected or confirmed. */
    PLACE_XZ_BLOCK,     /* A block's header, or the index. */
    PLACE_PAYLOAD,      /* The caller describes it. Raw data always starts here. */
    PLACE_AFTER_STREAM, /* Just past an .xz stream or an .lz member. */
};

/* Where reading starts. For a whole input, all is zero but the format. */
struct container_entry {
    vlz_format format;
    enum container_extent extent;
    enum container_trailing trailing;
    enum container_place place;
    uint64_t offset;
    uint64_t streams_before;

    /* For a place within a stream. */
    uint64_t blocks_before;
    uint32_t check;
    uint32_t lzip_version;
    struct payload payload;
    /* The payload's first byte has been consumed, and counts as the zero of LZMA. */
    bool is_past_zero;
};

/*@ predicate entry_ok(struct container_entry e) = e.check <= CHECK_ID_MAX && payload_ok(e.payload);

    predicate container_moved{A, B}(struct container *c, integer count, integer size, integer last) =
      (\at(c->stream.stage, B) < STREAM_PAYLOAD ==> count == size && last == 0) &&
      (\at(c->stream.stage, B) == STREAM_PAYLOAD && count == 0 ==> \at(c->stream.stage, A) == STREAM_PAYLOAD);
*/

#ifdef __FRAMAC__
#include "decoder/model/entry.h"
#endif

/* Needs no earlier state. cpu is a set of the flags of core/cpu.h. */
/*@ requires usable: \valid(c) && entry_ok(entry);
    terminates \true; assigns *c;
    ensures well_formed: container_ok(c) && c->stage != AT_VERDICT;
    ensures written: \initialized(c);
    ensures model: Containers: Streams: InputBytes: has_entered(c, entry);
*/
void vlz_container_start(struct container *c, struct container_entry entry, uint32_t cpu);

/* Reads bytes[at .. end - 1] up to a payload or the verdict, and returns how many that was. Its
 * stream's stage then says which. last says that no input follows. */
/*@ requires well_formed: container_ok(c) && is_input(bytes, at, end);
    terminates \true; assigns *c;
    ensures progress:
      container_ok(c) && \result <= end - at && container_moved{Pre, Post}(c, \result, end - at, last);
    ensures model: InputBytes: container_shows: file_read{Pre, Post}(c, bytes, at, end, last, \result);
*/
size_t vlz_container_read(struct container *c, const uint8_t *bytes, size_t at, size_t end,
                          bool last);

/* Goes on after a payload that has its stated sizes. computed is its check, or NULL to verify none. */
/*@ requires in_payload: container_ok(c) && c->stream.stage == STREAM_PAYLOAD;
    requires readable: computed == \null || \valid_read(computed + (0 .. DIGEST_SIZE_MAX - 1));
    terminates \true; assigns *c;
    ensures moved_on: container_ok(c) && c->stream.stage != STREAM_PAYLOAD;
    ensures model: Containers: StreamKept: stream_reads: stream_at_payload: data_in_file:
      block_ended{Pre, Post}(c, end, computed);
*/
void vlz_container_end_payload(struct container *c, struct payload_end end,
                               const uint8_t *computed);

#endif
