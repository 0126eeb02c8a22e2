/* All the library's memory: counted, held to a limit, and supplied to a codec as its data grows.
 * The allocator, in memory.c, is trusted; what a codec is given, in supply.c, is proved. */
#ifndef VLZ_STREAM_MEMORY_H
#define VLZ_STREAM_MEMORY_H

#include "core/codec.h"
#include "format/payload.h"

struct memory {
    vlz_allocator allocator; /* With no allocate function: the system's. */
    uint64_t used;
    uint64_t limit;
    /* If set, it is called when an allocation fails; true means that another try is worthwhile. */
    bool (*reclaim)(void *opaque);
    void *reclaim_opaque;
};

/* Returns NULL when there is no memory, or when the limit would be passed. size is not 0. */
void *vlz_memory_allocate(struct memory *m, size_t size);

/* size is the one that was asked for. Accepts NULL. */
void vlz_memory_release(struct memory *m, void *bytes, size_t size);

/* A window moves as it grows, so a contract cannot name it by its address. It names all the blocks
 * that are ever allocated for a codec instead, of which nothing else is known. */
/*@ axiomatic CodecBlocks {
      predicate codec_block(char *base);
    }

    predicate codec_owned(struct codec *c) =
      \object_pointer(c->window.bytes) && \object_pointer(c->lzma.probs) &&
      (c->window.capacity > 0 ==> codec_block(\base_addr(c->window.bytes))) &&
      (c->lzma.probs_count > 0 ==> codec_block(\base_addr(c->lzma.probs)));

    // It can decode without asking for probabilities.
    predicate codec_supplied(struct codec *c) =
      c->window.capacity > 0 && c->probs_wanted <= c->lzma.probs_count;
*/

// clang-format off
#define CODEC_BLOCKS                                                                               \
    { *byte | uint8_t *byte; codec_block(\base_addr(byte)) },                                      \
    { *prob | uint16_t *prob; codec_block(\base_addr(prob)) }
// clang-format on

/* Moves the first kept bytes of a window, which may be NULL, to a larger block. Returns NULL, and
 * leaves the old one, on failure. */
/*@ requires larger: kept <= size < new_size;
    terminates \true;
    assigns m->used;
    ensures allocated: \result != \null ==>
      \valid(\result + (0 .. new_size - 1)) && codec_block(\base_addr(\result));
*/
uint8_t *vlz_memory_extend_window(struct memory *m, uint8_t *bytes, size_t size, size_t new_size,
                                  size_t kept);

/*@ terminates \true;
    assigns m->used;
*/
void vlz_memory_release_window(struct memory *m, uint8_t *bytes, size_t size);

/*@ requires in_range: 1 <= count <= PROBS_MAX;
    terminates \true;
    assigns m->used;
    ensures allocated: \result != \null ==>
      \valid(\result + (0 .. count - 1)) && codec_block(\base_addr(\result));
*/
uint16_t *vlz_memory_allocate_probs(struct memory *m, size_t count);

/*@ terminates \true;
    assigns m->used;
*/
void vlz_memory_release_probs(struct memory *m, uint16_t *probs, size_t count);

/* What the limit still allows. */
/*@ requires exists: \valid(m);
    terminates \true;
    assigns \nothing;
*/
uint64_t vlz_memory_spare(const struct memory *m);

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
