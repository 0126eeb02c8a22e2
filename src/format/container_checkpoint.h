/* A container between two blocks or members is a checkpoint: a copy of it can go on from there, in
 * another decoder. */
#ifndef VLZ_FORMAT_CONTAINER_CHECKPOINT_H
#define VLZ_FORMAT_CONTAINER_CHECKPOINT_H

#include "format/container_state.h"

/*@ predicate checkpoint_ok(struct container *c) =
      container_ok(c) && c->stage != AT_PAYLOAD && c->stage != AT_FAULT;
*/

/*@ requires exists: \valid(to);
    requires between_payloads: checkpoint_ok(from);
    requires apart: \separated(to, from);
    terminates \true;
    assigns *to;
    ensures well_formed: container_ok(to);
    ensures written: \initialized(to);
    ensures model: place_copied{Pre, Post}(from, to) && to->stage == \old(from->stage);
*/
void vlz_container_copy(struct container *to, const struct container *from);

/* Whether both are just past the same block or member, and would judge all that follows alike. */
/*@ requires exist: \valid_read(a) && \valid_read(b);
    terminates \true;
    assigns \nothing;
*/
bool vlz_container_same_place(const struct container *a, const struct container *b);

/* Goes past a block that is not read, on the word of its record in the index. */
/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns c->offset, c->block, c->of_blocks;
    ensures well_formed: container_ok(c);
*/
void vlz_container_skip_block(struct container *c, struct index_record record);

#endif
