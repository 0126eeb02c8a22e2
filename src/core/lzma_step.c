/* vlz_lzma_decode: the steps of an LZMA stream, and their loop. */
#include "core/lzma_step.h"

#include "core/lzma.h"
#include "core/range_step.h"
#include "core/symbols.h"

#ifdef __FRAMAC__
#include "core/model/lzma_step.h"
#endif

/* The first five bytes are a 0 and the code. */
/*@ requires in_prefix: \valid(l) && l->stage == LZMA_PREFIX &&
      1 <= l->prefix_left <= RANGE_PREFIX_SIZE;
    terminates \true;
    assigns l->code, l->prefix_left, l->stage;
    ensures first_is_zero: \result ==
      (\old(l->prefix_left) == RANGE_PREFIX_SIZE && byte != 0 ? VLZ_ERROR_RANGE_PREFIX : VLZ_OK);
    ensures taken: l->stage == (l->prefix_left == 0 ? LZMA_SYMBOLS : LZMA_PREFIX) &&
      l->prefix_left == \old(l->prefix_left) - 1 && l->code == (uint32_t)((uint32_t)(\old(l->code) * 256) + byte);
*/
static vlz_status take_prefix(struct lzma_decoder *l, uint8_t byte)
{
    const vlz_status status =
        l->prefix_left == RANGE_PREFIX_SIZE && byte != 0 ? VLZ_ERROR_RANGE_PREFIX : VLZ_OK;
    l->code = l->code * 256 + byte;
    l->prefix_left--;
    if (l->prefix_left == 0)
        l->stage = LZMA_SYMBOLS;
    return status;
}

/* The last symbol leaves its normalisation undone. After that, the code must be used up. */
/*@ requires at_end: \valid(l) && input_readable(in) &&
      (l->stage == LZMA_SYMBOLS || l->stage == LZMA_MARKED);
    terminates \true;
    assigns l->range, l->code, l->stage;
    ensures ended: in.pos <= \result.pos <= in.size &&
      l->stage == (\result.status != VLZ_END ? \old(l->stage)
                   : \old(l->stage) == LZMA_MARKED ? LZMA_UNSET : LZMA_IDLE) &&
      (\result.status == VLZ_OK ==> \result.stall == STALL_NONE && \result.pos > in.pos ||
                                    \result.stall == STALL_INPUT && \result.pos == in.size);
    ensures model: Registers: end_taken{Pre, Post}(\result, l, in);
*/
static struct advance take_end(struct lzma_decoder *l, vlz_input in)
{
    struct advance a;
    if (l->range >= RANGE_TOP) {
        a = advance_to(l->code == 0 ? VLZ_END : VLZ_ERROR_RANGE_END, in.pos);
        if (a.status == VLZ_END)
            l->stage = l->stage == LZMA_MARKED ? LZMA_UNSET : LZMA_IDLE;
    } else if (in.pos < in.size) {
        l->range *= 256;
        l->code = l->code * 256 + in.bytes[in.pos];
        a = advance_to(VLZ_OK, in.pos + 1);
    } else {
        a = advance_stalled(STALL_INPUT, in.pos);
    }
    return a;
}

/* Judges an end marker that has been decoded. */
/*@ requires can_write: \valid(l);
    terminates \true;
    assigns l->stage, l->pending;
    ensures judged: \result != VLZ_END && l->stage == (\result == VLZ_OK ? LZMA_MARKED : LZMA_UNSET) &&
      (\result == VLZ_OK <==> l->marker_allowed != 0 && (l->left == 0 || l->left == VLZ_UNKNOWN));
    ensures model: l->pending == (is_sync_flush != 0 ? SYNC_FLUSH_LENGTH : 0) && (\result != VLZ_OK ==>
      \result == (l->marker_allowed != 0 ? VLZ_ERROR_EARLY_END_MARKER : VLZ_ERROR_STRAY_END_MARKER));
*/
static vlz_status pass_marker(struct lzma_decoder *l, bool is_sync_flush)
{
    vlz_status status = VLZ_OK;
    if (!l->marker_allowed)
        status = VLZ_ERROR_STRAY_END_MARKER;
    else if (l->left != VLZ_UNKNOWN && l->left > 0)
        status = VLZ_ERROR_EARLY_END_MARKER;
    l->stage = status == VLZ_OK ? LZMA_MARKED : LZMA_UNSET;
    l->pending = is_sync_flush ? SYNC_FLUSH_LENGTH : 0;
    return status;
}

/*@ requires within_size: produced <= left;
    terminates \true;
    assigns \nothing;
    ensures counted: counted(\result, left, produced);
    ensures model: left == VLZ_UNKNOWN ==> \result == left;
*/
static uint64_t count_down(uint64_t left, size_t produced)
{
    return left == VLZ_UNKNOWN ? left : left - produced;
}

/*@ predicate may_produce(struct lzma_decoder *l, struct window *w, integer stop) =
      lzma_over(l, w) && l->stage == LZMA_SYMBOLS && w->pos < stop <= w->capacity &&
      stop - w->pos <= l->left;
*/

/* Copies as much of the pending match as fits. */
/*@ requires has_match: may_produce(l, w, stop) && l->pending > 0;
    terminates \true;
    assigns l->pending, l->left, WINDOW_FOOTPRINT(w);
    ensures produced: accounted{Pre, Post}(l, w, stop) && w->pos > \old(w->pos);
    ensures model: LzmaDecoders: Copies: standing_state: pending_copied{Pre, Post}(l, w);
*/
static void copy_pending(struct lzma_decoder *l, struct window *w, size_t stop)
{
    const size_t length = l->pending < stop - w->pos ? l->pending : stop - w->pos;
    //@ assert model: LzmaDecoders: match_is_copied: match_is_due(l, w, length);
    window_repeat(w, l->recent.rep0 + 1, length);
    l->pending -= (uint32_t)length;
    l->left = count_down(l->left, length);
}

/*@ requires has_margin: may_produce(l, w, stop) && l->pending == 0 && input_readable(in) &&
      in.pos + SYMBOL_INPUT <= in.size && ends_at(in.size, in.pos, end);
    terminates \true;
    assigns LZMA_FOOTPRINT(l), WINDOW_FOOTPRINT(w);
    ensures decoded: accounted{Pre, Post}(l, w, stop) && in.pos <= \result.pos <= end &&
      \result.status != VLZ_END && \result.stall == STALL_NONE &&
      (\result.status == VLZ_OK ==> lzma_running(l) && moved{Pre, Post}(l, w));
    ensures model: LzmaResults: LzmaDecoders: standing_state: symbol_judged: StopsAtSize: AtSize:
      symbols_run{Pre, Post}(\result, l, w, in, end);
*/
static ALWAYS_INLINE struct advance run_symbols(struct lzma_decoder *l, struct window *w,
                                                vlz_input in, size_t end, size_t stop)
{
    const size_t start = w->pos;
    const struct advance a = vlz_symbols_decode(l, w, in.bytes, in.size, in.pos, end, stop);
    l->left = count_down(l->left, w->pos - start);
    vlz_status status = a.status;
    if (status == VLZ_END || status == VLZ_ERROR_LZIP_SYNC_FLUSH)
        status = pass_marker(l, status != VLZ_END);
    else if (status != VLZ_OK)
        l->stage = LZMA_UNSET;

    return advance_to(status, a.pos);
}

/* Decodes the end marker in the carry buffer. Unlike any other symbol, it needs no room. */
/*@ requires between_symbols: at_symbol(l, w);
    terminates \true;
    assigns l->stage, RECENT_FOOTPRINT(l->recent), l->range, l->code, l->pending,
      l->probs[0 .. l->probs_count - 1];
    ensures marked: lzma_over(l, w) && \result != VLZ_END &&
      (\result == VLZ_OK ==> l->stage == LZMA_MARKED && lzma_running(l));
    ensures model: LzmaResults: LzmaDecoders: standing_state: symbol_judged: StopsAtSize: AtSize:
      normal_registers: \old(l->carry_size) == 0 ==> carried_run{Pre, Post}(\result, l, w, 1);
*/
static vlz_status run_marker(struct lzma_decoder *l, const struct window *w)
{
    const struct symbol_trial marker = vlz_symbols_try(l, w, true);
    l->range = marker.range;
    l->code = marker.code;
    recent_store(&l->recent, recent_match(recent_load(&l->recent), END_MARKER));
    return pass_marker(l, marker.is_sync_flush);
}

/* Tops the carry buffer up from the input, without consuming it. Returns how many of its bytes are
 * now real: what lies after them cannot change a symbol that stays within them. */
/*@ requires has_space: \valid(l) && l->carry_size < SYMBOL_INPUT && input_readable(in);
    terminates \true;
    assigns l->carry[0 .. SYMBOL_INPUT - 1];
    ensures topped_up: \result == \min(SYMBOL_INPUT, l->carry_size + in.size - in.pos);
    ensures model: \forall integer i; 0 <= i < \result ==>
      l->carry[i] == \old(i < l->carry_size ? l->carry[i] : in.bytes[in.pos + i - l->carry_size]);
*/
static size_t peek(struct lzma_decoder *l, vlz_input in)
{
    const size_t space = SYMBOL_INPUT - l->carry_size;
    const size_t fresh = in.size - in.pos < space ? in.size - in.pos : space;
    bytes_copy(l->carry, l->carry_size, in.bytes, in.pos, fresh);

    return l->carry_size + fresh;
}

/* Decodes the symbol in the carry buffer, which is whole. */
/*@ requires has_room: at_symbol(l, w) && w->pos <= stop &&
      (is_marker != 0 || may_produce(l, w, stop));
    terminates \true;
    assigns LZMA_FOOTPRINT(l), WINDOW_FOOTPRINT(w);
    ensures decoded: accounted{Pre, Post}(l, w, stop) && \result != VLZ_END &&
      (\result == VLZ_OK ==> lzma_running(l) && moved{Pre, Post}(l, w));
    ensures model: carried_run{Pre, Post}(\result, l, w, is_marker);
*/
static vlz_status run_carried(struct lzma_decoder *l, struct window *w, size_t stop, bool is_marker)
{
    const vlz_input carry = {l->carry, SYMBOL_INPUT, 0};
    l->carry_size = 0;
    return is_marker ? run_marker(l, w) : run_symbols(l, w, carry, SYMBOL_INPUT, stop).status;
}

/* Near the end of the input or of the room, the next symbol is first tried as a dry run. */
/*@ requires ready: may_step(l, w, in, limit) && at_symbol(l, w) &&
      stop == \min(limit, w->pos + l->left);
    terminates \true;
    assigns LZMA_FOOTPRINT(l), WINDOW_FOOTPRINT(w);
    ensures stepped: stepped{Pre, Post}(l, w, in, limit, \result);
    ensures model: LzmaResults: LzmaDecoders: standing_state: standing_bounds: symbol_judged:
      StopsAtSize: AtSize: normal_registers: normal_pos: probs_unchanged:
      \old(is_not_at_end(l)) ==> lzma_advanced{Pre, Post}(\result, l, w, in, 0);
*/
static struct advance run_carefully(struct lzma_decoder *l, struct window *w, vlz_input in,
                                    size_t limit, size_t stop)
{
    (void)limit;
    const size_t known = peek(l, in);
    /*@ assert model: LzmaDecoders: Laps: OutputBytes: InputBytes: any_is_frame:
          peeked{Pre, Here}(l, w, in, known); */
    const struct symbol_trial trial = vlz_symbols_try(l, w, false);
    const size_t end = in.pos + (trial.used > l->carry_size ? trial.used - l->carry_size : 0);
    struct advance a;
    if (trial.used > known) {
        l->carry_size = known;
        a = advance_stalled(STALL_INPUT, in.size);
    } else if (w->pos < stop || trial.is_marker) {
        a = advance_to(run_carried(l, w, stop, trial.is_marker), end);
    } else if (l->left == 0) {
        a = advance_to(VLZ_ERROR_DATA_OVERRUN, end);
    } else {
        a = advance_stalled(STALL_ROOM, in.pos);
    }
    return a;
}

/* No input can follow a chunk's last bytes, so they need no dry run: the loop takes a padded copy. */
/*@ requires ready: may_step(l, w, in, limit) && at_symbol(l, w) && l->carry_size == 0 &&
      w->pos < stop == \min(limit, w->pos + l->left) && 0 < in.size - in.pos < SYMBOL_INPUT;
    terminates \true;
    assigns LZMA_FOOTPRINT(l), WINDOW_FOOTPRINT(w);
    ensures stepped: stepped{Pre, Post}(l, w, in, limit, \result);
    ensures model: lzma_advanced{Pre, Post}(\result, l, w, in, 1);
*/
static struct advance run_padded(struct lzma_decoder *l, struct window *w, vlz_input in,
                                 size_t limit, size_t stop)
{
    (void)limit;
    const size_t known = peek(l, in);
    /*@ assert model: LzmaDecoders: Laps: OutputBytes: InputBytes: any_is_frame:
          peeked{Pre, Here}(l, w, in, known); */
    const vlz_input padded = {l->carry, known + SYMBOL_INPUT, 0};
    const struct advance a = run_symbols(l, w, padded, known, stop);
    return advance_to(a.status, in.pos + a.pos);
}

/*@ requires ready: may_step(l, w, in, limit) && l->stage == LZMA_SYMBOLS;
    terminates \true;
    assigns LZMA_FOOTPRINT(l), WINDOW_FOOTPRINT(w);
    ensures stepped: stepped{Pre, Post}(l, w, in, limit, \result);
    ensures model: LzmaResults: LzmaDecoders: standing_state: LzmaVerdict: LzmaNeeds: AtSize:
      \old(l->pending > 0 || is_not_at_end(l)) ==> lzma_advanced{Pre, Post}(\result, l, w, in, ends_chunk);
*/
static struct advance take_symbols(struct lzma_decoder *l, struct window *w, vlz_input in,
                                   size_t limit, bool ends_chunk)
{
    const size_t stop = l->left < limit - w->pos ? w->pos + (size_t)l->left : limit;
    struct advance a;
    /*@ assert model: any_is_frame: \forall Payload q, integer c, origin, offset;
          lzma_at(q, l, w, c, origin, offset) ==> is_frame(q, c, origin, offset - in.pos, in.size); */
    if (l->pending == 0) {
        const bool is_clear = l->carry_size == 0 && w->pos < stop;
        if (is_clear && in.size - in.pos >= SYMBOL_INPUT)
            a = run_symbols(l, w, in, in.size, stop);
        else if (is_clear && ends_chunk && in.pos < in.size)
            a = run_padded(l, w, in, limit, stop);
        else
            a = run_carefully(l, w, in, limit, stop);
    } else if (w->pos < stop) {
        copy_pending(l, w, stop);
        a = advance_to(VLZ_OK, in.pos);
    } else {
        a = l->left == 0 ? advance_to(VLZ_ERROR_MATCH_OVERRUN, in.pos)
                         : advance_stalled(STALL_ROOM, in.pos);
    }
    return a;
}

/* At a known size the data ends, unless the code says that a marker follows. */
/*@ requires can_read: \valid_read(l);
    terminates \true;
    assigns \nothing;
    ensures decides: \result <==> l->stage == LZMA_MARKED || l->left == 0 && l->pending == 0 &&
      (l->range < RANGE_TOP || l->code == 0 || l->marker_allowed == 0);
*/
static bool is_at_end(const struct lzma_decoder *l)
{
    return l->stage == LZMA_MARKED ||
           (l->left == 0 && l->pending == 0 &&
            (l->range < RANGE_TOP || l->code == 0 || !l->marker_allowed));
}

/*@ requires ready: may_step(l, w, in, limit);
    terminates \true;
    assigns LZMA_FOOTPRINT(l), WINDOW_FOOTPRINT(w);
    ensures stepped: stepped{Pre, Post}(l, w, in, limit, \result);
    ensures model: LzmaResults: LzmaDecoders: LzmaSteps: symbols_begun: normal_registers:
      normal_pos: InputBytes: LzmaVerdict: LzmaNeeds: HasBadPrefix: StopsAtSize: AtSize: Finish:
      lzma_advanced{Pre, Post}(\result, l, w, in, ends_chunk);
*/
static struct advance lzma_step(struct lzma_decoder *l, struct window *w, vlz_input in,
                                size_t limit, bool ends_chunk)
{
    struct advance a;
    if (l->stage != LZMA_PREFIX)
        a = is_at_end(l) ? take_end(l, in) : take_symbols(l, w, in, limit, ends_chunk);
    else if (in.pos < in.size)
        a = advance_to(take_prefix(l, in.bytes[in.pos]), in.pos + 1);
    else
        a = advance_stalled(STALL_INPUT, in.pos);
    return a;
}

struct advance vlz_lzma_decode(struct lzma_decoder *l, struct window *w, vlz_input in, size_t limit,
                               bool ends_chunk)
{
    struct advance a = advance_to(VLZ_OK, in.pos);
    /*@ loop invariant lzma_over(l, w) && lzma_follows(l, a.status);
        loop invariant in.pos <= a.pos <= in.size && \at(w->pos, Pre) <= w->pos <= limit;
        loop invariant counted(l->left, \at(l->left, Pre), w->pos - \at(w->pos, Pre));
        loop invariant a.status == VLZ_OK ==> stall_is_true(a, in.size, w->pos, limit);
        loop invariant model: lzma_advanced{Pre, Here}(a, l, w, in, ends_chunk);
        loop assigns a, LZMA_FOOTPRINT(l), WINDOW_FOOTPRINT(w);
        loop variant a.status == VLZ_OK && a.stall == STALL_NONE
          ? 1 + 4 * (in.size - a.pos + limit - w->pos) + quiet_steps(l->stage, l->pending) : 0;
    */
    while (a.status == VLZ_OK && a.stall == STALL_NONE) {
        const vlz_input rest = {in.bytes, in.size, a.pos};
        a = lzma_step(l, w, rest, limit, ends_chunk);
    }
    return a;
}
