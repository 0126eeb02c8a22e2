/* Reads all of one stream but its payloads. It holds no pointer, so a copy can go its own way.
 *
 * Start; read until a payload starts; decode that; report its end; read again, up to STREAM_ENDED. */
#ifndef VLZ_FORMAT_STREAM_H
#define VLZ_FORMAT_STREAM_H

#include "format/lzma_header.h"
#include "format/stream_state.h"

/* The field holds the stream's first bytes: at most its magic, or else all of an .lzma header. */
/*@ requires usable: stream_usable(s) && (format == VLZ_FORMAT_XZ ==> s->held <= XZ_MAGIC_SIZE) &&
      (format == VLZ_FORMAT_LZIP ==> s->held <= LZIP_MAGIC_SIZE);
    terminates \true; assigns *s;
    ensures waiting: stream_ok(s) &&
      (s->stage < STREAM_PAYLOAD <==> format == VLZ_FORMAT_XZ || format == VLZ_FORMAT_LZIP);
    ensures model: Streams: InputBytes: lzma_stream_is: ended: stream_started{Pre, Post}(s, format);
*/
void vlz_stream_start(struct stream *s, vlz_format format);

/* Reads bytes[at .. end - 1] up to the end of a field, and returns how many that was. */
/*@ requires waiting: stream_ok(s) && s->stage < STREAM_PAYLOAD && is_input(bytes, at, end) && at < end;
    terminates \true; assigns *s;
    ensures waiting: stream_ok(s) && 0 < \result <= end - at;
    ensures model: Gathering: stream_reads: stream_read{Pre, Post}(s, bytes, at, end, \result);
*/
size_t vlz_stream_read(struct stream *s, const uint8_t *bytes, size_t at, size_t end);

/* Goes on after a payload that has its stated sizes. computed is its check, or NULL to verify none. */
/*@ requires in_payload: stream_ok(s) && s->stage == STREAM_PAYLOAD;
    requires readable: computed == \null || \valid_read(computed + (0 .. DIGEST_SIZE_MAX - 1));
    terminates \true; assigns *s;
    ensures moved_on: stream_ok(s) && s->stage != STREAM_PAYLOAD;
    ensures model: Streams: InputBytes: data: after_last_block: payload_ended{Pre, Post}(s, end, computed);
*/
void vlz_stream_end_payload(struct stream *s, struct payload_end end, const uint8_t *computed);

#endif
