/* The stages of an .xz file. */
#ifndef VLZ_FORMAT_XZ_STAGES_H
#define VLZ_FORMAT_XZ_STAGES_H

#include "format/container_state.h"

/* Judges the field of a stage from AT_XZ_MAGIC on. */
/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: \old(c->stage) >= AT_XZ_MAGIC ==> check_judged{Pre, Post}(c);
    ensures model: \old(c->stage >= AT_XZ_MAGIC || in_stream_header(c)) ==>
      header_judged{Pre, Post}(c);
    ensures model: \old(c->stage >= AT_XZ_MAGIC || c->stage == AT_FIRST_BYTE) ==>
      judged_coherently{Pre, Post}(c);
*/
void vlz_xz_judge(struct container *c);

/* Enters a block, whose record is whole, in the index hash, and goes on to what follows its data. */
/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures moved_on: c->stage != AT_PAYLOAD;
    ensures model: c->check == \old(c->check) && (CheckSize(c->check) > 0 ==>
        awaits_check(c, (4 - \old(c->record.unpadded_size) % 4) % 4));
    ensures model: \old(is_xz(c)) ==> coherent(c);
*/
void vlz_xz_end_payload(struct container *c);

#endif
