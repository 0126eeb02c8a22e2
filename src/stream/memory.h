/* All the library's memory: counted, held to a limit, and supplied to a codec as its data grows.
 * These functions are trusted, not proved. */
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

/* What the codec has allocated now. */
uint64_t vlz_memory_of_codec(const struct codec *c);

/* The most that a codec allocates for this payload. It depends on nothing else. */
/*@ terminates \true;
    assigns \nothing;
*/
uint64_t vlz_memory_for_codec(struct payload payload);

/* Starts the codec on the payload, with its probabilities and a first window. Memory that the codec
 * has is used again. Returns VLZ_OK, VLZ_ERROR_NO_MEMORY or VLZ_ERROR_MEMORY_LIMIT. */
vlz_status vlz_memory_start_codec(struct memory *m, struct codec *c, struct payload payload);

/* Answers CODEC_NEEDS_WINDOW with the next size; history is vlz_payload_history's. After a failure
 * the codec is as it was. */
vlz_status vlz_memory_grow_window(struct memory *m, struct codec *c, uint32_t history);

/* Leaves the codec as vlz_codec_init does. */
void vlz_memory_release_codec(struct memory *m, struct codec *c);

#endif
