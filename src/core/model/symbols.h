/* When an LZMA decoder between two symbols stands for the definition's state. */
#ifndef VLZ_CORE_MODEL_SYMBOLS_H
#define VLZ_CORE_MODEL_SYMBOLS_H

#include "core/lzma_state.h"
#include "core/model/stream.h"

/*@ // True of any numbers. It gives the provers a term to match: the chunk, the position of the
    // window's start, the offset of the buffer's start, and how much of the buffer is input.
    axiomatic Framing {
      predicate is_frame(integer c, integer origin, integer base, integer known) =
        c + origin + base + known < 1 || c + origin + base + known > -1;
    }

    lemma any_is_frame: Framing: \forall integer c, origin, base, known; is_frame(c, origin, base, known);

    predicate apart(uint8_t *bytes, struct window *w) = \base_addr(bytes) != \base_addr(w->bytes);

    // All that it has learned in chunk c.
    predicate learned{L}(struct lzma_decoder *l, integer c, lzma z) =
      l->recent.state == State(z) && l->recent.rep0 == Rep0(z) && l->recent.rep1 == Rep1(z) &&
      l->recent.rep2 == Rep2(z) && l->recent.rep3 == Rep3(z) &&
      probs_are(l->probs, l->probs_used, Coder(z), 0) &&
      masks_for(l->masks.pos_state, l->masks.literal, l->masks.literal_scale, c);

    // Its range decoder takes the byte at that offset next.
    predicate decoding{L}(struct lzma_decoder *l, struct window *w, integer c, integer origin, integer offset) =
      \let n = origin + w->pos; \let z = now(c, n, n + l->pending);
      stands(c, n, n + l->pending) && learned(l, c, z) && registers_are(l->range, l->code, offset, Coder(z));

    // A buffer is input up to that end, or else holds just one symbol, which is input.
    predicate holds_symbol(integer size, integer end, integer n, integer base, integer known) =
      known == end || known <= end && size <= SYMBOL_INPUT && Pos(Coder(Next(n))) <= base + known;

    predicate may_decode_symbols{L}(struct lzma_decoder *l, struct window *w, uint8_t *in, integer size,
                                    integer pos, integer end, integer stop, integer c, integer origin,
                                    integer base, integer known) =
      window_is(w, Floor(c), origin) && decoding(l, w, c, origin, base + pos) && apart(in, w) &&
      pos <= known && bytes_are(in, pos, known, base) &&
      holds_symbol(size, end, origin + w->pos, base, known) &&
      (IsSized ==> origin + stop <= End(c)) && (IsLzma2 ==> base + known <= DataEnd(c));

    // A symbol is due at n, and needs input past that offset.
    predicate lacks_input(integer c, integer n, integer offset) =
      stands(c, n, n) && has_room(c, n) && Pos(Coder(Next(n))) > offset;

    predicate is_astray(integer c, integer n) =
      has_room(c, n) && State(Next(n)) >= 7 && Rep0(Next(n)) >= \min(Dictionary, n - Floor(c));

    // lzlib's marker, by its length.
    predicate is_sync_flush(integer n) = Until(Next(n)) == n + 3;

    // The next symbol is a match that reaches too far, as an end marker does.
    predicate went_astray{L}(struct lzma_decoder *l, integer status, integer c, integer n, integer offset) =
      stands(c, n, n) && is_astray(c, n) && offset == Pos(Coder(Next(n))) &&
      registers_are(l->range, l->code, offset, Coder(Next(n))) &&
      (!IsMarker(Next(n)) ? status == VLZ_ERROR_DISTANCE :
       is_sync_flush(n) ? status == VLZ_ERROR_LZIP_SYNC_FLUSH : status == VLZ_END);

    predicate went_on{L}(struct lzma_decoder *l, struct window *w, integer c, integer origin, integer offset) =
      \let n = origin + w->pos;
      decoding(l, w, c, origin, offset) && offset == Pos(Coder(now(c, n, n + l->pending)));

    predicate symbols_decoded{A, B}(struct advance a, struct lzma_decoder *l, struct window *w,
                                    uint8_t *in, integer size, integer pos, integer end, integer stop) =
      \forall integer c, origin, base, known; is_frame(c, origin, base, known) &&
        may_decode_symbols{A}(l, w, in, size, pos, end, stop, c, origin, base, known) ==>
        window_is{B}(w, Floor(c), origin) &&
        (a.status == VLZ_ERROR_CHUNK_TOO_SHORT
          ? known == end && lacks_input(c, origin + \at(w->pos, B), base + known)
          : (size <= SYMBOL_INPUT ==> base + a.pos == Pos(Coder(Next(origin + \at(w->pos, A))))) &&
            (a.status == VLZ_OK ? went_on{B}(l, w, c, origin, base + a.pos)
                                : went_astray{B}(l, a.status, c, origin + \at(w->pos, B), base + a.pos)));

    predicate may_try{L}(struct lzma_decoder *l, struct window *w, integer c, integer origin, integer base,
                         integer known) =
      window_is(w, Floor(c), origin) && decoding(l, w, c, origin, base) && has_next(c, origin + w->pos) &&
      0 <= known && bytes_are(&l->carry[0], 0, known, base);

    predicate symbol_tried{L}(integer range, integer code, integer used, integer is_marker, integer is_flush,
                              struct lzma_decoder *l, struct window *w) =
      \forall integer c, origin, base, known; is_frame(c, origin, base, known) &&
        may_try(l, w, c, origin, base, known) ==>
        \let n = origin + w->pos;
        used > known ? Pos(Coder(Next(n))) > base + known
          : base + used == Pos(Coder(Next(n))) && registers_are(range, code, base + used, Coder(Next(n))) &&
            (is_marker != 0 <==> IsMarker(Next(n))) &&
              (is_marker != 0 ==> (is_flush != 0 <==> is_sync_flush(n)));

    predicate probs_kept{A, B}(struct lzma_decoder *l) =
      \forall integer i; 0 <= i < \at(l->probs_used, A) ==> \at(l->probs[i], B) == \at(l->probs[i], A);
*/

#endif
