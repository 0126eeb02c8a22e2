/* What each step makes of the verdict, for any format, filters and check. */

/* That header includes this one, once it has defined its struct. */
#include "decoder/state.h"

#ifndef VLZ_DECODER_MODEL_VERDICT_H
#define VLZ_DECODER_MODEL_VERDICT_H

/*@ predicate fails{L}(struct vlz_decoder *d, integer status) =
      d->phase == PHASE_ENDING && d->verdict == status;

    predicate fails_at{L}(struct vlz_decoder *d, integer status, integer offset, integer stored,
                          integer computed) =
      fails(d, status) && d->error.offset == (uint64_t)offset && d->error.stored == stored &&
      d->error.computed == computed;

    predicate payload_fails{L}(struct vlz_decoder *d, integer status, integer stored, integer computed) =
      fails_at(d, status, d->container.offset, stored, computed);

    predicate goes_on{A, B}(struct vlz_decoder *d) =
      \at(d->phase, B) == \at(d->phase, A) && \at(d->verdict, B) == \at(d->verdict, A);

    // Only the container's end gives success.
    predicate ends_with_container{L}(struct vlz_decoder *d) =
      d->phase >= PHASE_ENDING && d->verdict == VLZ_END ==>
        d->container.stage == AT_END || d->container.stage == AT_FAULT && d->container.fault.status == VLZ_END;

    predicate is_framed{L}(struct vlz_decoder *d) = d->phase == PHASE_FRESH || coherent(&d->container);

    // What the next payload needs, to start the theorem anew.
    predicate stays_framed{A, B}(struct vlz_decoder *d) =
      (\at(is_aligned(&d->codec), A) ==> \at(is_aligned(&d->codec), B)) &&
      (is_framed{A}(d) ==> is_framed{B}(d));

    // What decoding keeps, whatever the input is. The theorem's base cases ask for these.
    predicate steady{A, B}(struct vlz_decoder *d) =
      \at(d->options.ignore_check, B) == \at(d->options.ignore_check, A) &&
      \at(d->options.output_limit, B) == \at(d->options.output_limit, A) &&
      stays_framed{A, B}(d) && (ends_with_container{A}(d) ==> ends_with_container{B}(d));

    logic integer status_now{L}(struct vlz_decoder *d) = d->phase == PHASE_DONE ? d->verdict : VLZ_OK;

    predicate supplied{A, B}(struct vlz_decoder *d) =
      goes_on{A, B}(d) || \at(d->phase == PHASE_ENDING && lacks_memory(d->verdict), B);

    logic integer next_offset{L}(struct vlz_decoder *d) = d->container.offset + d->sizes.compressed;

    predicate sizes_opened{L}(struct vlz_decoder *d) =
      d->sizes.compressed == 0 && d->sizes.decoded == 0 &&
      d->sizes.compressed_size == d->container.payload.compressed_size &&
      d->sizes.decoded_size == d->container.payload.decoded_size;

    predicate admitted{L}(struct vlz_decoder *d) =
      sizes_opened(d) && (d->phase == PHASE_STARTING || fails(d, VLZ_ERROR_MEMORY_LIMIT));

    predicate codec_ended{L}(struct vlz_decoder *d, integer status) =
      status != VLZ_END ? fails_at(d, status, next_offset(d) - 1, 0, 0) :
      d->container.format == VLZ_FORMAT_LZIP && d->container.as_liblzma == 0 &&
      d->codec.lzma.pending == SYNC_FLUSH_LENGTH
        ? fails_at(d, VLZ_ERROR_LZIP_SYNC_FLUSH, next_offset(d) - 1, 0, 0) : d->phase == PHASE_FLUSHING;

    predicate starved{A, B}(struct vlz_decoder *d, integer last, integer moved) =
      \at(size_left(d->sizes.compressed, d->sizes.compressed_size), B) == 0
        ? moved != 0 && \at(payload_fails(d, VLZ_ERROR_COMPRESSED_OVERRUN, d->sizes.compressed, 0), B) :
      last != 0 ? moved != 0 && \at(fails_at(d, VLZ_ERROR_TRUNCATED, next_offset(d), 0, 0), B)
                : moved == 0 && goes_on{A, B}(d);

    logic integer output_left{L}(struct vlz_decoder *d) = \max(0, d->options.output_limit - d->total_out);

    // Of size finished bytes, those within the output limit are ready.
    predicate offered_out{A, B}(struct vlz_decoder *d, integer at, integer size) =
      \at(d->ready.at, B) == at && \at(d->ready.size, B) == \min(size, output_left{A}(d)) &&
      (size > output_left{A}(d) ==>
        \at(d->run.size == 0 && payload_fails(d, VLZ_ERROR_OUTPUT_LIMIT, d->options.output_limit, 0), B));

    // The buffer that ready lies in.
    logic uint8_t *finished_bytes{L}(struct vlz_decoder *d) =
      d->filtered != 0 ? &d->finisher.bytes[0] : d->codec.window.bytes;

    // The digest has taken in size bytes of that buffer, and no others.
    predicate digested{A, B}(struct vlz_decoder *d, integer at, integer size) =
      \at(d->filtered, B) == \at(d->filtered, A) &&
      digest_fed{A, B}(\at(&d->finisher, A), finished_bytes{B}(d), at, size);

    predicate is_verified(integer check) =
      check == VLZ_CHECK_CRC32 || check == VLZ_CHECK_CRC64 || check == VLZ_CHECK_SHA256;

    predicate check_agrees{L}(struct vlz_decoder *d) =
      d->options.ignore_check == 0 && is_verified(d->container.check) ==>
        \forall integer i; 0 <= i < CheckSize(d->container.check) ==>
          d->container.field[i] == d->finisher.digest.value[i];

    predicate check_compared{A, B}(struct vlz_decoder *d) =
      check_agrees{A}(d) ? goes_on{A, B}(d)
        : \at(fails_at(d, VLZ_ERROR_CHECK, d->container.offset - CheckSize(d->container.check), 0, 0), B);

    // A check that is owed stays owed until it agrees, or there is an error.
    predicate check_enforced{A, B}(struct vlz_decoder *d) =
      \at(owes_check(&d->container), A) ==>
        \at(d->phase == PHASE_ENDING ? d->verdict != VLZ_END
              : d->phase == PHASE_FRAMING && (owes_check(&d->container) || check_agrees(d)), B);

    // A payload with its stated sizes is closed, and then its check is owed.
    predicate payload_closed{A, B}(struct vlz_decoder *d) =
      \let status = \at(sizes_verdict(d->sizes.compressed, d->sizes.decoded, d->sizes.compressed_size,
                                      d->sizes.decoded_size), A);
      status != VLZ_OK ? fails{B}(d, status) :
        \at(d->phase == PHASE_FRAMING && d->sizes.compressed == 0, B) &&
        (\at(d->container.format == VLZ_FORMAT_XZ && d->container.check > 0 ||
             d->container.format == VLZ_FORMAT_LZIP && d->container.check == VLZ_CHECK_CRC32, A) ==>
          \at(owes_check(&d->container), B)) &&
        (\at(d->container.format, A) == VLZ_FORMAT_LZIP ==>
          \at(d->container.record.decoded_size, B) == \at(d->sizes.decoded, A));
*/

#endif
