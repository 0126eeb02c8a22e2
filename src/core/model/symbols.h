/* When an LZMA decoder between two symbols stands for the definition's state. */
#ifndef VLZ_CORE_MODEL_SYMBOLS_H
#define VLZ_CORE_MODEL_SYMBOLS_H

#include "core/lzma_state.h"
#include "core/model/stream.h"

/*@ // Always true. It gives the provers a term to match: the payload, the chunk, the position of the
    // window's start, the offset of the buffer's start, and how much of the buffer is input.
    axiomatic Framing {
      predicate is_frame(Payload q, integer c, integer origin, integer base, integer known) =
        \let sum = Start(q) + c + origin + base + known; sum < 1 || sum > -1;
    }

    lemma any_is_frame: Framing: \forall Payload q, integer c, origin, base, known;
      is_frame(q, c, origin, base, known);

    predicate apart(uint8_t *bytes, struct window *w) = \base_addr(bytes) != \base_addr(w->bytes);

    // All that it has learned in chunk c.
    predicate learned{L}(Payload q, struct lzma_decoder *l, integer c, lzma z) =
      l->recent.state == State(z) && l->recent.rep0 == Rep0(z) && l->recent.rep1 == Rep1(z) &&
      l->recent.rep2 == Rep2(z) && l->recent.rep3 == Rep3(z) &&
      probs_are(l->probs, l->probs_used, Coder(z), 0) &&
      masks_for(q, l->masks.pos_state, l->masks.literal, l->masks.literal_scale, c);

    // Its range decoder takes the byte at that offset next.
    predicate decoding{L}(Payload q, struct lzma_decoder *l, struct window *w,
                          integer c, integer origin, integer offset) =
      \let n = origin + w->pos; \let z = now(q, c, n, n + l->pending);
      stands(q, c, n, n + l->pending) && learned(q, l, c, z) &&
      registers_are(l->range, l->code, offset, Coder(z));

    // A buffer is input up to that end, or else holds just one symbol, which is input.
    predicate holds_symbol(Payload q, integer size, integer end, integer n, integer base, integer known) =
      known == end || known <= end && size <= SYMBOL_INPUT && Pos(Coder(Next(q, n))) <= base + known;

    predicate may_decode_symbols{L}(Payload q, struct lzma_decoder *l,
                                    struct window *w, uint8_t *in, integer size,
                                    integer pos, integer end, integer stop, integer c, integer origin,
                                    integer base, integer known) =
      window_is(q, w, Floor(q, c), origin) && decoding(q, l, w, c, origin, base + pos) && apart(in, w) &&
      pos <= known && bytes_are(in, pos, known, base) &&
      holds_symbol(q, size, end, origin + w->pos, base, known) &&
      (IsSized(q) ==> origin + stop <= End(q, c)) && is_within(q, c, base + known);

    // A symbol is due at n, and needs input past that offset.
    predicate lacks_input(Payload q, integer c, integer n, integer offset) =
      stands(q, c, n, n) && has_room(q, c, n) && Pos(Coder(Next(q, n))) > offset;

    predicate is_astray(Payload q, integer c, integer n) =
      has_room(q, c, n) && State(Next(q, n)) >= 7 && Rep0(Next(q, n)) >= \min(Dictionary(q), n - Floor(q, c));

    // lzlib's marker, by its length.
    predicate is_sync_flush(Payload q, integer n) = Until(Next(q, n)) == n + 3;

    // The next symbol is a match that reaches too far, as an end marker does.
    predicate went_astray{L}(Payload q, struct lzma_decoder *l, integer status,
                             integer c, integer n, integer offset) =
      stands(q, c, n, n) && is_astray(q, c, n) && offset == Pos(Coder(Next(q, n))) &&
      registers_are(l->range, l->code, offset, Coder(Next(q, n))) &&
      (!IsMarker(Next(q, n)) ? status == VLZ_ERROR_DISTANCE :
       is_sync_flush(q, n) ? status == VLZ_ERROR_LZIP_SYNC_FLUSH : status == VLZ_END);

    predicate went_on{L}(Payload q, struct lzma_decoder *l, struct window *w,
                         integer c, integer origin, integer offset) =
      \let n = origin + w->pos;
      decoding(q, l, w, c, origin, offset) && offset == Pos(Coder(now(q, c, n, n + l->pending)));

    predicate symbols_decoded{A, B}(struct advance a, struct lzma_decoder *l, struct window *w,
                                    uint8_t *in, integer size, integer pos, integer end, integer stop) =
      \forall Payload q, integer c, origin, base, known; is_frame(q, c, origin, base, known) &&
        may_decode_symbols{A}(q, l, w, in, size, pos, end, stop, c, origin, base, known) ==>
        window_is{B}(q, w, Floor(q, c), origin) &&
        (a.status == VLZ_ERROR_CHUNK_TOO_SHORT
          ? known == end && lacks_input(q, c, origin + \at(w->pos, B), base + known)
          : (size <= SYMBOL_INPUT ==> base + a.pos == Pos(Coder(Next(q, origin + \at(w->pos, A))))) &&
            (a.status == VLZ_OK ? went_on{B}(q, l, w, c, origin, base + a.pos)
                                : went_astray{B}(q, l, a.status, c, origin + \at(w->pos, B), base + a.pos)));

    predicate may_try{L}(Payload q, struct lzma_decoder *l, struct window *w,
                         integer c, integer origin, integer base,
                         integer known) =
      window_is(q, w, Floor(q, c), origin) &&
      decoding(q, l, w, c, origin, base) && has_next(q, c, origin + w->pos) &&
      0 <= known && bytes_are(&l->carry[0], 0, known, base);

    predicate symbol_tried{L}(integer range, integer code, integer used, integer is_marker, integer is_flush,
                              struct lzma_decoder *l, struct window *w) =
      \forall Payload q, integer c, origin, base, known; is_frame(q, c, origin, base, known) &&
        may_try(q, l, w, c, origin, base, known) ==>
        \let n = origin + w->pos;
        used > known ? Pos(Coder(Next(q, n))) > base + known
          : base + used == Pos(Coder(Next(q, n))) &&
            registers_are(range, code, base + used, Coder(Next(q, n))) &&
            (is_marker != 0 <==> IsMarker(Next(q, n))) &&
              (is_marker != 0 ==> (is_flush != 0 <==> is_sync_flush(q, n)));

    predicate probs_kept{A, B}(struct lzma_decoder *l) =
      \forall integer i; 0 <= i < \at(l->probs_used, A) ==> \at(l->probs[i], B) == \at(l->probs[i], A);
*/

#endif
