/* The stages of an .lzma file. */
#ifndef VLZ_FORMAT_LZMA_STAGES_H
#define VLZ_FORMAT_LZMA_STAGES_H

#include "format/container_state.h"

/* Whether zeros may follow the stream that has ended. Zeros in place of its data would have reached
 * a stated size too, with wrong bytes and no check to tell; but they never make an end marker. */
/*@ requires exists: \valid_read(c);
    terminates \true;
    assigns \nothing;
*/
static inline bool lzma_allows_padding(const struct container *c)
{
    return c->payload.decoded_size == VLZ_UNKNOWN || c->trailing == TRAILING_IGNORED;
}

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
