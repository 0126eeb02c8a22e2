/* The memory that a decoder owns: itself, its window and its probabilities. These calls
 * are the proved layer's only way to the allocator. Their bodies are trusted. */
#ifndef VLZ_DECODER_ALLOCATION_H
#define VLZ_DECODER_ALLOCATION_H

#include "core/codec.h"
#include "decoder/memory.h"

/* The block of a decoder has this many bytes after it, for its owner. */
#define DECODER_SPARE 128
#define DECODER_SIZE (sizeof(vlz_decoder) + DECODER_SPARE)

struct decoder_host {
    struct memory memory; /* It holds the memory limit, and counts the decoder's own block too. */
    bool takes_whole_window; /* The window is allocated once, and does not grow. */
};

/* Each allocation or release gives its epoch a new value. */
//@ ghost uint64_t codec_epoch, decoder_epoch;

/*@ axiomatic Allocations {
      // A window moves as it grows, so a contract cannot name it by its address. It names all the
      // blocks that are ever allocated for this decoder's codec instead. No two have the same base.
      predicate is_codec_memory(char *base);

      // The allocator returned this very pointer, when it was asked for that size.
      predicate is_window(uint8_t *bytes, integer size);
      predicate is_probs(uint16_t *probs, integer count);
      predicate is_decoder(struct vlz_decoder *d);

      logic struct vlz_decoder *next_decoder(integer epoch);

      predicate held(integer epoch, char *base);

      // These are this decoder's functions, and they do what vlz.h asks of them.
      predicate is_allocator(void *(*allocate)(void *, size_t),
                             void (*release)(void *, void *, size_t), void *opaque);

      // The allocator refuses some request of this run.
      predicate AllocatorRefuses;

      // In each file that sees this, \valid asks for it too.
      predicate is_live(char *base) =
        is_codec_memory(base) ? held(codec_epoch, base) : held(decoder_epoch, base);
    }

    // No call on the codec's blocks can release it.
    predicate outside_codec(char *base) = !is_codec_memory(base);

    predicate preset_given(uint8_t *bytes, integer size) =
      size == 0 || \valid_read(bytes + (0 .. size - 1)) && outside_codec(\base_addr(bytes));

    predicate host_ok(struct decoder_host *h) =
      \valid(h) && outside_codec(\base_addr(h)) &&
      is_allocator(h->memory.allocator.allocate, h->memory.allocator.release,
                   h->memory.allocator.opaque);

    predicate window_owned(uint8_t *bytes, integer size) =
      size == 0 ? bytes == \null : \valid(bytes + (0 .. size - 1)) && is_window(bytes, size) &&
        is_codec_memory(\base_addr(bytes));

    predicate probs_owned(uint16_t *probs, integer count) =
      count == 0 ? probs == \null : \valid(probs + (0 .. count - 1)) && is_probs(probs, count) &&
        count <= PROBS_MAX && is_codec_memory(\base_addr(probs));

    // One block has gone and one has come. NULL stands for none.
    predicate exchanged(integer before, integer after, char *gone, char *come) =
      (come != \null ==> !held(before, come)) && \forall char *base; base != \null ==>
        (held(after, base) <==> base == come || base != gone && held(before, base));

    logic integer spare_memory(struct decoder_host *h) = \max(0, h->memory.limit - h->memory.used);

    // The count has changed by that much, unless the result is NULL.
    predicate allocation_counted{A, B}(struct decoder_host *h, integer is_null,
                                       integer size, integer change) =
      \at(h->memory.used, B) == (uint64_t)(\at(h->memory.used, A) + (is_null != 0 ? 0 : change)) &&
      (is_null != 0 ==> AllocatorRefuses || size > spare_memory{A}(h));

    predicate decoder_made(integer before, integer after, struct vlz_decoder *d) =
      (d == \null || d == next_decoder(before)) && exchanged(before, after, \null, \base_addr(d)) &&
      outside_codec(\base_addr(next_decoder(before))) && !held(before, \base_addr(next_decoder(before)));
*/

// clang-format off
#define CODEC_MEMORY                                                                               \
    { *byte | uint8_t *byte; is_codec_memory(\base_addr(byte)) },                                      \
    { *prob | uint16_t *prob; is_codec_memory(\base_addr(prob)) }
// clang-format on

/* Moves the first kept bytes of a window, which may be NULL, to a larger block. Returns NULL, and
 * leaves the old one, on failure. As with realloc, a block that grows in place counts as a new one:
 * the old pointer may not even be compared with it. */
/*@ requires usable: host_ok(h);
    requires owned: window_owned(bytes, size);
    requires larger: kept <= size < new_size && \valid_read(bytes + (0 .. kept - 1));
    terminates \true;
    assigns h->memory.used, codec_epoch;
    ensures usable: host_ok(h);
    ensures allocated: \result != \null ==> window_owned(\result, new_size) &&
      exchanged(\old(codec_epoch), codec_epoch, \base_addr(bytes), \base_addr(\result));
    ensures moved: \result != \null ==> \initialized(\result + (0 .. kept - 1)) &&
      \forall integer i; 0 <= i < kept ==> \result[i] == \old(bytes[i]);
    ensures left_alone: \result == \null ==> codec_epoch == \old(codec_epoch);
    ensures model: allocation_counted{Pre, Post}(h, \result == \null ? 1 : 0, new_size, new_size - size);
*/
uint8_t *vlz_extend_window(struct decoder_host *h, uint8_t *bytes, size_t size, size_t new_size,
                           size_t kept);

/*@ requires usable: host_ok(h);
    requires owned: window_owned(bytes, size);
    terminates \true;
    assigns h->memory.used, codec_epoch;
    ensures released: exchanged(\old(codec_epoch), codec_epoch, \base_addr(bytes), \null);
    ensures model: allocation_counted{Pre, Post}(h, 0, 0, -size);
*/
void vlz_release_window(struct decoder_host *h, uint8_t *bytes, size_t size);

/*@ requires usable: host_ok(h);
    requires in_range: 1 <= count <= PROBS_MAX;
    terminates \true;
    assigns h->memory.used, codec_epoch;
    ensures usable: host_ok(h);
    ensures allocated: \result != \null ==> probs_owned(\result, count) &&
      exchanged(\old(codec_epoch), codec_epoch, \null, \base_addr(\result));
    ensures left_alone: \result == \null ==> codec_epoch == \old(codec_epoch);
    ensures model: allocation_counted{Pre, Post}(h, \result == \null ? 1 : 0, 2 * count, 2 * count);
*/
uint16_t *vlz_allocate_probs(struct decoder_host *h, size_t count);

/*@ requires usable: host_ok(h);
    requires owned: probs_owned(probs, count);
    terminates \true;
    assigns h->memory.used, codec_epoch;
    ensures released: exchanged(\old(codec_epoch), codec_epoch, \base_addr(probs), \null);
    ensures model: allocation_counted{Pre, Post}(h, 0, 0, -2 * count);
*/
void vlz_release_probs(struct decoder_host *h, uint16_t *probs, size_t count);

/* Has the decoder's owner free what it can. None of that is the decoder's. */
/*@ requires usable: host_ok(h);
    terminates \true;
    assigns \nothing;
*/
void vlz_reclaim_from_owner(struct decoder_host *h);

/* Nothing in the decoder is written. Returns NULL too if the caller has given an allocator that lacks a
 * function. */
/*@ requires usable: is_allocator(from.allocate, from.release, from.opaque);
    terminates \true;
    assigns decoder_epoch;
    ensures allocated: \result != \null ==>
      \valid(\result) && is_decoder(\result) && outside_codec(\base_addr(\result));
    ensures apart: decoder_made(\old(decoder_epoch), decoder_epoch, \result);
    ensures model: is_given != 0 && (from.allocate == \null || from.release == \null)
      ? \result == \null : \result != \null || AllocatorRefuses;
*/
vlz_decoder *vlz_allocate_decoder(vlz_allocator from, bool is_given);

/*@ requires usable: is_allocator(from.allocate, from.release, from.opaque);
    requires owned: \valid(d) && is_decoder(d) && outside_codec(\base_addr(d));
    terminates \true;
    assigns decoder_epoch;
    ensures released: exchanged(\old(decoder_epoch), decoder_epoch, \base_addr(d), \null);
*/
void vlz_release_decoder(vlz_allocator from, vlz_decoder *d);

#endif
