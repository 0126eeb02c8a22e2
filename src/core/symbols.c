#include "core/symbols.h"

#include "core/cpu.h"
#include "core/cursor.h"
#include "core/literal.h"

#ifdef __FRAMAC__
#include "core/model/cursor.h"
#endif

_Static_assert(SYMBOL_INPUT == 1 + MATCH_INPUT, "the margin is that of the longest symbol");

/* Copies the older match, if one is owed. */
/*@ requires well_formed: cursor_ok(c, w);
    terminates \true;
    assigns WINDOW_FOOTPRINT(w);
    ensures settled: w->pos == c.start && cursor_ok(c, w);
    ensures model: older_settled{Pre, Post}(c, w);
*/
static ALWAYS_INLINE void settle_older(struct cursor c, struct window *w)
{
    if (c.start > w->pos)
        window_repeat(w, c.older + 1, c.start - w->pos);
}

/* Then the newer one. */
/*@ requires match_fits: cursor_ok(c, w) && c.astray == 0 && w->pos == c.start &&
      c.next <= w->capacity;
    terminates \true;
    assigns WINDOW_FOOTPRINT(w);
    ensures settled: w->pos == c.next && window_ok(w);
    ensures model: newer_settled{Pre, Post}(c, w);
*/
static ALWAYS_INLINE void settle(struct cursor c, struct window *w)
{
    if (c.next > w->pos)
        window_repeat(w, c.recent.rep0 + 1, c.next - w->pos);
}

/* What a literal after a match depends on. */
struct seam {
    uint8_t last_byte;
    uint8_t match_byte; /* The one that would have continued the match. */
};

/* Settles both. Most matches have both bytes at their source, where they need not wait for the copy. */
/*@ requires match_fits: cursor_ok(c, w) && c.astray == 0 && c.next <= w->capacity &&
      c.recent.state >= LITERAL_STATES;
    terminates \true;
    assigns WINDOW_FOOTPRINT(w);
    ensures settled: w->pos == c.next && window_ok(w);
    ensures model: Laps: OutputBytes: last_repeated:
      seam_settled{Pre, Post}(\result.last_byte, \result.match_byte, c, w);
    ensures model: Coupling: InputBytes: coder_kept{Pre, Post}(w);
*/
static ALWAYS_INLINE struct seam settle_at_seam(struct cursor c, struct window *w)
{
    settle_older(c, w);
    const uint32_t distance = c.recent.rep0 + 1;
    const size_t owed = c.next - w->pos;
    const size_t end = window_source(w, distance) + owed;
    struct seam seam;
    if (LIKELY(1 <= owed && owed <= BYTES_WIDE) && LIKELY(owed < distance) &&
        LIKELY(end < w->capacity)) {
        seam.last_byte = w->bytes[end - 1];
        seam.match_byte = w->bytes[end];
        settle(c, w);
    } else {
        settle(c, w);
        seam.last_byte = window_get(w, 1);
        seam.match_byte = window_get(w, distance);
    }
    return seam;
}

/*@ requires masks_fit: masks.pos_state < POS_STATES;
    terminates \true;
    assigns \nothing;
    ensures in_range: \result < POS_STATES;
    ensures model: Masks: PosState: low_bits_masked: low_bits_congruent:
      pos_state_selected(\result, masks, position);
*/
static ALWAYS_INLINE size_t pos_state_of(struct lzma_masks masks, uint32_t position)
{
    return position & masks.pos_state;
}

/* The first bit of a symbol: 0 for a literal. */
/*@ requires usable: source_ok(s);
    requires ready: rc.pos < s.in_size && state < LZMA_STATES && pos_state < POS_STATES;
    terminates \true;
    assigns SOURCE_FOOTPRINT(s);
    ensures one_bit: took(\result, rc, 1);
    ensures still_usable: source_ok(s);
    ensures model:
      flag_decoded{Pre, Post}(\result, rc, s, PROBS_IS_MATCH + state * POS_STATES + pos_state);
*/
static ALWAYS_INLINE struct range_decoder is_match(struct range_decoder rc, struct bit_source s,
                                                   size_t state, size_t pos_state)
{
    return range_flag(rc, s, PROBS_IS_MATCH + state * POS_STATES + pos_state);
}

/* The byte of a literal. After a match, it settles what is owed. */
/*@ requires ready: may_decode(c, s, w, LITERAL_INPUT) && masks_ok(masks, s.probs_count);
    terminates \true;
    assigns SOURCE_FOOTPRINT(s), WINDOW_FOOTPRINT(w);
    ensures one_byte: took(\result, c.rc, LITERAL_INPUT) && \result.value < 256;
    ensures settled: w->pos == c.next && window_ok(w);
    ensures still_usable: source_ok(s);
    ensures model: SymbolSteps: standing_bounds: Symbols: Literals: LzmaState: Rows: Depths: Ranks:
      literal_read{Pre, Post}(\result, c, s, w, masks, position);
*/
static ALWAYS_INLINE struct range_decoder read_literal(struct cursor c, struct bit_source s,
                                                       struct window *w, struct lzma_masks masks,
                                                       uint32_t position)
{
    struct range_decoder rc;
    if (c.recent.state < LITERAL_STATES) {
        rc = range_tree(c.rc, s, c.table, 8, 0).rc;
    } else {
        const struct seam seam = settle_at_seam(c, w);
        const size_t table = literal_table(masks, s.probs_count, position, seam.last_byte);
        rc = literal_matched(c.rc, s, table, seam.match_byte);
    }
    return rc;
}

/* A literal that reads past the end is not appended. The loop's own test comes first, so that the end
 * needs no register. */
/*@ requires ready: may_decode(c, s, w, LITERAL_INPUT) && masks_ok(masks, s.probs_count);
    requires near_end: SYMBOL_INPUT <= s.in_size <= end + SYMBOL_INPUT;
    terminates \true;
    assigns SOURCE_FOOTPRINT(s), WINDOW_FOOTPRINT(w);
    ensures appended: \result.next == (\result.rc.pos <= end ? c.next + 1 : c.next) &&
      (\result.astray != 0 <==> \result.rc.pos > end) && w->pos == \result.next &&
      \result.start == \result.next &&
      cursor_ok(\result, w) && took(\result.rc, c.rc, LITERAL_INPUT) &&
      \result.table + LITERAL_PROBS <= s.probs_count;
    ensures still_usable: source_ok(s);
    ensures model: match_copied: literal_taken: Coupling: InputBytes:
      literal_decoded{Pre, Post}(\result, c, s, w, masks, end);
*/
static ALWAYS_INLINE struct cursor take_literal(struct cursor c, struct bit_source s,
                                                struct window *w, struct lzma_masks masks,
                                                size_t end)
{
    const uint32_t position = window_position(w, c.next);
    const struct range_decoder rc = read_literal(c, s, w, masks, position);
    if (UNLIKELY(rc.pos >= s.in_size - SYMBOL_INPUT) && UNLIKELY(rc.pos > end)) {
        STAY_A_BRANCH();
        const struct cursor cut = {
            rc,     {c.recent.state, c.recent.rep0, c.recent.rep1, c.recent.rep2, c.recent.rep3},
            c.next, c.next,
            0,      c.table,
            true};
        return cut;
    }
    window_put(w, (uint8_t)rc.value);
    /*@ assert model: Congruence: \forall integer y;
          congruent(position, y) ==> congruent((uint32_t)(position + 1), y + 1); */
    const struct cursor after = {
        rc,
        {recent_literal(c.recent.state), c.recent.rep0, c.recent.rep1, c.recent.rep2,
         c.recent.rep3},
        c.next + 1,
        c.next + 1,
        0,
        literal_table(masks, s.probs_count, position + 1, (uint8_t)rc.value),
        false};
    return after;
}

/* A match is only owed, so one that reads past the end can be dropped later. */
/*@ requires ready: may_decode(c, s, w, MATCH_INPUT) && pos_state < POS_STATES;
    terminates \true;
    assigns SOURCE_FOOTPRINT(s), WINDOW_FOOTPRINT(w);
    ensures owed: \result.start == c.next && (\result.astray != 0 || \result.next > c.next) &&
      cursor_ok(\result, w) && took(\result.rc, c.rc, MATCH_INPUT) &&
      \result.table == PROBS_LITERAL;
    ensures still_usable: source_ok(s);
    ensures model: SymbolSteps: standing_bounds: match_taken: Symbols: Coupling: InputBytes:
      match_owed{Pre, Post}(\result, c, s, w, pos_state, end);
*/
static ALWAYS_INLINE struct cursor take_match(struct cursor c, struct bit_source s,
                                              struct window *w, size_t pos_state, size_t end)
{
    (void)end;
    const struct match m = match_decode(c.rc, s, w, c.next, c.recent, pos_state);
    settle_older(c, w);
    struct cursor after = {m.rc,          m.recent,      c.next, c.next + m.rc.value,
                           c.recent.rep0, PROBS_LITERAL, false};
    if (UNLIKELY(!window_reaches(w, c.next, m.recent.rep0))) {
        STAY_A_BRANCH();
        after.next = c.next;
        after.astray = true;
    }
    return after;
}

/*@ requires ready: may_decode(c, s, w, SYMBOL_INPUT) && masks_ok(masks, s.probs_count) &&
      c.next < stop <= w->capacity && ends_at(s.in_size, c.rc.pos, end);
    terminates \true;
    assigns SOURCE_FOOTPRINT(s), WINDOW_FOOTPRINT(w);
    ensures moved: cursor_ok(\result, w) && c.next <= \result.start <= stop &&
      (\result.astray != 0 || \result.next > c.next) && c.rc.pos <= \result.rc.pos <= s.in_size;
    ensures still_usable: source_ok(s);
    ensures model: SymbolSteps: Symbols: literal_advances: match_advances: Bits: Rows: Depths:
      looped{Pre, Post}(\result, c, s, w, masks, end, stop);
*/
static ALWAYS_INLINE struct cursor take_symbols(struct cursor c, struct bit_source s,
                                                struct window *w, struct lzma_masks masks,
                                                size_t end, size_t stop)
{
    const size_t last_start = s.in_size - SYMBOL_INPUT;
    struct cursor at = c;
    /*@ loop invariant may_decode(at, s, w, SYMBOL_INPUT);
        loop invariant c.next <= at.next < stop && c.rc.pos <= at.rc.pos < end;
        loop invariant model: looping{Pre, Here}(at, c, s, w, masks, end, stop);
        loop assigns at, SOURCE_FOOTPRINT(s), WINDOW_FOOTPRINT(w);
        loop variant stop - at.next;
    */
    do {
        const size_t pos_state = pos_state_of(masks, window_position(w, at.next));
        at.rc = is_match(at.rc, s, at.recent.state, pos_state);
        at = at.rc.value == 0 ? take_literal(at, s, w, masks, end)
                              : take_match(at, s, w, pos_state, end);
    } while (LIKELY(!at.astray) && LIKELY(at.next < stop) && LIKELY(at.rc.pos < last_start));
    return at;
}

/* The same, in a form that compiles better, and with only the newer match left owed. A local window
 * needs no pointer to reach it, and nearly all files have lc=3, lp=0 and pb=2, so they get a loop in
 * which the masks are constants. A wide processor gets that loop with eager steps. */
/*@ requires ready: may_decode(c, s, w, SYMBOL_INPUT) && masks_ok(masks, s.probs_count) &&
      c.next < stop <= w->capacity && ends_at(s.in_size, c.rc.pos, end);
    terminates \true;
    assigns SOURCE_FOOTPRINT(s), WINDOW_FOOTPRINT(w);
    ensures moved: cursor_ok(\result, w) && c.next <= w->pos <= stop && w->pos == \result.start &&
      (\result.astray != 0 || \result.next > c.next) && c.rc.pos <= \result.rc.pos <= s.in_size;
    ensures still_usable: source_ok(s);
    ensures model: Coupling: InputBytes: looped{Pre, Post}(\result, c, s, w, masks, end, stop);
*/
static ALWAYS_INLINE struct cursor take_symbols_tuned(struct cursor c, struct bit_source s,
                                                      struct window *w, struct lzma_masks masks,
                                                      size_t end, size_t stop)
{
    struct window local = {w->bytes, w->capacity, w->pos, w->floor, w->behind, w->reach, w->phase};
    const struct lzma_masks usual = {3, 0xE0, LITERAL_PROBS / 32};
    const bool is_usual = masks.pos_state == usual.pos_state && masks.literal == usual.literal &&
                          masks.literal_scale == usual.literal_scale;
    const struct bit_source eager = {s.in, s.in_size, s.probs, s.probs_count, PATH_EAGER};
    struct cursor after;
    if (!is_usual)
        after = take_symbols(c, s, &local, masks, end, stop);
    else if (CPU_X86_PATHS && s.path == PATH_TUNED && (vlz_cpu_features() & CPU_WIDE))
        after = take_symbols(c, eager, &local, usual, end, stop);
    else
        after = take_symbols(c, s, &local, usual, end, stop);
    settle_older(after, &local);
    w->pos = local.pos;
    return after;
}

struct advance vlz_symbols_decode(struct lzma_decoder *restrict l, struct window *restrict w,
                                  const uint8_t *in, size_t size, size_t pos, size_t end,
                                  size_t stop)
{
    const struct bit_source s = {in, size, l->probs, l->probs_used, PATH_FASTEST};
    const struct lzma_masks masks = {l->masks.pos_state, l->masks.literal, l->masks.literal_scale};
    const size_t table =
        literal_table(masks, s.probs_count, window_position(w, w->pos), window_last(w));
    const struct cursor first = {
        {l->range, l->code, pos, 0}, recent_load(&l->recent), w->pos, w->pos, 0, table, false};
    const struct cursor c = take_symbols_tuned(first, s, w, masks, end, stop);
    l->range = c.rc.range;
    l->code = c.rc.code;
    recent_store(&l->recent, c.recent);
    if (c.rc.pos > end)
        return advance_to(VLZ_ERROR_CHUNK_TOO_SHORT, end);
    l->pending = (uint32_t)(c.next - w->pos);

    return advance_to(!c.astray                         ? VLZ_OK
                      : c.recent.rep0 != END_MARKER     ? VLZ_ERROR_DISTANCE
                      : c.rc.value == SYNC_FLUSH_LENGTH ? VLZ_ERROR_LZIP_SYNC_FLUSH
                                                        : VLZ_END,
                      c.rc.pos);
}

/* Each use has a constant path. */
/*@ requires between_symbols: at_symbol(l, w);
    terminates \true;
    assigns l->probs[0 .. l->probs_used - 1];
    ensures within_carry: \result.used <= SYMBOL_INPUT;
    ensures still_sane: probs_sane(l->probs, l->probs_used);
    ensures model: SymbolSteps: standing_bounds: Symbols: Literals: LzmaState: literal_advances:
      match_advances: Rows: Depths: Coupling: IsMarker:
      symbol_tried{Pre}(\result.range, \result.code,
        \result.used, \result.is_marker, \result.is_sync_flush, l, w);
    ensures model: adapt == 0 ==> probs_kept{Pre, Post}(l);
*/
static ALWAYS_INLINE struct symbol_trial try_symbol(const struct lzma_decoder *l,
                                                    const struct window *w, bool adapt)
{
    const struct bit_source s = {l->carry, SYMBOL_INPUT, l->probs, l->probs_used,
                                 adapt ? PATH_PORTABLE : PATH_DRY};
    const struct lzma_masks masks = {l->masks.pos_state, l->masks.literal, l->masks.literal_scale};
    const struct lzma_recent recent = recent_load(&l->recent);
    const uint32_t position = window_position(w, w->pos);
    const size_t pos_state = pos_state_of(masks, position);
    const size_t table = literal_table(masks, s.probs_count, position, window_last(w));
    struct range_decoder rc = {l->range, l->code, 0, 0};
    bool is_marker = false;

    //@ assert model: Coupling: trial_begun(rc, s, l, w);
    rc = is_match(rc, s, recent.state, pos_state);
    if (rc.value != 0) {
        const struct match m = match_decode(rc, s, w, w->pos, recent, pos_state);
        rc = m.rc;
        is_marker = m.recent.rep0 == END_MARKER;
    } else if (recent.state < LITERAL_STATES) {
        rc = range_tree(rc, s, table, 8, 0).rc;
    } else {
        rc = literal_matched(rc, s, table, window_get(w, recent.rep0 + 1));
    }
    const struct symbol_trial trial = {rc.range, rc.code, rc.pos, is_marker,
                                       rc.value == SYNC_FLUSH_LENGTH};
    return trial;
}

struct symbol_trial vlz_symbols_try(const struct lzma_decoder *l, const struct window *w,
                                    bool adapt)
{
    return adapt ? try_symbol(l, w, true) : try_symbol(l, w, false);
}
