/* How much memory a codec is given, and when. It follows the data, not the header's claim. */
#ifndef VLZ_DECODER_CODEC_MEMORY_H
#define VLZ_DECODER_CODEC_MEMORY_H

#include "block/state.h"
#include "decoder/allocation.h"

#ifdef __FRAMAC__
#include "decoder/model/memory.h"
#endif

/*@ predicate codec_owned(struct codec *c) =
      outside_codec(\base_addr(c)) &&
      window_owned(c->window.bytes, c->window.capacity == 0 ? 0 : c->window.capacity + WINDOW_SLACK) &&
      probs_owned(c->lzma.probs, c->lzma.probs_count) &&
      (c->window.capacity > 0 ==> \base_addr(c->window.bytes) != \base_addr(c->lzma.probs));

    predicate memory_ok(struct decoder_host *h, struct codec *c) =
      host_ok(h) && \separated(h, c) && codec_ok(c) && codec_owned(c);

    predicate may_grow(struct codec *c) = c->lzma.probs_count < c->probs_wanted ||
      c->window.behind == 0 && c->window.capacity < c->window.reach + WINDOW_SLACK;

    predicate has_more{A, B}(struct codec *c) =
      \at(c->window.capacity + c->lzma.probs_count, B) > \at(c->window.capacity + c->lzma.probs_count, A);

    predicate codec_gone{Before, After}(struct codec *c) =
      (\at(c->window.capacity, Before) > 0 ==>
        !is_live{After}(\at(\base_addr(c->window.bytes), Before))) &&
      (\at(c->lzma.probs_count, Before) > 0 ==>
        !is_live{After}(\at(\base_addr(c->lzma.probs), Before)));
*/

/* What supplying memory assigns. */
#define SUPPLY_FOOTPRINT(h, c)                                                                     \
    (h)->memory.used, codec_epoch, (c)->window.bytes, (c)->window.capacity, (c)->lzma.probs,       \
        (c)->lzma.probs_count

/* What the codec has allocated now. */
/*@ requires exists: \valid(c);
    terminates \true; assigns \nothing;
    ensures model: c->window.capacity <= WINDOW_CAPACITY_MAX ==> \result == (uint64_t)codec_memory(c);
*/
uint64_t vlz_memory_of_codec(const struct codec *c);

/* The most that a codec allocates for this payload. It depends on nothing else. */
/*@ requires usable: payload_ok(payload);
    terminates \true; assigns \nothing;
    ensures model: Capacities: \result == MOST_MEMORY(payload) <= 2 * UINT32_MAX;
*/
uint64_t vlz_memory_for_codec(struct payload payload);

/* Before a payload starts: releases the codec's memory, unless the payload can go on from that. */
/*@ requires usable: memory_ok(h, c) && payload_ok(payload);
    terminates \true; assigns h->memory.used, codec_epoch, *c;
    ensures usable: memory_ok(h, c);
    ensures model: Capacities: memory_trimmed{Pre, Post}(h, c, payload);
*/
void vlz_memory_trim(struct decoder_host *h, struct codec *c, struct payload payload);

/* Gives the codec its probabilities, or else its window the next size. Returns VLZ_OK,
 * VLZ_ERROR_NO_MEMORY or VLZ_ERROR_MEMORY_LIMIT. */
/*@ requires lacking: memory_ok(h, c) && may_grow(c);
    terminates \true; assigns SUPPLY_FOOTPRINT(h, c);
    ensures supplied: memory_ok(h, c) && (\result == VLZ_OK ==> has_more{Pre, Post}(c));
    ensures model: Growth: capacity_is_full: codec_still: memory_supplied{Pre, Post}(h, c, \result);
*/
vlz_status vlz_memory_supply(struct decoder_host *h, struct codec *c);

/* Moves the window to a greater capacity. Returns false, and leaves it as it was, if that is not
 * greater or there is no memory. */
/*@ requires not_wrapped: memory_ok(h, c) && c->window.behind == 0;
    requires aligned: capacity <= WINDOW_CAPACITY_MAX && capacity % WINDOW_ALIGN == 0;
    terminates \true; assigns h->memory.used, codec_epoch, c->window.bytes, c->window.capacity;
    ensures grown: memory_ok(h, c) &&
      (\result != 0 ? \old(c->window.capacity) < capacity == c->window.capacity
        : c->window.capacity == \old(c->window.capacity));
    ensures kept: \forall integer i;
      0 <= i < c->window.pos ==> c->window.bytes[i] == \old(c->window.bytes[i]);
    ensures model: codec_still: codec_lasts{Pre, Post}(c) && is_counted{Pre, Post}(h, c) &&
      (\result == 0 && \old(c->window.capacity < capacity &&
        capacity + WINDOW_SLACK <= spare_memory(h)) ==> AllocatorRefuses);
*/
bool vlz_memory_extend_to(struct decoder_host *h, struct codec *c, size_t capacity);

/* Leaves the codec as vlz_codec_init does. */
/*@ requires usable: memory_ok(h, c);
    terminates \true; assigns h->memory.used, codec_epoch, *c;
    ensures released: memory_ok(h, c) && codec_gone{Pre, Post}(c);
    ensures model: has_no_memory(c) && is_counted{Pre, Post}(h, c);
*/
void vlz_memory_release_codec(struct decoder_host *h, struct codec *c);

#endif
