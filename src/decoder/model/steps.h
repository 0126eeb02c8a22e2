/* Lemmas on a decoder, and what its inner calls promise. */

/* That header includes this one, once it has defined its struct. */
#include "decoder/state.h"

#ifndef VLZ_DECODER_MODEL_STEPS_H
#define VLZ_DECODER_MODEL_STEPS_H

#include "decoder/model/theorem.h"

/*@ lemma decoder_shows{L}: Decoders: \forall struct vlz_decoder *d, integer lacks;
      decoder_from(d, lacks) ==> is_public(d) && is_right(d, status_of(d));

    // What the lemmas need of decoder_ok.
    predicate decoder_fits{L}(struct vlz_decoder *d) =
      \let c = &d->block.codec;
      block_fits(&d->block) && container_fits(&d->container) && d->phase <= PHASE_DONE &&
      (d->phase == PHASE_BLOCK ? d->container.stream.stage == STREAM_PAYLOAD : is_drained(&d->block)) &&
      (c->window.capacity > 0 || !is_drained(&d->block) && d->block.is_filtered == 0 ||
        d->block.run.size > 0 ==>
        is_codec_memory(\base_addr(c->window.bytes)));

    lemma limit_passed{L}: Decoders: container_shows: block_holds: block_byte:
      \forall struct vlz_decoder *d, integer lacks;
      (TRIGGER: decoder_from(d, lacks)) && lacks == 0 && decoder_fits(d) && d->block.ready.size > 0 ==>
      Status(FileOutcome(d->total_out)) == VLZ_OK;

    predicate is_unlimited{L}(struct vlz_decoder *d) =
      d->host.memory.limit == VLZ_UNLIMITED && d->options.output_limit == VLZ_UNLIMITED;

    lemma decoder_kept{A, B}: Decoders: ContainerKept: block_kept: codec_still:
      \forall struct vlz_decoder *d, integer lacks;
      (TRIGGER: decoder_from{A}(d, lacks)) && decoder_fits{A}(d) && SAME_STRUCT(d) &&
      same_memory{A, B}(\at(&d->block.codec, A)) &&
      SAME_CELLS(uint8_t, is_codec_memory(\base_addr{A}(cell))) &&
      SAME_CELLS(uint16_t, \true) ==> (TRIGGER: decoder_from{B}(d, lacks));

    predicate caller_told{A, B}(struct vlz_decoder *d) =
      has_advanced{A, B}(d, 0, 0) && status_of{B}(d) == status_of{A}(d) &&
      (is_decoding{A}(d) ==> is_decoding{B}(d));

    predicate decoder_stays{A, B}(struct vlz_decoder *d) =
      has_advanced{A, B}(d, 0, 0) &&
      \at(container_rest(&d->container), B) == \at(container_rest(&d->container), A) &&
      \forall integer lacks; decoder_from{A}(d, lacks) ==> decoder_from{B}(d, lacks);

    predicate piece_read{A, B}(struct vlz_decoder *d, vlz_input in, integer last, integer consumed) =
      is_decoding{A}(d) && is_piece{A}(d, in, last) ==>
      is_decoding{B}(d) && has_advanced{A, B}(d, consumed, 0);

    predicate decoder_goes_on{A, B}(struct vlz_decoder *d) =
      is_decoding{A}(d) ==> is_decoding{B}(d) && has_advanced{A, B}(d, 0, 0);

    predicate bytes_shown{A, B}(struct vlz_decoder *d, vlz_view view) =
      is_decoding{A}(d) ==> is_decoding{B}(d) && has_advanced{A, B}(d, 0, view.size) &&
        is_output{B}(view.bytes, 0, view.size, \at(d->total_out, A)) &&
        \at(\base_addr(view.bytes) == \base_addr(d) || is_codec_memory(\base_addr(view.bytes)), B);

    predicate bytes_copied{A, B}(struct vlz_decoder *d, uint8_t *out, integer at, integer next, integer end) =
      (\forall integer i; at <= i < next ==> \at(out[i], B) == \at(out[i], A)) &&
      (is_decoding{A}(d) && \at(\base_addr(out) != \base_addr(d) && outside_codec(\base_addr(out)), A) ==>
        is_decoding{B}(d) && has_advanced{A, B}(d, 0, end - next) &&
        is_output{B}(out, next, end, \at(d->total_out, A)));

    predicate piece_decoded{A, B}(struct vlz_decoder *d, vlz_input in, integer last, integer consumed,
                                  uint8_t *out, integer at, integer end) =
      is_decoding{A}(d) && is_piece{A}(d, in, last) && is_apart{A}(out, d, in) ==>
        is_decoding{B}(d) && has_advanced{A, B}(d, consumed, end - at) &&
        is_output{B}(out, at, end, \at(d->total_out, A));

    predicate has_verdict_of{L}(struct vlz_decoder *d, struct fault f) =
      status_of(d) == f.status && d->error.status != VLZ_END && d->error.offset == f.offset &&
      d->error.stored == f.stored && d->error.computed == f.computed && d->error.written == d->total_out &&
      d->error.stream == d->container.streams && d->error.block == d->container.stream.block;

    predicate payload_admitted{A, B}(struct vlz_decoder *d) =
      decoder_stays{A, B}(d) && \at(d->phase == PHASE_DONE ==> d->error.stored < d->error.computed &&
        d->error.status == VLZ_ERROR_MEMORY_LIMIT && d->error.offset == d->container.stream.offset, B);

    predicate block_begun{A, B}(struct vlz_decoder *d) =
      decoder_stays{A, B}(d) && \at(d->block.decoded == 0 && d->block.verdict.status == VLZ_OK, B) &&
      \forall integer lacks; decoder_from{A}(d, lacks) ==>
        \at(PresetSize(PayloadOf(BlockOf(container_rest(&d->container)))), A) ==
        \min(\at(d->container.stream.payload.preset_size, A), \at(d->block.codec.window.reach, B));

    // Nothing is left of the last input.
    predicate is_started{L}(struct vlz_decoder *d, integer written) =
      d->total_in == (uint64_t)consumed_by(&d->container) &&
      d->total_out == written && d->error.status == VLZ_OK;

    // The last of those bytes are the preset, as far as a match can reach.
    predicate gives_preset{L}(struct vlz_decoder *d, uint8_t *bytes, integer size) =
      \let count = PresetSize(PayloadOf(RawBlock));
      \base_addr(bytes) != \base_addr(d) && RawPresetSize == \min(size, UINT32_MAX) &&
      \forall integer i; size - count <= i < size ==> bytes[i] == Preset(i - (size - count));

    predicate awaits_history{L}(struct vlz_decoder *d, uint8_t *bytes, integer size) =
      decoder_from(d, 1) && d->container.stream.stage == STREAM_PAYLOAD && gives_preset(d, bytes, size) &&
      d->container.stream.payload.preset_size == RawPresetSize &&
      BlockOf(container_rest(&d->container)) == RawBlock;

    lemma verdict_lacks_nothing{L}: Decoders: \forall struct vlz_decoder *d, integer lacks, other;
      (TRIGGER: decoder_from(d, lacks)) && d->phase == PHASE_DONE ==> (TRIGGER: decoder_from(d, other));

    predicate history_given{A, B}(struct vlz_decoder *d, uint8_t *bytes, integer at, integer count) =
      has_advanced{A, B}(d, 0, 0) && (\at(decoder_from(d, 1) && d->block.decoded == 0 &&
        d->block.verdict.status == VLZ_OK &&
        is_preset(PayloadOf(BlockOf(container_rest(&d->container))), bytes, at, count), A) ==>
        is_decoding{B}(d));

    predicate preset_taken{A, B}(struct vlz_decoder *d, uint8_t *bytes, integer size, integer status) =
      status == status_of{B}(d) &&
      (awaits_history{A}(d, bytes, size) ==> is_decoding{B}(d) && has_advanced{A, B}(d, 0, 0));

    logic integer reported{L}(struct vlz_decoder *d, integer info) =
      \let s = &d->container.stream;
      info == VLZ_INFO_TOTAL_IN ? d->total_in : info == VLZ_INFO_TOTAL_OUT ? d->total_out :
      info == VLZ_INFO_FORMAT ? (d->phase == PHASE_FRESH ? d->options.format : s->format) :
      info == VLZ_INFO_MEMORY ? d->host.memory.used :
      info == VLZ_INFO_UNKNOWN_CHECK ? (d->options.ignore_check != 0 ? 0 : s->unknown_check) :
      info == VLZ_INFO_TRAILING_IN
        ? (s->stage == STREAM_ENDED && s->verdict.status == VLZ_END
          ? (uint64_t)(s->offset - s->verdict.offset) : 0) :
      info == VLZ_INFO_TRAILING_ZEROS ? d->container.lzip_trailing.zeros : VLZ_UNKNOWN;

    predicate settings_kept{A, B}(struct vlz_decoder *d) =
      options_kept{A, B}(\at(&d->options, A)) && \at(d->host.memory.limit, B) == \at(d->host.memory.limit, A);

    predicate call_refused{A, B}(struct vlz_decoder *d, integer status) =
      status == VLZ_ERROR_ARGUMENT && (d != \null ==> decoder_goes_on{A, B}(d));

    predicate was_reset{A, B}(struct vlz_decoder *d) =
      \at(d->phase == PHASE_FRESH && is_started(d, 0), B) &&
      settings_kept{A, B}(d) && (is_public{A}(d) ==> is_fresh{B}(d));

    predicate preset_answered{A, B}(struct vlz_decoder *d, uint8_t *bytes, integer size, integer status) =
      d == \null || \at(d->phase, A) != PHASE_FRESH || bytes == \null && size > 0 ?
        call_refused{A, B}(d, status) :
      !IsRaw(\at(d->options.format, A)) || size == 0
        ? status == (IsRaw(\at(d->options.format, A)) ? VLZ_OK : VLZ_ERROR_OPTION) &&
          settings_kept{A, B}(d) &&
          \at(d->phase, B) == PHASE_FRESH && (is_fresh{A}(d) ==> is_fresh{B}(d))
        : \at(is_fresh(d) && has_options(&d->options) && is_offset(0) && gives_preset(d, bytes, size), A) ==>
          is_decoding{B}(d) && has_advanced{A, B}(d, 0, 0) && status == status_of{B}(d);

    // A payload that the limit has refused is then held to the new one. Not so one with a preset.
    predicate limit_raised{A, B}(struct vlz_decoder *d, integer limit, integer status) =
      d == \null ? status == VLZ_ERROR_ARGUMENT :
      limit < \at(d->host.memory.limit, A) ? status == VLZ_ERROR_OPTION && decoder_goes_on{A, B}(d) :
      status == VLZ_OK && \at(d->host.memory.limit, B) == limit && options_kept{A, B}(\at(&d->options, A)) &&
      \at(d->total_in, B) == \at(d->total_in, A) && \at(d->total_out, B) == \at(d->total_out, A) &&
      (stopped_at_limit{A}(d) ==> status_of{B}(d) == VLZ_OK) &&
      (\at(is_decoding(d) && (status_of(d) == VLZ_ERROR_MEMORY_LIMIT ==>
        d->container.stream.payload.preset_size == 0), A) ==>
        is_decoding{B}(d));

    predicate stays_fresh{A, B}(struct vlz_decoder *d) =
      \at(d->phase, B) == \at(d->phase, A) && (is_fresh{A}(d) ==> is_fresh{B}(d));
*/

#endif
