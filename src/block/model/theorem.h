/* When a block stands for the definition's block v, and what its calls make of that. */

/* That header includes this one, once it has defined its structs. */
#include "block/block.h"

#ifndef VLZ_BLOCK_MODEL_THEOREM_H
#define VLZ_BLOCK_MODEL_THEOREM_H

#include "block/model/codec.h"
#include "block/model/sizes.h"
#include "definition/lzip.h"

/*@ // How many bytes have passed the filters, and how many have been taken.
    logic integer block_decided{L}(struct block *b) =
      b->decoded - b->run.size - (b->is_filtered != 0 ? held_back(&b->filters) : 0);
    logic integer block_taken{L}(struct block *b) = block_decided(b) - b->ready.size;

    predicate is_stated{L}(struct block *b, Block v) =
      \let q = PayloadOf(v);
      b->offset == Start(q) && b->compressed_size == StatedCompressed(v) &&
      b->decoded_size == StatedDecoded(v) &&
      (b->is_filtered != 0 <==> IsFiltered(Filters(v))) && 0 <= PresetSize(q) &&
      InputEnd(q) == \min(b->offset + b->compressed_size, FileSize) && is_offset(b->offset + b->compressed);

    // The bytes that wait come next.
    predicate holds_output{L}(struct block *b, Block v) =
      \let q = PayloadOf(v); \let window = b->codec.window.bytes;
      has_bytes(v, b->decoded) && 0 <= block_taken(b) && block_decided(b) <= OutputSize(v) &&
      (b->run.size > 0 ==> output_is(q, window, b->run.at, b->run.at + b->run.size,
                                     PresetSize(q) + b->decoded - b->run.size - b->run.at)) &&
      (b->ready.size > 0 ==> block_output_is(v, b->is_filtered != 0 ? &b->filters.bytes[0] : window,
                                             b->ready.at, b->ready.at + b->ready.size,
                                             block_taken(b) - b->ready.at));

    predicate has_ended{L}(struct block *b, Block v) =
      PayloadVerdict(v) == Ended(VLZ_END, b->offset + b->compressed) &&
      (!IsLzma2(PayloadOf(v)) ==> b->compressed >= RANGE_PREFIX_SIZE &&
        (b->codec.lzma.pending == SYNC_FLUSH_LENGTH <==> EndsWithSyncFlush(v)));

    predicate is_digesting{L}(struct block *b, Block v) =
      digest_holds(&b->digest, BlockOutput(v, block_decided(b))) &&
      (b->is_filtered != 0 ==> filters_at(&b->filters, v, b->decoded - b->run.size) &&
        is_decided(v, b->decoded - b->run.size, block_decided(b)));

    // It computes that kind of check. The window has been given that much of the preset.
    axiomatic BlockStates {
      predicate block_from{L}(struct block *b, Block v, integer check, integer preset) =
        is_stated(b, v) && holds_output(b, v) && has_own_window(b) && b->digest.check == check &&
        (b->is_finished != 0
          ? b->run.size == 0 && block_decided(b) == b->decoded == DecodedSize(v) && has_ended(b, v) &&
            b->verdict.status != VLZ_OK && verdict_of(&b->verdict) == BlockVerdict(v) &&
            (b->verdict.status == VLZ_END ==> b->verdict.offset == b->offset + b->compressed) &&
            holds_check(&b->digest.value[0], check, v)
          : is_digesting(b, v) &&
            (b->verdict.status == VLZ_OK
              ? is_aligned(&b->codec) &&
                codec_at(PayloadOf(v), &b->codec, preset + b->decoded, b->offset + b->compressed)
              : b->decoded == DecodedSize(v) && verdict_of(&b->verdict) == PayloadVerdict(v) &&
                (b->verdict.status == VLZ_END ==> has_ended(b, v))));

      // Its codec has given that result and consumed that much, which the block has yet to count.
      predicate block_ran{L}(struct block *b, Block v, integer check, struct codec_result r, integer consumed,
                             integer last) =
        \let q = PayloadOf(v); \let p = b->offset + b->compressed + consumed;
        \let is_starved = r.need == CODEC_NEEDS_NOTHING && r.produced == 0 ? 1 : 0;
        is_stated(b, v) && holds_output(b, v) && has_own_window(b) && b->digest.check == check &&
        b->is_finished == 0 && is_digesting(b, v) && is_aligned(&b->codec) && p <= InputEnd(q) &&
        codec_went(q, &b->codec, r.status, is_starved, PresetSize(q) + b->decoded + r.produced, p) &&
        has_bytes(v, \min(b->decoded + r.produced, b->decoded_size)) &&
        (r.status == VLZ_OK && is_starved != 0 && last != 0 ==> p == InputEnd(q));
    }

    predicate block_at{L}(struct block *b, Block v, integer check) =
      block_from(b, v, check, PresetSize(PayloadOf(v)));

    // Nothing is left to take.
    predicate gives_verdict{L}(struct block *b, Block v, integer check) =
      block_taken(b) == OutputSize(v) && verdict_of(&b->verdict) == BlockVerdict(v) &&
      (b->verdict.status == VLZ_END ==> b->verdict.offset == b->offset + b->compressed &&
        b->decoded == DecodedSize(v) && has_ended(b, v) && holds_check(&b->digest.value[0], check, v));

    lemma block_holds{L}: BlockStates: BlockVerdicts: ended:
      \forall struct block *b, Block v, integer check, preset;
      block_from(b, v, check, preset) ==>
      is_stated(b, v) && 0 <= block_taken(b) && block_decided(b) <= OutputSize(v) &&
      (is_drained(b) && b->verdict.status != VLZ_OK &&
        (b->verdict.status != VLZ_END || b->is_finished != 0) ==>
        gives_verdict(b, v, check));

    lemma no_limit_in_block: BlockVerdicts: Stops: Ends: HeaderEnds: ChunkEnds: LzmaEnds: ended:
      \forall Block v;
      Status((TRIGGER: BlockVerdict(v))) != VLZ_ERROR_MEMORY_LIMIT;

    predicate block_fits{L}(struct block *b) =
      codec_fits(&b->codec) && b->filters.ready + held_back(&b->filters) <= FILTERS_CAPACITY &&
      (b->ready.size > 0 && b->is_filtered != 0 ==> b->ready.at + b->ready.size <= b->filters.ready);

    // While no bytes wait, the owner may move the window.
    lemma block_kept{A, B}: BlockStates: BlockBytes: OutputBytes: Lasting: filters_kept:
      \forall struct block *b, Block v, integer check, preset;
      (TRIGGER: block_from{A}(b, v, check, preset)) && block_fits{A}(b) &&
      (has_own_window{A}(b) ==> has_own_window{B}(b)) &&
      SAME_WHERE(!\separated(cell, b) && \separated(cell, \at(&b->codec, A))) &&
      codec_lasts{A, B}(\at(&b->codec, A)) &&
      \at(b->codec.lzma.pending, B) == \at(b->codec.lzma.pending, A) &&
      (\at(b->run.size == 0 && (b->ready.size == 0 || b->is_filtered != 0), A) ||
        \at(b->codec.window.bytes, B) == \at(b->codec.window.bytes, A) &&
        SAME_CELLS(uint8_t, \base_addr{A}(cell) == \at(\base_addr(b->codec.window.bytes), A))) ==>
      (TRIGGER: block_from{B}(b, v, check, preset));

    predicate is_described{L}(struct block *b, struct payload payload, integer offset) =
      b->offset == offset && b->compressed_size == payload.compressed_size &&
      b->decoded_size == payload.decoded_size && (b->is_filtered != 0 <==> payload.chain.count > 0) &&
      b->compressed == 0 && b->decoded == 0 && b->verdict.status == VLZ_OK && b->is_finished == 0;

    predicate codec_started{L}(struct codec *c, struct payload p) =
      c->window.reach == History(p.dictionary_size, p.decoded_size, p.preset_size) &&
      c->probs_wanted == PROBS_FOR(p) && (is_aligned(c) && apart(&c->lzma.carry[0], &c->window) ==>
        \forall integer offset; \let q = PayloadOf(BLOCK_OF(p, offset)); codec_at(q, c, 0, Start(q)));

    predicate block_started{A, B}(struct block *b, struct payload payload, integer offset, integer check) =
      \let history = History(payload.dictionary_size, payload.decoded_size, payload.preset_size);
      \at(is_described(b, payload, offset) && block_taken(b) == 0 && b->codec.window.reach == history &&
          b->codec.probs_wanted == PROBS_FOR(payload), B) &&
      PresetSize(PayloadOf(BLOCK_OF(payload, offset))) == \min(payload.preset_size, history) &&
      (\at(is_aligned(&b->codec) && has_own_window(b), A) && is_offset(offset) ==>
        block_from{B}(b, BLOCK_OF(payload, offset), check, 0));

    predicate block_preset{A, B}(struct block *b, uint8_t *bytes, integer at, integer count) =
      \forall Block v, integer check; block_from{A}(b, v, check, 0) &&
        \at(b->decoded == 0 && b->verdict.status == VLZ_OK &&
          is_preset(PayloadOf(v), bytes, at, count), A) ==>
        block_at{B}(b, v, check);

    // The bytes are the payload's next, and no part of the block.
    predicate is_payload{L}(struct block *b, uint8_t *bytes, integer at, integer end, integer last) =
      is_file(bytes, at, end, b->offset + b->compressed, last) &&
      (at < end ==> apart(bytes, &b->codec.window) && \separated(bytes + (at .. end - 1), b));

    // The theorem on a block: a step keeps it at v, however the input is split.
    predicate block_decoded{A, B}(struct block *b, uint8_t *bytes, integer at, integer end, integer last) =
      \forall Block v, integer check, preset; block_from{A}(b, v, check, preset) &&
        preset == PresetSize(PayloadOf(v)) && is_payload{A}(b, bytes, at, end, last) ==>
        block_from{B}(b, v, check, preset) && block_taken{B}(b) == block_taken{A}(b);

    predicate codec_ran{A, B}(struct block *b, uint8_t *bytes, integer at, integer end, integer last,
                              struct codec_result r, integer consumed) =
      \forall Block v, integer check, preset; block_from{A}(b, v, check, preset) &&
        preset == PresetSize(PayloadOf(v)) && is_payload{A}(b, bytes, at, end, last) ==>
        block_ran{B}(b, v, check, r, consumed, last);

    predicate run_kept{A, B}(struct block *b, struct codec_result r, integer consumed, integer last) =
      \forall Block v, integer check; block_ran{A}(b, v, check, r, consumed, last) ==>
        block_at{B}(b, v, check) && block_taken{B}(b) == block_taken{A}(b);

    predicate block_stays{A, B}(struct block *b) =
      \forall Block v, integer check, preset; block_from{A}(b, v, check, preset) ==>
        block_from{B}(b, v, check, preset) && block_taken{B}(b) == block_taken{A}(b);

    // The view has the next bytes of the output.
    predicate block_shown{A, B}(struct block *b, vlz_view view) =
      \forall Block v, integer check, preset; block_from{A}(b, v, check, preset) ==>
        block_from{B}(b, v, check, preset) &&
        block_output_is{B}(v, view.bytes, 0, view.size, block_taken{A}(b)) &&
        \at(\base_addr(view.bytes) ==
            (b->is_filtered != 0 ? \base_addr(b) : \base_addr(b->codec.window.bytes)), B);

    predicate decided_digested{A, B}(struct block *b) =
      \forall Block v, integer from; 0 <= from && \at(digest_holds(&b->digest, BlockOutput(v, from)) &&
        block_output_is(v, &b->filters.bytes[0], 0, b->filters.ready, from), A) ==>
        \at(digest_holds(&b->digest, BlockOutput(v, from + b->filters.ready)), B);

    logic integer codec_offset{L}(struct block *b, struct codec_result r, integer compressed) =
      r.produced > b->decoded_size - b->decoded ? 0 :
      r.status != VLZ_OK ? (r.status == VLZ_END ? compressed : compressed - 1) :
      r.produced > 0 || r.need != CODEC_NEEDS_NOTHING || compressed == b->compressed_size ? 0 : compressed;
*/

#endif
