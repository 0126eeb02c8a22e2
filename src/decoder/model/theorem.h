/* The theorem on a whole file. FileOutcome(n) is what src/definition/file.h gives at position n of the
 * output: Decoded(byte), or else Ended(status, offset).
 *
 * A decoder from vlz_decoder_new or vlz_decoder_reset that has the definition's options
 * is_decoding. Each call keeps that, whatever piece of the file it is given and whatever room it
 * has. */

/* That header includes this one. */
#include "decoder/state.h"

#ifndef VLZ_DECODER_MODEL_THEOREM_H
#define VLZ_DECODER_MODEL_THEOREM_H

/*@ lemma decoding_begins{L}: Decoders: \forall struct vlz_decoder *d;
      is_fresh(d) && has_options(&d->options) && RawPresetSize == 0 &&
      0 <= FileSize < 1 << 63 ==> is_decoding(d);

    // The input is the file's next piece. With last, it is all the rest.
    predicate is_piece{L}(struct vlz_decoder *d, vlz_input in, integer last) =
      is_file(in.bytes, in.pos, in.size, d->total_in, last) && \base_addr(in.bytes) != \base_addr(d);

    // bytes[at .. end - 1] are the output from position n on.
    axiomatic Handing {
      predicate is_output{L}(uint8_t *bytes, integer at, integer end, integer n) =
        \forall integer i; at <= i < end ==> FileOutcome(n + i - at) == Decoded(bytes[i]);
    }

    predicate returns_right{L}(struct vlz_decoder *d, integer status) =
      status == status_of(d) && is_right(d, status);

    // vlz_decode has consumed that much, filled out[at .. end - 1], and returned that status.
    predicate file_decoded{A, B}(struct vlz_decoder *d, vlz_input in, integer last, integer consumed,
                                 uint8_t *out, integer at, integer end, integer status) =
      is_decoding{A}(d) && is_piece{A}(d, in, last) && is_apart{A}(out, d, in) ==>
        is_decoding{B}(d) && has_advanced{A, B}(d, consumed, end - at) &&
        is_output{B}(out, at, end, \at(d->total_out, A)) && returns_right{B}(d, status);

    // vlz_decode_view shows the bytes where they are. With a verdict there are none.
    predicate file_shown{A, B}(struct vlz_decoder *d, vlz_input in, integer last, integer consumed,
                               vlz_view view, integer status) =
      is_decoding{A}(d) && is_piece{A}(d, in, last) ==>
        is_decoding{B}(d) && has_advanced{A, B}(d, consumed, view.size) &&
        is_output{B}(view.bytes, 0, view.size, \at(d->total_out, A)) && returns_right{B}(d, status);

    // vlz_decode_buffer has a decoder of its own, with the default options and no limit.
    predicate buffer_decoded{A, B}(vlz_input in, vlz_output out, integer end, integer status) =
      has_default_options && is_file{A}(in.bytes, in.pos, in.size, 0, 1) && are_callers{A}(in, out) ==>
        is_output{B}(out.bytes, out.pos, end, 0) &&
        (status == Status(FileOutcome(end - out.pos)) && status != VLZ_OK ||
         status == VLZ_ERROR_NO_MEMORY && AllocatorRefuses ||
         status == VLZ_ERROR_OUTPUT_FULL && end == out.size && Status(FileOutcome(end - out.pos)) == VLZ_OK);
*/

#endif
