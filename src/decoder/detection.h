/* Finds the format of a file's first stream, or confirms the one that was named. */
#ifndef VLZ_DECODER_DETECTION_H
#define VLZ_DECODER_DETECTION_H

#include "decoder/container_state.h"

/* Reads some of bytes[at .. end - 1], and returns how many. */
/*@ requires detecting: is_reading(c) && c->stage < IN_STREAM && is_input(bytes, at, end) && at < end;
    terminates \true; assigns *c;
    ensures progress: container_ok(c) && 0 < \result <= end - at;
    ensures model: Containers: container_read{Pre, Post}(c, bytes, at, end, \result);
*/
size_t vlz_detection_read(struct container *c, const uint8_t *bytes, size_t at, size_t end);

/* The verdict if the input ends here. */
/*@ requires detecting: is_reading(c) && c->stage < IN_STREAM;
    terminates \true; assigns \nothing;
    ensures is_verdict: \result.status != VLZ_OK;
    ensures model: Containers: FirstStreams: matched: is_last_verdict(c, \result);
*/
struct fault vlz_detection_end(const struct container *c);

#endif
