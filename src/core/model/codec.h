/* When a codec stands for the definition: it has made the output before position n from the input
 * before offset p. */
#ifndef VLZ_CORE_MODEL_CODEC_H
#define VLZ_CORE_MODEL_CODEC_H

#include "core/codec_state.h"
#include "core/model/lzma2.h"

/*@ predicate lzma1_stated(Payload q, struct lzma_properties properties) =
      !IsLzma2(q) && properties.lc == StatedLc(q) &&
      properties.lp == StatedLp(q) && properties.pb == StatedPb(q);

    // A preset that is owed comes before anything else.
    predicate awaits_preset{L}(Payload q, struct codec *c, integer n, integer p) =
      n == 0 && p == Start(q) && c->window.pos == 0 && window_is(q, &c->window, 0, 0);

    predicate codec_stopped{L}(Payload q, struct codec *c, integer n, integer p) =
      has_verdict(q, &c->window, c->verdict, n - c->window.pos, p) &&
      (!IsLzma2(q) && c->verdict == VLZ_END ==>
        p >= Start(q) + RANGE_PREFIX_SIZE && c->lzma.pending == flush_length(q, 0, n));

    axiomatic Codecs {
      predicate codec_at{L}(Payload q, struct codec *c, integer n, integer p) =
        \let origin = n - c->window.pos; \let l = &c->lzma; \let w = &c->window;
        0 <= PresetSize(q) && apart(&l->carry[0], w) &&
        (c->stage == CODEC_STOPPED ? codec_stopped(q, c, n, p) :
         c->stage == CODEC_LZMA1_FRESH
           ? lzma1_stated(q, l->properties) && sized_as(q, l, StatedSize(q)) &&
             (n < PresetSize(q) ? awaits_preset(q, c, n, p)
                             : n == PresetSize(q) && p == Start(q) && window_is(q, w, 0, origin)) :
         c->stage == CODEC_LZMA1
           ? !IsLzma2(q) && l->stage != LZMA_UNSET && approached(q, 0) && lzma_at(q, l, w, 0, origin, p) :
         n < PresetSize(q)
           ? IsLzma2(q) && awaits_preset(q, c, n, p) && c->lzma2.stage == LZMA2_CONTROL &&
             c->lzma2.properties_owed != 0
           : chunks_at(q, &c->lzma2, l, w, origin, p));
    }

    lemma codec_holds{L}: Codecs: Lzma2Decoders: LzmaDecoders: Laps: Arrival: first_chunk:
      \forall Payload q, struct codec *c, integer n, p; codec_at(q, c, n, p) ==>
        Reaches(q, n) && output_is(q, c->window.bytes, 0, c->window.pos, n - c->window.pos) &&
        apart(&c->lzma.carry[0], &c->window) && (c->stage == CODEC_STOPPED ==> codec_stopped(q, c, n, p));

#define SAME(member) \at(c->member, B) == \at(c->member, A)

    // All that codec_at reads is as it was. A window that has not wrapped may have moved, and so may
    // probabilities that are not in use.
    predicate codec_same{A, B}(struct codec *c) =
      SAME(stage) && SAME(verdict) && SAME(window.pos) && SAME(window.floor) && SAME(window.behind) &&
      SAME(window.reach) && SAME(window.phase) && SAME(lzma.stage) && SAME(lzma.probs_used) &&
      SAME(lzma.properties.lc) && SAME(lzma.properties.lp) && SAME(lzma.properties.pb) &&
      SAME(lzma.masks.pos_state) && SAME(lzma.masks.literal) && SAME(lzma.masks.literal_scale) &&
      SAME(lzma.recent.state) && SAME(lzma.recent.rep0) && SAME(lzma.recent.rep1) &&
      SAME(lzma.recent.rep2) && SAME(lzma.recent.rep3) && SAME(lzma.range) && SAME(lzma.code) &&
      SAME(lzma.prefix_left) && SAME(lzma.pending) && SAME(lzma.left) && SAME(lzma.marker_allowed) &&
      SAME(lzma.carry_size) && SAME(lzma2.stage) && SAME(lzma2.control) && SAME(lzma2.header_left) &&
      SAME(lzma2.header) && SAME(lzma2.chunk_left) && SAME(lzma2.reset_owed) && SAME(lzma2.properties_owed) &&
      (SAME(window.bytes) || \at(apart(&c->lzma.carry[0], &c->window), B)) &&
      (\forall integer i; 0 <= i < SYMBOL_INPUT ==> SAME(lzma.carry[i])) &&
      (\at(c->lzma.stage, A) != LZMA_UNSET ==>
        \forall integer i; 0 <= i < \at(c->lzma.probs_used, A) ==> SAME(lzma.probs[i])) &&
      (SAME(window.capacity) || \at(c->window.behind == 0 && c->window.capacity % WINDOW_ALIGN == 0, B)) &&
      (\forall integer i; 0 <= i < \at(c->window.behind == 0 ? c->window.pos : c->window.capacity, A) ==>
        SAME(window.bytes[i]));

#undef SAME

    lemma codec_kept{A, B}: Codecs: Lzma2Decoders: LzmaDecoders:
      Laps: OutputBytes: InputBytes: probs_unchanged:
      \forall Payload q, struct codec *c, integer n, p;
      (TRIGGER: codec_at{A}(q, c, n, p)) && codec_ok{A}(c) && codec_same{A, B}(c) ==>
        (TRIGGER: codec_at{B}(q, c, n, p));

    predicate may_start{L}(Payload q, struct codec *c, integer dictionary_size) =
      1 <= dictionary_size == Dictionary(q) && 0 <= PresetSize(q) && c->window.capacity % WINDOW_ALIGN == 0 &&
      apart(&c->lzma.carry[0], &c->window);

    predicate size_stated(Payload q, integer size, integer marker_allowed) =
      size == VLZ_UNKNOWN ? StatedSize(q) < 0
                          : StatedSize(q) == size && (marker_allowed != 0 <==> StatedMarker(q));

    predicate is_preset{L}(Payload q, uint8_t *bytes, integer at, integer count) =
      count == PresetSize(q) && \forall integer i; at <= i < at + count ==> bytes[i] == Preset(i - at);

    // The codec is given the input from offset p on.
    predicate codec_given{L}(Payload q, struct codec *c, vlz_input in, integer n, integer p) =
      PresetSize(q) <= n && input_is(q, in, &c->lzma, &c->window, p - in.pos);

    // lzma_advanced and chunks_advanced, for the codec's callers. It is starved if it had room and
    // made no byte.
    predicate codec_went{L}(Payload q, struct codec *c, integer status, integer is_starved,
                            integer n, integer p) =
      codec_at(q, c, n, p) &&
      (status == VLZ_OK ? c->stage != CODEC_STOPPED : c->stage == CODEC_STOPPED && c->verdict == status) &&
      (status == VLZ_OK && is_starved != 0 ==> p < Needs(q, n));

    predicate codec_stays{A, B}(struct codec *c) =
      \forall Payload q, integer n, p;
      codec_at{A}(q, c, n, p) && PresetSize(q) <= n ==> codec_at{B}(q, c, n, p);

    predicate codec_ran{A, B}(struct advance a, struct codec *c, vlz_input in, integer limit) =
      \forall Payload q, integer n, p; codec_at{A}(q, c, n, p) && codec_given{A}(q, c, in, n, p) ==>
        codec_went{B}(q, c, a.status, \at(c->window.pos, B) < limit ? 1 : 0,
                      n + \at(c->window.pos, B) - \at(c->window.pos, A), p + a.pos - in.pos);

    predicate codec_decoded{A, B}(struct codec *c, vlz_input in, integer room, integer status, integer need,
                                  integer produced, integer pos) =
      \forall Payload q, integer n, p; codec_at{A}(q, c, n, p) && codec_given{A}(q, c, in, n, p) ==>
        codec_went{B}(q, c, status, need == CODEC_NEEDS_NOTHING && produced == 0 < room ? 1 : 0,
                      n + produced, p + pos - in.pos);
*/

#endif
