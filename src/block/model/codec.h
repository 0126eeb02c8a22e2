/* What a block asks of its codec, and when a change of memory leaves that where it was. */
#ifndef VLZ_BLOCK_MODEL_CODEC_H
#define VLZ_BLOCK_MODEL_CODEC_H

#include "core/codec.h"

/*@ // A new codec has no window, and each one that it gets is aligned.
    predicate is_aligned{L}(struct codec *c) = c->window.capacity % WINDOW_ALIGN == 0;

    // The bounds in codec_ok. No trigger reads what \valid does, so a lemma that asks for that is
    // not set off.
    predicate codec_fits{L}(struct codec *c) =
      \let w = &c->window; \let l = &c->lzma;
      w->floor <= w->pos <= w->capacity && w->behind <= w->capacity && l->carry_size < SYMBOL_INPUT &&
      (w->behind == 0 || w->floor == 0 && w->reach + WINDOW_SLACK <= w->capacity) && stages_agree(c) &&
      l->stage <= LZMA_MARKED && (LZMA_IDLE <= l->stage <= LZMA_SYMBOLS ==>
        recent_ok(l->recent.state, l->recent.rep0, l->pending, window_history(w)));

    lemma codec_unmoved{A, B}: Codecs: Lzma2Decoders:
      LzmaDecoders: Laps: OutputBytes: InputBytes: probs_unchanged:
      \forall Payload q, struct codec *c, integer n, p;
      (TRIGGER: codec_at{A}(q, c, n, p)) && codec_fits{A}(c) && codec_same{A, B}(c) ==>
      (TRIGGER: codec_at{B}(q, c, n, p));

    axiomatic Lasting {
      predicate codec_lasts{A, B}(struct codec *c) =
        codec_fits{A}(c) && is_aligned{A}(c) ==> is_aligned{B}(c) &&
          \forall Payload q, integer n, p; codec_at{A}(q, c, n, p) ==> codec_at{B}(q, c, n, p);
    }

    lemma codec_still{A, B}: Lasting: codec_unmoved: \forall struct codec *c;
      (is_aligned{A}(c) ==> is_aligned{B}(c) && codec_same{A, B}(c)) ==> (TRIGGER: codec_lasts{A, B}(c));

    // It was given bytes[at .. end - 1], and room.
    predicate codec_fed{A, B}(struct codec *c, uint8_t *bytes, integer at, integer end,
                              struct codec_result r, integer consumed) =
      \forall Payload q, integer n, p; codec_at{A}(q, c, n, p) && is_aligned{A}(c) && PresetSize(q) <= n &&
        bytes_are{A}(bytes, at, end, p - at) && p + end - at <= InputEnd(q) &&
        (at < end ==> \at(apart(bytes, &c->window) &&
          \separated(bytes + (at .. end - 1), &c->lzma.carry[0 .. SYMBOL_INPUT - 1]), A)) ==>
        codec_went{B}(q, c, r.status, r.need == CODEC_NEEDS_NOTHING && r.produced == 0 ? 1 : 0,
                      n + r.produced, p + consumed);
*/

#endif
