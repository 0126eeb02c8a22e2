/* A container between two blocks or members is a checkpoint: a copy of it can go on from there, in
 * another decoder. */
#ifndef VLZ_DECODER_CHECKPOINT_H
#define VLZ_DECODER_CHECKPOINT_H

#include "decoder/container.h"

/*@ predicate checkpoint_ok(struct container *c) = container_ok(c) && c->stream.stage != STREAM_PAYLOAD; */

/*@ requires between_payloads: \valid(to) && checkpoint_ok(from) && \separated(to, from);
    terminates \true; assigns *to;
    ensures well_formed: container_ok(to);
    ensures written: \initialized(to);
*/
void vlz_container_copy(struct container *to, const struct container *from);

/* Whether a block or a member may start here. */
/*@ requires exists: \valid_read(c);
    terminates \true; assigns \nothing;
*/
bool vlz_container_is_between(const struct container *c);

/* Whether both are just past the same block or member, and would read all that follows alike. */
/*@ requires exist: \valid_read(a) && \valid_read(b);
    terminates \true; assigns \nothing;
*/
bool vlz_container_same_place(const struct container *a, const struct container *b);

/* After a payload: how many bytes the next field lacks, if that ends the block or member, or pads
 * it. Else 0. */
/*@ requires exists: \valid_read(c);
    terminates \true; assigns \nothing;
*/
size_t vlz_container_tail_lacks(const struct container *c);

/* Goes past an .xz block that is not read, on the word of its record: from its header, or its
 * payload. */
/*@ requires in_stream: container_ok(c) && c->stage == IN_STREAM;
    terminates \true; assigns *c;
    ensures between_payloads: checkpoint_ok(c);
*/
void vlz_container_skip_block(struct container *c, struct index_record record);

#endif
