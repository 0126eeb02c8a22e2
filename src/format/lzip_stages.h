/* The stages of an .lz file. */
#ifndef VLZ_FORMAT_LZIP_STAGES_H
#define VLZ_FORMAT_LZIP_STAGES_H

#include "format/container_state.h"

/* Judges the field of a stage from AT_LZIP_MAGIC to AT_LZIP_SIZES. */
/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: \old(c->stage) == AT_LZIP_CRC ==> check_left_alone{Pre, Post}(c);
    ensures model: \old(c->stage == AT_LZIP_CRC && c->as_liblzma == 0) ==>
      c->stage == AT_LZIP_SIZES && c->held == LZIP_CRC_SIZE &&
      c->wanted == LZIP_TRAILER_SIZE_OF(c->lzip_version) &&
      c->record.decoded_size == \old(c->record.decoded_size);
    ensures model: \old(c->stage == AT_LZIP_SIZES || c->stage == AT_LZIP_CRC &&
        c->as_liblzma != 0) ==> member_judged{Pre, Post}(c);
    ensures model: \old(AT_LZIP_MAGIC <= c->stage < AT_XZ_MAGIC) ==> header_judged{Pre, Post}(c);
    ensures model: Trailers: Members: trailer_judged{Pre, Post}(c);
    ensures model: \old(AT_LZIP_MAGIC <= c->stage < AT_XZ_MAGIC) ==>
      judged_coherently{Pre, Post}(c);
*/
void vlz_lzip_judge(struct container *c);

/* Meets data after the last member, or goes on with it. Returns how much of it was read. */
/*@ requires well_formed: container_ok(c);
    requires has_input: offered(bytes, at, end);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures progress: \result <= end - at && (\result > 0 || c->stage == AT_END);
    ensures model: \old(c->has_lead) == 0 ==> coherent(c);
*/
size_t vlz_lzip_read_trailing(struct container *c, const uint8_t *bytes, size_t at, size_t end);

#endif
