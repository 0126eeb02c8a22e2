/* The state of the symbol loop between two symbols, and its invariant. */
#ifndef VLZ_CORE_CURSOR_H
#define VLZ_CORE_CURSOR_H

#include "core/lzma_state.h"
#include "core/match.h"

/* What the loop keeps in registers. A match is copied late, so that its source has time to arrive
 * from memory: when two more have been decoded, or a literal needs it. So up to two are owed. The
 * older goes from the window's position to start, and the newer from there to next. */
struct cursor {
    struct range_decoder rc;
    struct lzma_recent recent;
    size_t start;
    size_t next;
    uint32_t older; /* That match's rep0. */
    size_t table;   /* Of the next literal, if the last symbol was one. */
    bool
        astray; /* The last distance reaches past the history, or the last literal past the input. */
};

/*@ predicate cursor_ok(struct cursor c, struct window *w) =
      window_ok(w) && w->pos <= c.start <= w->capacity &&
      c.start <= c.next <= c.start + MATCH_LENGTH_MAX &&
      (w->pos < c.start ==> c.older < window_history(w) && c.recent.state >= LITERAL_STATES) &&
      (c.astray != 0 ? c.next == c.start
                     : recent_ok(c.recent.state, c.recent.rep0, c.next - c.start,
                                 window_history_at(w, c.start)));

    predicate may_decode(struct cursor c, struct bit_source s, struct window *w, integer input) =
      source_ok(s) && cursor_ok(c, w) && c.astray == 0 && c.rc.pos + input <= s.in_size &&
      c.next < w->capacity && c.table + LITERAL_PROBS <= s.probs_count;
*/

#endif
