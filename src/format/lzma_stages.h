/* The stages of an .lzma file. */
#ifndef VLZ_FORMAT_LZMA_STAGES_H
#define VLZ_FORMAT_LZMA_STAGES_H

#include "format/container_state.h"

/* Judges the first byte, or the field of a stage from AT_LZMA_HEADER to AT_LZMA_NEXT. */
/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: \old(in_lzma_header(c)) ==> header_judged{Pre, Post}(c);
    ensures model: !has_checks(\old(c->format)) ==> coherent(c);
*/
void vlz_lzma_judge(struct container *c);

#endif
