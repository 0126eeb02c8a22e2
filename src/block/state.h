/* The state of a block, and its invariant. */
#ifndef VLZ_BLOCK_STATE_H
#define VLZ_BLOCK_STATE_H

#include "block/payload.h"
#include "core/codec.h"
#include "digest/digest.h"
#include "filter/filters.h"

/* The most that is decoded at once, so that the digest and the write find it in the cache. */
#define BLOCK_RUN_MAX 262144U

struct span {
    size_t at;
    size_t size;
};

struct block {
    uint64_t offset;          /* Of the payload, in the input. */
    uint64_t compressed_size; /* As stated, or VLZ_UNKNOWN. */
    uint64_t decoded_size;
    bool is_filtered;

    uint64_t compressed; /* So far. */
    uint64_t decoded;
    struct span run;      /* In the window: decoded, and yet to be filtered and digested. */
    struct span ready;    /* Yet to be taken: in the filters' bytes, or with none in the window. */
    struct fault verdict; /* VLZ_OK until the codec stops. */
    bool is_finished;     /* After VLZ_END: the check is computed, and the sizes are compared. */

    struct codec codec;
    struct digest digest;
    struct filters filters;
};

/*@ predicate block_ok(struct block *b) =
      \valid(b) && codec_ok(&b->codec) && filters_ok(&b->filters) &&
      b->compressed <= b->compressed_size && b->decoded <= b->decoded_size &&
      (b->run.size > 0 ==> b->run.at + b->run.size <= b->codec.window.pos) &&
      (b->ready.size > 0 ==> b->ready.at + b->ready.size <=
        (b->is_filtered != 0 ? b->filters.ready : b->codec.window.pos));

    predicate is_drained(struct block *b) = b->run.size == 0 && b->ready.size == 0;

    predicate has_stopped(struct block *b) =
      b->verdict.status != VLZ_OK && (b->verdict.status != VLZ_END || b->is_finished != 0);

    predicate lacks_memory(struct codec *c) =
      codec_lacks(c, CODEC_NEEDS_PROBS) || codec_lacks(c, CODEC_NEEDS_WINDOW);

    predicate has_own_window(struct block *b) = \base_addr(b->codec.window.bytes) != \base_addr(b);

    predicate has_no_memory(struct codec *c) =
      c->window.capacity == 0 && c->window.bytes == \null &&
      c->lzma.probs_count == 0 && c->lzma.probs == \null;

    predicate same_memory{A, B}(struct codec *c) =
      \at(c->window.bytes, B) == \at(c->window.bytes, A) && \at(c->lzma.probs, B) == \at(c->lzma.probs, A) &&
      \at(c->window.capacity, B) == \at(c->window.capacity, A) &&
      \at(c->lzma.probs_count, B) == \at(c->lzma.probs_count, A);

    predicate same_needs{A, B}(struct block *b) =
      same_memory{A, B}(\at(&b->codec, A)) && \at(b->offset, B) == \at(b->offset, A) &&
      \at(b->codec.window.reach, B) == \at(b->codec.window.reach, A) &&
      \at(b->codec.probs_wanted, B) == \at(b->codec.probs_wanted, A);
*/

/* Why steps come to an end: each that moves makes this less. A macro, since a variant may call no
 * function that reads memory. */
#define BLOCK_WORK(b)                                                                              \
    (3 * UINT64_MAX - 2 * (b)->decoded + (b)->run.size - (b)->compressed +                         \
     ((b)->verdict.status == VLZ_OK ? 1 : 0) + ((b)->is_finished == 0 ? 1 : 0))

/* What a step assigns. A list of members would be more exact, and far slower to prove with. */
// clang-format off
#define BLOCK_FOOTPRINT(b)                                                                         \
    *(b), (b)->codec.window.bytes[0 .. (b)->codec.window.capacity + WINDOW_SLACK - 1],             \
        (b)->codec.lzma.probs[0 .. (b)->codec.lzma.probs_count - 1]
// clang-format on

#endif
