/* The stages of an .xz stream. */
#ifndef VLZ_FORMAT_XZ_H
#define VLZ_FORMAT_XZ_H

#include "format/stream_state.h"

/* Reads the field that the stage has waited for. */
/*@ requires whole: has_field(s, s->stage) && s->stage < STREAM_PAYLOAD;
    terminates \true; assigns *s;
    ensures waiting: stream_ok(s);
    ensures model: field_read{Pre, Post}(s, VLZ_FORMAT_XZ);
*/
void vlz_xz_read(struct stream *s);

/* Goes on to what follows a block's data. Its record is whole. */
/*@ requires usable: stream_usable(s);
    terminates \true; assigns s->stage, s->held, s->wanted, s->of_blocks;
    ensures moved_on: stream_ok(s) && s->stage < STREAM_PAYLOAD;
    ensures model: Streams: InputBytes: after_xz_block: xz_block_padding: xz_check: zeros_end:
      xz_payload_ended{Pre, Post}(s);
*/
void vlz_xz_end_payload(struct stream *s);

#endif
