/* What follows a stream: padding, another stream of its format, or trailing data. */
#ifndef VLZ_DECODER_CONCATENATION_H
#define VLZ_DECODER_CONCATENATION_H

#include "decoder/container_state.h"

/*@ predicate is_after_stream(struct container *c) = is_reading(c) && c->stage > IN_STREAM; */

/* Reads some of bytes[at .. end - 1], and returns how many: none only with the verdict. */
/*@ requires after_stream: is_after_stream(c) && is_input(bytes, at, end) && at < end;
    terminates \true; assigns *c;
    ensures progress: container_ok(c) && \result <= end - at && (\result == 0 ==> c->stage == AT_VERDICT);
    ensures model: Containers: InputBytes: matched: container_read{Pre, Post}(c, bytes, at, end, \result);
*/
size_t vlz_concatenation_read(struct container *c, const uint8_t *bytes, size_t at, size_t end);

/* The verdict if the input ends here. */
/*@ requires after_stream: is_after_stream(c);
    terminates \true; assigns \nothing;
    ensures is_verdict: \result.status != VLZ_OK;
    ensures model: Containers: TrailingStates: after_xz:
      after_lzip: lzip_trailing: after_lzma: matched: zeros_end:
      is_last_verdict(c, \result);
*/
struct fault vlz_concatenation_end(const struct container *c);

#endif
