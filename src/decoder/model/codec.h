/* When a change of a codec's memory leaves it where it was in the definition. */
#ifndef VLZ_DECODER_MODEL_CODEC_H
#define VLZ_DECODER_MODEL_CODEC_H

#include "core/codec.h"
#include "decoder/model/memory.h"
#include "format/container_state.h"

/*@ // A new decoder has no window, and each one that it gets is aligned.
    predicate is_aligned{L}(struct codec *c) = c->window.capacity % WINDOW_ALIGN == 0;

    axiomatic Lasting {
      predicate codec_lasts{A, B}(struct codec *c) =
        codec_ok{A}(c) && is_aligned{A}(c) ==>
          is_aligned{B}(c) && \forall integer n, p; codec_at{A}(c, n, p) ==> codec_at{B}(c, n, p);
    }

    lemma codec_still{A, B}: Lasting: codec_kept: \forall struct codec *c;
      (is_aligned{A}(c) ==> is_aligned{B}(c) && codec_same{A, B}(c)) ==> (TRIGGER: codec_lasts{A, B}(c));

    predicate codec_defined(struct payload p) =
      Dictionary == History(p.dictionary_size, p.decoded_size, p.preset_size) && 0 <= PresetSize &&
      (p.is_lzma2 != 0 ? IsLzma2 : lzma1_stated(p.properties) &&
        size_stated(p.decoded_size, p.forbids_marker == 0 ? 1 : 0));

    predicate codec_fresh{L}(struct codec *c) =
      is_aligned(c) && codec_at(c, 0, 0) && c->window.pos == 0 && c->window.behind == 0 &&
      c->window.reach == Dictionary;

    // It was given bytes[at .. end - 1].
    predicate codec_fed{A, B}(struct codec *c, uint8_t *bytes, integer at, integer end, integer room,
                              struct codec_result r, integer consumed) =
      \forall integer n, p; codec_at{A}(c, n, p) && is_aligned{A}(c) && PresetSize <= n &&
        bytes_are{A}(bytes, at, end, p - at) && (at < end ==> \at(apart(bytes, &c->window) &&
          \separated(bytes + (at .. end - 1), &c->lzma.carry[0 .. SYMBOL_INPUT - 1]), A)) ==>
        codec_went{B}(c, r.status, r.need == CODEC_NEEDS_NOTHING && r.produced == 0 < room ? 1 : 0,
                      r.need != CODEC_NEEDS_NOTHING || consumed == end - at ? 1 :
                      0, n + r.produced, p + consumed);
*/

#endif
