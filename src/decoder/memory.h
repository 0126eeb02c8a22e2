/* All the library's memory: counted, and held to a limit. The proof trusts these functions. */
#ifndef VLZ_DECODER_MEMORY_H
#define VLZ_DECODER_MEMORY_H

#include "core/codec.h"
#include "vlz/types.h"

struct memory {
    vlz_allocator allocator; /* With no allocate function: the system's. */
    uint64_t used;
    uint64_t limit;
    /* If set, it is told of each allocation beforehand, so that it can free memory of its own. After
     * a failure it gets VLZ_UNLIMITED, and frees all. */
    void (*make_room)(void *opaque, uint64_t wanted);
    void *make_room_opaque;
};

/* Returns NULL when there is no memory, or when the limit would be passed. size is not 0. */
void *vlz_memory_allocate(struct memory *m, size_t size);

/* size is the one that was asked for. Accepts NULL. */
void vlz_memory_release(struct memory *m, void *bytes, size_t size);

/* Has make_room free all that it holds. Returns false if there is no such function. */
bool vlz_memory_reclaim(struct memory *m);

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
static inline uint64_t vlz_memory_spare(const struct memory *m)
{
    REQUIRES(exists, m != NULL, 0);
    return m->used < m->limit ? m->limit - m->used : 0;
}

#endif
