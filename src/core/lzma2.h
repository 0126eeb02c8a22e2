/* LZMA2: a series of stored and compressed chunks, over one window and one LZMA decoder. */
#ifndef VLZ_CORE_LZMA2_H
#define VLZ_CORE_LZMA2_H

#include "core/lzma.h"
#include "core/lzma2_state.h"

#ifdef __FRAMAC__
#include "core/model/lzma2.h"
#endif

/* Before the first chunk. */
/*@ requires can_write: \valid(f);
    terminates \true;
    assigns FRAMING_FOOTPRINT(f);
    ensures all_owed: f->stage == LZMA2_CONTROL && f->reset_owed != 0 && f->properties_owed != 0;
    ensures written: \initialized(f);
*/
void vlz_lzma2_start(struct lzma2_decoder *f);

/* Decodes until there is a verdict, or the input is used up, or the window is at limit. */
/*@ requires input_not_null: in.bytes != \null;
    requires input_in_bounds: input_readable(in);
    requires coupled: lzma2_over(f, l, w) && lzma2_coupled(f, l);
    requires not_stopped: f->stage != LZMA2_STOPPED;
    requires limit_in_window: w->pos <= limit <= w->capacity;
    terminates \true;
    assigns LZMA2_FOOTPRINT(f, l, w);
    ensures still_coupled: lzma2_over(f, l, w) && lzma2_coupled(f, l);
    ensures stops_at_verdict: \result.status == VLZ_OK <==> f->stage != LZMA2_STOPPED;
    ensures within_input: in.pos <= \result.pos <= in.size;
    ensures within_limit: \old(w->pos) <= w->pos <= limit;
    ensures progress: \result.status == VLZ_OK ==> \result.pos == in.size || w->pos == limit;
    ensures model: InputBytes: chunks_advanced{Pre, Post}(\result, f, l, w, in);
    ensures model: \result.status == VLZ_OK ==>
      \result.stall != STALL_NONE && stall_is_true(\result, in.size, w->pos, limit);
*/
struct advance vlz_lzma2_decode(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w,
                                vlz_input in, size_t limit);

#endif
