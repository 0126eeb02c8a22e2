#include "core/lzma2.h"

#include "core/lzma2_header.h"

void vlz_lzma2_start(struct lzma2_decoder *f)
{
    f->stage = LZMA2_CONTROL;
    f->control = 0;
    f->header_left = 0;
    f->header = 0;
    f->chunk_left = 0;
    f->reset_owed = true;
    f->properties_owed = true;
}

/*@ predicate may_take(struct window *w, vlz_input in, integer limit) =
      in.bytes != \null && input_readable(in) && w->pos <= limit <= w->capacity;

    // A step that neither stalls nor has a verdict has consumed input, or ended a compressed chunk.
    predicate chunk_stepped{Before, After}(struct lzma2_decoder *f, struct lzma_decoder *l,
        struct window *w, vlz_input in, integer limit, struct advance a) =
      lzma2_kept{After}(f, l, w, a.status) && in.pos <= a.pos <= in.size &&
      \at(w->pos, Before) <= \at(w->pos, After) <= limit &&
      (a.status == VLZ_OK ==> stall_is_true(a, in.size, \at(w->pos, After), limit) &&
        (a.stall != STALL_NONE || a.pos > in.pos ||
         \at(f->stage, Before) == LZMA2_COMPRESSED && \at(f->stage, After) == LZMA2_CONTROL));
*/

/*@ requires in_stored: lzma2_at(f, l, w, LZMA2_STORED) && may_take(w, in, limit) &&
      in.pos < in.size && w->pos < limit;
    terminates \true;
    assigns f->stage, f->chunk_left, WINDOW_FOOTPRINT(w);
    ensures stepped: chunk_stepped{Pre, Post}(f, l, w, in, limit, \result);
    ensures held_to_size: \result.pos - in.pos == w->pos - \old(w->pos) &&
      f->chunk_left == \old(f->chunk_left) - (\result.pos - in.pos) &&
      f->stage == (f->chunk_left == 0 ? LZMA2_CONTROL : LZMA2_STORED);
    ensures model: Lzma2Decoders: chunk_judged: chunk_left: chunk_passed: stored_state: ChunkVerdict:
      chunks_advanced{Pre, Post}(\result, f, l, w, in);
*/
static struct advance take_stored(struct lzma2_decoder *f, const struct lzma_decoder *l,
                                  struct window *w, vlz_input in, size_t limit)
{
    (void)l;
    const size_t given = f->chunk_left < in.size - in.pos ? f->chunk_left : in.size - in.pos;
    const size_t count = given < limit - w->pos ? given : limit - w->pos;
    /*@ assert model: Lzma2Decoders: OutputBytes: InputBytes: chunk_judged: chunk_extent: stored_output:
          stored_reached: stored_is_due(f, l, w, in, count); */
    vlz_window_write(w, in.bytes, in.pos, count);
    f->chunk_left -= (uint32_t)count;
    if (f->chunk_left == 0)
        f->stage = LZMA2_CONTROL;

    return advance_to(VLZ_OK, in.pos + count);
}

/* Books what the LZMA decoder consumed, and holds its result to the chunk's compressed size. */
/*@ requires within_chunk: lzma2_over(f, l, w) && consumed <= f->chunk_left &&
      f->stage == LZMA2_COMPRESSED && f->reset_owed == 0 && f->properties_owed == 0 &&
      l->properties.lc + l->properties.lp <= LZMA2_LC_LP_MAX && l->properties.pb <= 4 &&
      l->marker_allowed == 0 && lzma_follows(l, a.status);
    terminates \true;
    assigns f->stage, f->chunk_left;
    ensures still_coupled: lzma2_kept(f, l, w, \result) && w->pos == \old(w->pos);
    ensures booked: f->chunk_left == \old(f->chunk_left) - consumed &&
      f->stage == (a.status == VLZ_END ? LZMA2_CONTROL : LZMA2_COMPRESSED) &&
      (\result == VLZ_OK ==> a.status == VLZ_END && f->chunk_left == 0 ||
        a.status == VLZ_OK && (a.stall != STALL_INPUT || f->chunk_left > 0));
    ensures model: Lzma2Decoders: LzmaResults: LzmaDecoders: Laps: ChunkEnds: chunk_judged: chunk_failed:
      chunk_left: chunk_passed: booked{Pre, Post}(\result, f, l, w, a);
*/
static vlz_status book(struct lzma2_decoder *f, const struct lzma_decoder *l,
                       const struct window *w, struct advance a, size_t consumed)
{
    (void)l, (void)w;
    vlz_status status = a.status;
    const uint32_t left = f->chunk_left - (uint32_t)consumed;
    if (a.status == VLZ_END)
        status = left == 0 ? VLZ_OK : VLZ_ERROR_CHUNK_TOO_LONG;
    else if (a.status == VLZ_OK && a.stall == STALL_INPUT && left == 0)
        status = VLZ_ERROR_CHUNK_TOO_SHORT;
    f->chunk_left = left;
    f->stage = a.status == VLZ_END ? LZMA2_CONTROL : LZMA2_COMPRESSED;
    return status;
}

/* The LZMA decoder sees no input past the chunk, and must end exactly there. */
/*@ requires in_compressed: lzma2_at(f, l, w, LZMA2_COMPRESSED) && may_take(w, in, limit);
    terminates \true;
    assigns f->stage, f->chunk_left, LZMA_FOOTPRINT(l), WINDOW_FOOTPRINT(w);
    ensures stepped: chunk_stepped{Pre, Post}(f, l, w, in, limit, \result);
    ensures held_to_sizes: f->chunk_left == \old(f->chunk_left) - (\result.pos - in.pos) &&
      counted(l->left, \old(l->left), w->pos - \old(w->pos)) &&
      (\result.status == VLZ_OK && f->stage == LZMA2_CONTROL ==> f->chunk_left == 0 && l->left == 0);
    ensures model: chunks_placed: InputBytes: chunks_advanced{Pre, Post}(\result, f, l, w, in);
*/
static struct advance take_compressed(struct lzma2_decoder *f, struct lzma_decoder *l,
                                      struct window *w, vlz_input in, size_t limit)
{
    const bool is_whole = f->chunk_left <= in.size - in.pos;
    const vlz_input chunk = {in.bytes, is_whole ? in.pos + f->chunk_left : in.size, in.pos};
    const struct advance inner = vlz_lzma_decode(l, w, chunk, limit, is_whole);
    const vlz_status status = book(f, l, w, inner, inner.pos - in.pos);
    const struct advance a = {status, inner.status == VLZ_OK ? inner.stall : STALL_NONE, inner.pos};
    return a;
}

/*@ requires not_stopped: lzma2_kept(f, l, w, VLZ_OK) && may_take(w, in, limit);
    terminates \true;
    assigns LZMA2_FOOTPRINT(f, l, w);
    ensures stepped: chunk_stepped{Pre, Post}(f, l, w, in, limit, \result);
    ensures model: chunks_placed: InputBytes: chunks_advanced{Pre, Post}(\result, f, l, w, in);
*/
static struct advance take_step(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w,
                                vlz_input in, size_t limit)
{
    struct advance a;
    if (f->stage == LZMA2_COMPRESSED)
        a = take_compressed(f, l, w, in, limit);
    else if (in.pos == in.size)
        a = advance_stalled(STALL_INPUT, in.pos);
    else if (f->stage == LZMA2_CONTROL)
        a = advance_to(vlz_lzma2_take_control(f, l, w, in.bytes[in.pos]), in.pos + 1);
    else if (f->stage == LZMA2_HEADER)
        a = advance_to(vlz_lzma2_take_header(f, l, w, in.bytes[in.pos]), in.pos + 1);
    else if (w->pos < limit)
        a = take_stored(f, l, w, in, limit);
    else
        a = advance_stalled(STALL_ROOM, in.pos);
    return a;
}

struct advance vlz_lzma2_decode(struct lzma2_decoder *f, struct lzma_decoder *l, struct window *w,
                                vlz_input in, size_t limit)
{
    struct advance a = advance_to(VLZ_OK, in.pos);
    /*@ loop invariant lzma2_kept(f, l, w, a.status);
        loop invariant in.pos <= a.pos <= in.size && \at(w->pos, Pre) <= w->pos <= limit;
        loop invariant a.status == VLZ_OK ==> stall_is_true(a, in.size, w->pos, limit);
        loop invariant model: chunks_advanced{Pre, Here}(a, f, l, w, in);
        loop assigns a, LZMA2_FOOTPRINT(f, l, w);
        loop variant a.status == VLZ_OK && a.stall == STALL_NONE
          ? 1 + 2 * (in.size - a.pos) + (f->stage == LZMA2_COMPRESSED ? 1 : 0) : 0;
    */
    while (a.status == VLZ_OK && a.stall == STALL_NONE) {
        const vlz_input rest = {in.bytes, in.size, a.pos};
        a = take_step(f, l, w, rest, limit);
    }
    if (a.status != VLZ_OK)
        f->stage = LZMA2_STOPPED;
    return a;
}
