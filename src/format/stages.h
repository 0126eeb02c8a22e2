/* What the container's files share. A stage's judge finds its whole field in
 * field[0 .. wanted - 1], ending at offset, and says what comes next. */
#ifndef VLZ_FORMAT_STAGES_H
#define VLZ_FORMAT_STAGES_H

#include "format/container.h"

/* The next field has wanted bytes, of which the first held are there already. */
/*@ requires exists: \valid(c);
    terminates \true;
    assigns c->stage, c->held, c->wanted;
    ensures set: c->stage == stage && c->held == held && c->wanted == wanted;
*/
static inline void stage_extend(struct container *c, enum container_stage stage, size_t held,
                                size_t wanted)
{
    REQUIRES(exists, c != NULL, stage);
    c->stage = stage;
    c->held = held;
    c->wanted = wanted;
    ENSURES(set, c->stage == stage && c->held == held && c->wanted == wanted, stage, held, wanted);
}

/* Goes to a stage that reads one byte, or none. */
/*@ requires exists: \valid(c);
    terminates \true;
    assigns c->stage, c->held, c->wanted;
    ensures set: c->stage == stage && c->held == 0 && c->wanted == 1;
*/
static inline void stage_enter(struct container *c, enum container_stage stage)
{
    REQUIRES(exists, c != NULL, stage);
    stage_extend(c, stage, 0, 1);
    ENSURES(set, c->stage == stage && c->held == 0 && c->wanted == 1, stage);
}

/* Stops at a fault, whose offset counts from that many bytes back. */
/*@ requires exists: \valid(c);
    requires is_fault: fault.status != VLZ_OK;
    terminates \true;
    assigns c->stage, c->held, c->wanted, c->fault;
    ensures stopped: c->stage == AT_FAULT && c->held == 0 && c->wanted == 1 &&
      c->fault.status != VLZ_OK;
*/
static inline void stage_fail(struct container *c, struct fault fault, uint64_t back)
{
    REQUIRES(exists, c != NULL, back);
    REQUIRES(is_fault, fault.status != VLZ_OK, fault.status);
    c->fault.status = fault.status;
    c->fault.offset = c->offset - back + fault.offset;
    c->fault.stored = fault.stored;
    c->fault.computed = fault.computed;
    stage_enter(c, AT_FAULT);
    ENSURES(stopped, c->stage == AT_FAULT && c->fault.status != VLZ_OK, c->stage);
}

/* Goes on from a header that is the whole field: to its payload, or to its fault. */
/*@ requires well_formed: container_ok(c);
    requires usable: header.fault.status == VLZ_OK ==> payload_ok(header.payload);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
*/
void vlz_stage_take_header(struct container *c, struct header header);

/* Judges the field of a stage from AT_LZIP_MAGIC to AT_LZIP_SIZES. */
/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
*/
void vlz_lzip_judge(struct container *c);

/* Judges the field of a stage from AT_XZ_MAGIC on. */
/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
*/
void vlz_xz_judge(struct container *c);

/* Enters a block, whose record is whole, in the ledger, and goes on to what follows its data. */
/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures moved_on: c->stage != AT_PAYLOAD;
*/
void vlz_xz_end_payload(struct container *c);

#endif
