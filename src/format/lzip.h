/* The stages of an .lz member. */
#ifndef VLZ_FORMAT_LZIP_H
#define VLZ_FORMAT_LZIP_H

#include "format/stream_state.h"

/* Reads the field that the stage has waited for. */
/*@ requires whole: has_field(s, s->stage) && s->stage < STREAM_PAYLOAD;
    terminates \true; assigns *s;
    ensures waiting: stream_ok(s);
    ensures model: stream_reads:
      \old(s->format) != VLZ_FORMAT_XZ ==> field_read{Pre, Post}(s, \old(s->format));
*/
void vlz_lzip_read(struct stream *s);

/* Goes on to the trailer. */
/*@ requires usable: stream_usable(s);
    terminates \true; assigns s->stage, s->held, s->wanted, s->verdict;
    ensures moved_on: stream_ok(s) && s->stage != STREAM_PAYLOAD;
    ensures model: Streams: InputBytes: after_lzip_block: lzip_payload_ended{Pre, Post}(s, is_sync_flush);
*/
void vlz_lzip_end_payload(struct stream *s, bool is_sync_flush);

#endif
