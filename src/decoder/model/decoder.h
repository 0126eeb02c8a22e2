/* When a decoder stands for the definition: it has handed out the bytes before position n, and
 * consumed the input before offset p. Both count from the start of one payload. */

/* That header includes this one, once it has defined its struct. */
#include "decoder/state.h"

#ifndef VLZ_DECODER_MODEL_DECODER_H
#define VLZ_DECODER_MODEL_DECODER_H

#include "decoder/model/verdict.h"

/*@ // The payload was accepted, and what is at position n belongs to a later one.
    axiomatic Passing {
      predicate passed(integer n) = !IsRaw && \exists integer end; end <= n && Accepts(end);
    }

    // Why a decoder may fail, having made the output before n. After the payload's end, that is its
    // container's matter. With filters, the cause is not stated.
    predicate is_explained(integer status, integer n, integer p) =
      status != VLZ_END &&
      (IsFiltered || status == Verdict(n) && p == Needs(n) || Verdict(n) == VLZ_END ||
       lacks_memory(status) || status == VLZ_ERROR_OUTPUT_LIMIT ||
       status == VLZ_ERROR_TRUNCATED && InputEnds && p < Needs(n) ||
       status == VLZ_ERROR_COMPRESSED_OVERRUN && Needs(n) > \min(StatedCompressed, VLI_MAX) ||
       status == VLZ_ERROR_DECODED_OVERRUN && Verdict(n) == VLZ_OK &&
         n - PresetSize >= \min(StatedDecoded, VLI_MAX) ||
       n == 0 && refuses_header(status, p));

    logic integer in_filters{L}(struct vlz_decoder *d) = IsFiltered ? held_back(&d->finisher) : 0;

    logic integer made{L}(struct vlz_decoder *d, integer n) =
      n + d->ready.size + in_filters(d) + d->run.size;

    // Filtered names bytes[at .. end - 1], from position n on. It is free, so some choice of it does.
    axiomatic Naming {
      predicate is_named{L}(uint8_t *bytes, integer at, integer end, integer n) =
        \forall integer k; n <= k < n + end - at ==> bytes[at + k - n] == Filtered(k);
    }

    // The digest takes in bytes before the caller sees them. These end at position n.
    predicate is_ready_named{L}(struct vlz_decoder *d, integer n) =
      IsFiltered && d->ready.size > 0 ==>
        is_named(&d->finisher.bytes[0], d->ready.at, d->ready.at + d->ready.size, n - d->ready.size);

    // The bytes that wait in the window come next.
    predicate holds_plain{L}(struct vlz_decoder *d, integer n) =
      Reaches(made(d, n)) &&
      (d->ready.size > 0 ==>
        output_is(d->codec.window.bytes, d->ready.at, d->ready.at + d->ready.size, n - d->ready.at)) &&
      (d->run.size > 0 ==> output_is(d->codec.window.bytes, d->run.at, d->run.at + d->run.size,
                                     n + d->ready.size - d->run.at));

    predicate holds_output{L}(struct vlz_decoder *d, integer n) =
      PresetSize <= n && (!drained(d) ==> (d->filtered != 0 <==> IsFiltered)) &&
      (!IsFiltered ==> holds_plain(d, n));

    predicate is_counted{L}(struct vlz_decoder *d, integer n, integer p) =
      frame_defined(&d->container) && d->sizes.decoded == n - PresetSize &&
      d->sizes.compressed == p - lead_size(&d->container) &&
      d->sizes.compressed_size == StatedCompressed && d->sizes.decoded_size == StatedDecoded;

    predicate is_digesting{L}(struct vlz_decoder *d, integer n) =
      (IsFiltered ? d->filtered != 0 : d->filtered == 0 && holds_nothing(&d->finisher)) &&
      (IsCompared(Check) ==> d->finisher.digest.check == Check &&
        (is_ready_named(d, n) ==> digest_of(Check, d->finisher.digest.crc, Decoded(n))));

    predicate is_decoding{L}(struct vlz_decoder *d, integer n, integer p) =
      is_aligned(&d->codec) && codec_at(&d->codec, made(d, n), p) && is_counted(d, made(d, n), p) &&
      is_digesting(d, n + d->ready.size);

    // The options describe the payload, which has a preset of that size.
    predicate reads_raw{L}(struct decoder_options *o, integer preset_size) =
      IsRaw && o->format == Format && Check == 0 &&
      payload_defined_as(&o->raw, Format == VLZ_FORMAT_RAW_LZMA2 ? 1 : 0,
                         Format == VLZ_FORMAT_RAW_LZMA2 ? VLZ_UNKNOWN : o->raw.decoded_size, preset_size);

    predicate is_fresh{L}(struct vlz_decoder *d, integer p) =
      is_aligned(&d->codec) && (p == 0 && reads_raw(&d->options, d->options.raw.preset_size) ||
                                p == -HeaderSize && reads_header(d->options.format));

    predicate is_starting{L}(struct vlz_decoder *d, integer p) =
      drained(d) && is_aligned(&d->codec) &&
      (d->phase == PHASE_STARTING
         ? at_payload(&d->container) && p == lead_size(&d->container) && sizes_opened(d)
         : d->phase == PHASE_FRAMING && before_payload(&d->container, p));

    predicate is_sha256_named{L}(struct vlz_decoder *d) =
      Check == CheckSha256 ==> \forall integer i; 0 <= i < CheckSize(CheckSha256) ==>
        d->finisher.digest.value[i] == Sha256Byte(i);

    // The filters' tail may still be ready. It ends at position n.
    predicate is_closing{L}(struct vlz_decoder *d, integer n, integer p) =
      d->run.size == 0 && (!IsFiltered ==> drained(d)) && EndsAt(n) && p == Needs(n) &&
      is_counted(d, n, p) && is_sha256_named(d) &&
      (is_ready_named(d, n) ==> digest_is(&d->finisher, Check, Decoded(n)));

    predicate is_checking{L}(struct vlz_decoder *d, integer n, integer p) =
      \let c = &d->container;
      IsCompared(Check) && !IsRaw && EndsAt(n) && MeetsSizes(n) &&
      digest_is(&d->finisher, Check, Decoded(n)) && is_sha256_named(d) &&
      (Format == VLZ_FORMAT_LZIP ==> MeetsTrailer(n)) &&
      c->check == Check && owes_check(c) && p + check_gap(c) == CheckOffset(n) &&
      \forall integer i; 0 <= i < -check_gap(c) && i < CheckSize(Check) ==>
        c->field[i] == In(CheckOffset(n) + i);

    // An .lz trailer has wrong sizes, and is still being read.
    predicate is_refusing{L}(struct vlz_decoder *d, integer n, integer p) =
      \let c = &d->container;
      Format == VLZ_FORMAT_LZIP && Check != CheckSha256 && EndsAt(n) && !MeetsTrailer(n) &&
      in_trailer(c, n, c->held) && p == Needs(n) + c->held;

    predicate is_finished{L}(struct vlz_decoder *d, integer n) = IsRaw && drained(d) && Accepts(n);

    predicate in_payload{L}(struct vlz_decoder *d, integer n, integer p) =
      (IsCompared(Check) ==> d->options.ignore_check == 0) && holds_output(d, n) &&
      (d->phase == PHASE_FRESH ? n == 0 && PresetSize == 0 && is_fresh(d, p) :
       d->phase == PHASE_PAYLOAD ? is_decoding(d, n, p) :
       d->phase == PHASE_FLUSHING
         ? EndsAt(made(d, n)) && p == Needs(made(d, n)) && is_counted(d, made(d, n), p) &&
           is_digesting(d, n + d->ready.size) :
       d->phase == PHASE_CLOSING ? is_closing(d, n + d->ready.size, p) :
       d->phase >= PHASE_ENDING ? is_finished(d, n) || is_explained(d->verdict, made(d, n), p) :
       n == 0 && PresetSize == 0 && is_starting(d, p) ||
       d->phase == PHASE_FRAMING && drained(d) &&
         (is_checking(d, n, p) || is_refusing(d, n, p) || is_finished(d, n) && is_over(&d->container))) &&
      (d->phase == PHASE_DONE ==> drained(d));

    axiomatic Decoders {
      predicate decoder_at{L}(struct vlz_decoder *d, integer n, integer p) =
        !passed(n) ==> in_payload(d, n, p);
    }

    // The input goes on at offset p, and is no part of the decoder.
    predicate input_at{L}(struct vlz_decoder *d, uint8_t *bytes, integer pos, integer size, integer p) =
      \base_addr(bytes) != \base_addr(d) && bytes_are(bytes, pos, size, p - pos);

    // The last PresetSize of those bytes are the preset, as far as a match can reach.
    predicate gives_preset{L}(struct vlz_decoder *d, uint8_t *bytes, integer size) =
      \base_addr(bytes) != \base_addr(d) && is_aligned(&d->codec) && 0 < PresetSize &&
      is_preset(bytes, size - PresetSize, \min(size, Dictionary));

    predicate may_end(integer last) = last != 0 ==> InputEnds;

    predicate decoder_stays{A, B}(struct vlz_decoder *d) =
      \forall integer n, p; decoder_at{A}(d, n, p) ==> decoder_at{B}(d, n, p);

    predicate decoder_stepped{A, B}(struct vlz_decoder *d, vlz_input in, integer consumed) =
      \forall integer n, p; decoder_at{A}(d, n, p) && input_at{A}(d, in.bytes, in.pos, in.size, p) ==>
        decoder_at{B}(d, n, p + consumed);

    // Every .xz block and .lz member starts the theorem anew, in the step that admits it.
    predicate payload_admitted{A, B}(struct vlz_decoder *d) =
      \at(is_framed(d) && drained(d) && is_aligned(&d->codec), A) &&
      \at(d->phase == PHASE_STARTING && names_payload(&d->container) &&
          (IsCompared(Check) ==> d->options.ignore_check == 0), B) ==> decoder_at{B}(d, 0, 0);

    // If that step finishes a SHA-256, Sha256Byte names it.
    predicate step_named{A, B}(struct vlz_decoder *d) =
      \at(d->phase == PHASE_FLUSHING && drained(d), A) ==> is_sha256_named{B}(d);

    predicate is_past_digest{L}(struct vlz_decoder *d) =
      d->phase >= PHASE_CLOSING || d->phase == PHASE_FRAMING && owes_check(&d->container);

    // A whole call can finish a SHA-256 and overwrite it, so it cannot name one that is still to come.
    predicate awaits_sha256{L}(struct vlz_decoder *d, integer n) =
      Check == CheckSha256 && !passed(n) && !is_past_digest(d);

    predicate decoder_rests{L}(struct vlz_decoder *d, integer n, integer p) =
      decoder_at(d, n, p) && !awaits_sha256(d, n);

    predicate decoder_ran{A, B}(struct vlz_decoder *d, vlz_input in, integer consumed) =
      \forall integer n, p; decoder_rests{A}(d, n, p) && input_at{A}(d, in.bytes, in.pos, in.size, p) ==>
        decoder_rests{B}(d, n, p + consumed);

    // bytes[at .. end - 1] are the output from position n on, as far as this payload goes.
    axiomatic Handing {
      predicate is_output{L}(uint8_t *bytes, integer at, integer end, integer n) =
        \forall integer i; at <= i < end && !IsFiltered ==>
          passed(n + i - at) || Verdict(n + i - at) == VLZ_OK && bytes[i] == Out(n + i - at);
    }

    predicate is_right(integer status, integer n, integer p) =
      status == VLZ_OK || passed(n) ||
      (IsFiltered || Reaches(n)) && (IsRaw && Accepts(n) || is_explained(status, n, p));

    // Theorem 4. The call has filled out[at .. end - 1], and consumed that much of the input.
    predicate decoder_filled{A, B}(struct vlz_decoder *d, vlz_input in, integer consumed, uint8_t *out,
                                   integer at, integer end, integer status) =
      \forall integer n, p; decoder_rests{A}(d, n, p) && input_at{A}(d, in.bytes, in.pos, in.size, p) &&
        \base_addr{A}(out) != \base_addr{A}(d) && \base_addr{A}(out) != \base_addr{A}(in.bytes) &&
        (IsFiltered ==> is_named{B}(out, at, end, n)) ==>
        decoder_rests{B}(d, n + end - at, p + consumed) && is_output{B}(out, at, end, n) &&
        is_right(status, n + end - at, p + consumed);

    // The same of a file, in one call that makes its own decoder.
    predicate buffer_decoded{A, B}(struct vlz_decoder *d, vlz_input in, integer consumed, vlz_output out,
                                   integer end, integer status) =
      InputEnds && reads_header(VLZ_FORMAT_AUTO) && Check != CheckSha256 &&
      input_at{A}(d, in.bytes, in.pos, in.size, -HeaderSize) &&
      \base_addr{A}(out.bytes) != \base_addr{A}(d) && \base_addr{A}(out.bytes) != \base_addr{A}(in.bytes) &&
      (IsFiltered ==> is_named{B}(out.bytes, out.pos, end, 0)) ==>
        is_output{B}(out.bytes, out.pos, end, 0) &&
        (status == VLZ_ERROR_OUTPUT_FULL && end == out.size ||
         is_right(status, end - out.pos, consumed - HeaderSize));

    // The same of a call that shows its bytes where they are.
    predicate decoder_showed{A, B}(struct vlz_decoder *d, vlz_input in, integer consumed, vlz_view view,
                                   integer status) =
      \forall integer n, p; decoder_rests{A}(d, n, p) && input_at{A}(d, in.bytes, in.pos, in.size, p) &&
        (IsFiltered ==> is_named{B}(view.bytes, 0, view.size, n)) ==>
        decoder_rests{B}(d, n + view.size, p + consumed) && is_output{B}(view.bytes, 0, view.size, n) &&
        is_right(status, n, p + consumed) && (status != VLZ_OK ==> view.size == 0);
*/

#endif
