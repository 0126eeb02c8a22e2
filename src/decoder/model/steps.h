/* Lemmas of decoder_at, and the states that lie within a step. */

/* That header includes this one, once it has defined its struct. */
#include "decoder/state.h"

#ifndef VLZ_DECODER_MODEL_STEPS_H
#define VLZ_DECODER_MODEL_STEPS_H

#include "decoder/model/decoder.h"

/*@ lemma reach_shortened: Reach: \forall integer n, k;
      (TRIGGER: Reaches(n)) && k <= n ==> (TRIGGER: Reaches(k));

    lemma none_reached: Reach: \forall integer n; n <= PresetSize ==> Reaches(n);

    lemma last_reached: Reach: \forall integer n, k;
      (TRIGGER: Reaches(n)) && PresetSize <= k < n ==> (TRIGGER: Verdict(k)) == VLZ_OK;

    lemma none_decoded: decoded: \forall integer n; n <= PresetSize ==> Decoded(n) == Empty;

    lemma output_decoded{L}: induction: extended: decoded: OutputBytes:
      \forall integer n, uint8_t *bytes, integer at, from;
      !IsFiltered && 0 <= n && PresetSize <= from && output_is(bytes, at, at + n, from - at) ==>
      (TRIGGER: Extended(Decoded(from), bytes, at, n)) == Decoded(from + n);

    lemma named_decoded{L}: induction: extended: decoded: Naming:
      \forall integer n, uint8_t *bytes, integer at, from;
      IsFiltered && 0 <= n && PresetSize <= from && is_named(bytes, at, at + n, from) ==>
      (TRIGGER: Extended(Decoded(from), bytes, at, n)) == Decoded(from + n);

    lemma is_passed: Passing: \forall integer n; !IsRaw && Accepts(n) ==> (TRIGGER: passed(n));

    lemma still_passed: Passing: \forall integer n, k;
      (TRIGGER: passed(n)) && n <= k ==> (TRIGGER: passed(k));

    lemma passed_decoder_at{L}: Decoders: \forall struct vlz_decoder *d, integer n, p;
      passed(n) ==> (TRIGGER: decoder_at(d, n, p));

    lemma output_unchanged{A, B}: Handing: \forall uint8_t *bytes, integer at, end, n;
      (TRIGGER: is_output{A}(bytes, at, end, n)) &&
      (\forall integer i; at <= i < end ==> \at(bytes[i], B) == \at(bytes[i], A)) ==>
      (TRIGGER: is_output{B}(bytes, at, end, n));

    lemma named_unchanged{A, B}: Naming: \forall uint8_t *bytes, integer at, end, n;
      (TRIGGER: is_named{A}(bytes, at, end, n)) &&
      (\forall integer i; at <= i < end ==> \at(bytes[i], B) == \at(bytes[i], A)) ==>
      (TRIGGER: is_named{B}(bytes, at, end, n));

    lemma fresh_decoder_at{L}: Decoders: none_reached: \forall struct vlz_decoder *d, integer p;
      d->phase == PHASE_FRESH && drained(d) && PresetSize == 0 && is_fresh(d, p) &&
      (IsCompared(Check) ==> d->options.ignore_check == 0) ==> decoder_at(d, 0, p);

    // A decoder within a header, or before any .xz block, stands for the payload that comes next.
    lemma starting_decoder_at{L}: Decoders: none_reached: \forall struct vlz_decoder *d, integer p;
      PresetSize == 0 && is_starting(d, p) &&
      (IsCompared(Check) ==> d->options.ignore_check == 0) ==> decoder_at(d, 0, p);

    // The codec and the finisher are started too.
    predicate is_prepared{L}(struct vlz_decoder *d) =
      at_payload(&d->container) && sizes_opened(d) && codec_fresh(&d->codec) && in_filters(d) == 0 &&
      ((IsCompared(Check) ==> d->options.ignore_check == 0) ==> is_digesting(d, PresetSize));

    // It lacks only the preset.
    predicate has_started{L}(struct vlz_decoder *d) =
      drained(d) && !IsCompared(Check) &&
      (d->phase == PHASE_ENDING ? lacks_memory(d->verdict)
         : d->phase == PHASE_PAYLOAD && codec_fresh(&d->codec) && is_counted(d, PresetSize, 0) &&
           in_filters(d) == 0 && is_digesting(d, PresetSize));

    // What check_agrees says, in terms that a prover meets.
    predicate stores_digest{L}(struct vlz_decoder *d) =
      IsCompared(Check) && d->container.check == Check && d->options.ignore_check == 0 ==>
      (\forall message m, integer i;
        0 <= i < CheckSize(Check) && d->finisher.digest.value[i] == CheckByte(Check, m, i) ==>
        d->container.field[i] == CheckByte(Check, m, i)) &&
      (\forall integer i; 0 <= i < CheckSize(Check) && d->finisher.digest.value[i] == Sha256Byte(i) ==>
        d->container.field[i] == Sha256Byte(i));

    // The codec has made that many bytes more, from that much input, and they are not yet booked.
    axiomatic Runs {
      predicate has_run{L}(struct vlz_decoder *d, integer n, integer p, integer produced, integer consumed) =
        !passed(n) ==> (IsCompared(Check) ==> d->options.ignore_check == 0) && PresetSize <= n &&
          is_aligned(&d->codec) && codec_at(&d->codec, n + in_filters(d) + produced, p + consumed) &&
          is_counted(d, n + in_filters(d), p) && is_digesting(d, n);

      predicate may_fail{L}(struct vlz_decoder *d, integer status, integer n, integer p) =
        !passed(n) ==> (IsCompared(Check) ==> d->options.ignore_check == 0) && holds_output(d, n) &&
          is_explained(status, made(d, n), p);
    }

    predicate run_fits{L}(struct vlz_decoder *d, struct span produced, integer consumed) =
      produced.at + produced.size == d->codec.window.pos &&
      consumed <= size_left(d->sizes.compressed, d->sizes.compressed_size);

    predicate has_stopped{L}(struct vlz_decoder *d, integer status) =
      d->codec.stage == CODEC_STOPPED && d->codec.verdict == status;

    predicate reports{L}(struct vlz_decoder *d, struct codec_result r, integer n, integer p) =
      r.status != VLZ_OK ? has_stopped(d, r.status)
                         : r.need == CODEC_NEEDS_NOTHING && r.produced == 0 ==> p < Needs(n);

    predicate is_foreign{L}(struct vlz_decoder *d, uint8_t *bytes) =
      \base_addr(bytes) != \base_addr(d) && outside_codec(\base_addr(bytes));
*/

#endif
