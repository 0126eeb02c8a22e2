/* The stages of an .lz file. */
#ifndef VLZ_FORMAT_LZIP_STAGES_H
#define VLZ_FORMAT_LZIP_STAGES_H

#include "format/container_state.h"

/* Judges the field of a stage from AT_LZIP_MAGIC to AT_LZIP_SIZES. */
/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
*/
void vlz_lzip_judge(struct container *c);

#endif
