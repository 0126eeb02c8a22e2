/* How much memory a codec is given, and when. It follows the data, not the header's claim. */
#ifndef VLZ_DECODER_CODEC_MEMORY_H
#define VLZ_DECODER_CODEC_MEMORY_H

#include "decoder/blocks.h"
#include "format/payload.h"

#ifdef __FRAMAC__
#include "decoder/model/codec.h"
#endif

/*@ predicate codec_owned(struct codec *c) =
      outside_codec(\base_addr(c)) &&
      window_owned(c->window.bytes, c->window.capacity == 0 ? 0 : c->window.capacity + WINDOW_SLACK) &&
      probs_owned(c->lzma.probs, c->lzma.probs_count) &&
      (c->window.capacity > 0 ==> \base_addr(c->window.bytes) != \base_addr(c->lzma.probs));

    // It can decode without asking for probabilities.
    predicate codec_supplied(struct codec *c) =
      c->window.capacity > 0 && c->probs_wanted <= c->lzma.probs_count;

    predicate codec_gone{Before, After}(struct codec *c) =
      (\at(c->window.capacity, Before) > 0 ==>
        !is_live{After}(\at(\base_addr(c->window.bytes), Before))) &&
      (\at(c->lzma.probs_count, Before) > 0 ==>
        !is_live{After}(\at(\base_addr(c->lzma.probs), Before)));

    predicate bytes_kept{Before, After}(struct window *w) =
      \forall integer i; 0 <= i < \at(w->pos, Before) ==>
        \at(w->bytes[i], After) == \at(w->bytes[i], Before);
*/

/* What the codec has allocated now. */
/*@ requires exists: \valid(c);
    terminates \true;
    assigns \nothing;
    ensures model: c->window.capacity <= WINDOW_CAPACITY_MAX ==>
      \result == (uint64_t)(window_memory(c->window.capacity) + 2 * c->lzma.probs_count);
*/
uint64_t vlz_memory_of_codec(const struct codec *c);

/* The most that a codec allocates for this payload. It depends on nothing else. */
/*@ requires usable: payload_ok(payload);
    terminates \true;
    assigns \nothing;
    ensures model: Capacities:
      \result == most_window(payload) + WINDOW_SLACK + 2 * most_probs(payload) <= 2 * UINT32_MAX;
*/
uint64_t vlz_memory_for_codec(struct payload payload);

/* Starts the codec on the payload, with its probabilities and a first window. Memory that the codec
 * has is used again. Returns VLZ_OK, VLZ_ERROR_NO_MEMORY or VLZ_ERROR_MEMORY_LIMIT. */
/*@ requires apart: host_ok(h) && \separated(h, c);
    requires well_formed: codec_ok(c) && codec_owned(c);
    requires usable: payload_ok(payload);
    terminates \true;
    assigns h->memory.used, codec_epoch, *c;
    ensures usable: host_ok(h);
    ensures well_formed: codec_ok(c) && codec_owned(c);
    ensures supplied: \result == VLZ_OK ==> codec_supplied(c);
    ensures model: Lasting: \old(is_aligned(c)) && codec_defined(payload) ==> codec_fresh(c);
    ensures model: \result == VLZ_OK || lacks_memory(\result);
    ensures model: \result == VLZ_ERROR_MEMORY_LIMIT ==> c->window.capacity == 0;
    ensures model: Capacities: \result == VLZ_OK && h->takes_whole_window != 0 ==>
      c->window.capacity == most_window(payload);
    ensures model: \old(keeps_window(h, c, payload)) ==>
      c->window.capacity == \old(c->window.capacity);
    ensures model: \old(is_aligned(c)) ==> is_aligned(c);
*/
vlz_status vlz_memory_start_codec(struct decoder_host *h, struct codec *c, struct payload payload);

/* Moves the window to a greater capacity. Returns false, and leaves it as it was, if that is not
 * greater or there is no memory. */
/*@ requires apart: host_ok(h) && \separated(h, c);
    requires well_formed: codec_ok(c) && codec_owned(c);
    requires not_wrapped: c->window.behind == 0;
    requires aligned: capacity <= WINDOW_CAPACITY_MAX && capacity % WINDOW_ALIGN == 0;
    terminates \true;
    assigns h->memory.used, codec_epoch, c->window.bytes, c->window.capacity;
    ensures usable: host_ok(h);
    ensures well_formed: codec_ok(c) && codec_owned(c);
    ensures grown: c->window.capacity >= \old(c->window.capacity) + (\result != 0 ? 1 : 0);
    ensures kept: bytes_kept{Pre, Post}(&c->window);
    ensures model: codec_still: codec_lasts{Pre, Post}(c);
    ensures model: c->window.capacity == (\result != 0 ? capacity : \old(c->window.capacity));
*/
bool vlz_memory_extend_to(struct decoder_host *h, struct codec *c, size_t capacity);

/* Answers CODEC_NEEDS_WINDOW with the next size; history is vlz_payload_history's. After a failure
 * the codec is as it was. */
/*@ requires apart: host_ok(h) && \separated(h, c);
    requires well_formed: codec_ok(c) && codec_owned(c);
    requires not_wrapped: c->window.behind == 0;
    terminates \true;
    assigns h->memory.used, codec_epoch, c->window.bytes, c->window.capacity;
    ensures usable: host_ok(h);
    ensures well_formed: codec_ok(c) && codec_owned(c);
    ensures grown: c->window.capacity >= \old(c->window.capacity) + (\result == VLZ_OK ? 1 : 0);
    ensures kept: bytes_kept{Pre, Post}(&c->window);
    ensures model: Lasting: codec_lasts{Pre, Post}(c) && (\result == VLZ_OK ||
        lacks_memory(\result));
    ensures model: \let spare = \old(spare_memory(h));
      \let next = capacity_after(window_memory(\old(c->window.capacity)), full_capacity(history),
        h->takes_whole_window != 0 ? 0 : spare); (\result == VLZ_ERROR_MEMORY_LIMIT <==>
        next + WINDOW_SLACK > spare) && c->window.capacity == (\result == VLZ_OK ? next :
        \old(c->window.capacity));
    ensures model: \result == VLZ_OK && h->takes_whole_window != 0 ==>
      c->window.capacity == full_capacity(history);
*/
vlz_status vlz_memory_grow_window(struct decoder_host *h, struct codec *c, uint32_t history);

/* Leaves the codec as vlz_codec_init does. */
/*@ requires apart: host_ok(h) && \separated(h, c);
    requires well_formed: codec_ok(c) && codec_owned(c);
    terminates \true;
    assigns h->memory.used, codec_epoch, *c;
    ensures usable: host_ok(h);
    ensures well_formed: codec_ok(c) && codec_owned(c);
    ensures released: codec_gone{Pre, Post}(c);
    ensures model: c->window.capacity == 0;
*/
void vlz_memory_release_codec(struct decoder_host *h, struct codec *c);

#endif
