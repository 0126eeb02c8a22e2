/* How much memory a codec is given, and when. It follows the data, not the header's claim. */
#ifndef VLZ_DECODER_CODEC_MEMORY_H
#define VLZ_DECODER_CODEC_MEMORY_H

#include "decoder/memory.h"
#include "format/payload.h"

/* What the codec has allocated now. */
/*@ requires exists: \valid(c);
    terminates \true;
    assigns \nothing;
*/
uint64_t vlz_memory_of_codec(const struct codec *c);

/* The most that a codec allocates for this payload. It depends on nothing else. */
/*@ requires usable: payload_ok(payload);
    terminates \true;
    assigns \nothing;
*/
uint64_t vlz_memory_for_codec(struct payload payload);

/* Starts the codec on the payload, with its probabilities and a first window. Memory that the codec
 * has is used again. Returns VLZ_OK, VLZ_ERROR_NO_MEMORY or VLZ_ERROR_MEMORY_LIMIT. */
/*@ requires apart: \valid(m) && \separated(m, c);
    requires well_formed: codec_ok(c) && codec_owned(c);
    requires usable: payload_ok(payload);
    terminates \true;
    assigns m->used, *c;
    ensures well_formed: codec_ok(c) && codec_owned(c);
    ensures supplied: \result == VLZ_OK ==> codec_supplied(c);
*/
vlz_status vlz_memory_start_codec(struct memory *m, struct codec *c, struct payload payload);

/* Moves the window to a greater capacity. Returns false, and leaves it as it was, if that is not
 * greater or there is no memory. */
/*@ requires apart: \valid(m) && \separated(m, c);
    requires well_formed: codec_ok(c) && codec_owned(c);
    requires not_wrapped: c->window.behind == 0;
    requires aligned: capacity <= WINDOW_CAPACITY_MAX && capacity % WINDOW_ALIGN == 0;
    terminates \true;
    assigns m->used, c->window.bytes, c->window.capacity;
    ensures well_formed: codec_ok(c) && codec_owned(c);
    ensures grown: c->window.capacity >= \old(c->window.capacity) + (\result != 0 ? 1 : 0);
*/
bool vlz_memory_extend_to(struct memory *m, struct codec *c, size_t capacity);

/* Answers CODEC_NEEDS_WINDOW with the next size; history is vlz_payload_history's. After a failure
 * the codec is as it was. */
/*@ requires apart: \valid(m) && \separated(m, c);
    requires well_formed: codec_ok(c) && codec_owned(c);
    requires not_wrapped: c->window.behind == 0;
    terminates \true;
    assigns m->used, c->window.bytes, c->window.capacity;
    ensures well_formed: codec_ok(c) && codec_owned(c);
    ensures grown: c->window.capacity >= \old(c->window.capacity) + (\result == VLZ_OK ? 1 : 0);
*/
vlz_status vlz_memory_grow_window(struct memory *m, struct codec *c, uint32_t history);

/* Leaves the codec as vlz_codec_init does. */
/*@ requires apart: \valid(m) && \separated(m, c);
    requires exists: \valid(c) && codec_owned(c);
    terminates \true;
    assigns m->used, *c;
    ensures well_formed: codec_ok(c) && codec_owned(c);
*/
void vlz_memory_release_codec(struct memory *m, struct codec *c);

#endif
