/* Hands out the decoded bytes of one source, in order: from the serial decoder, or from a job.
 *
 * The serial decoder is the one judge of the input. A job can only confirm: its output counts once
 * the decoder has arrived at its start in the very state that it started from, and the decoder
 * then goes on from the job's end. If the job fails instead, the decoder goes over that input
 * itself, past what was already handed out, and finds the verdict. */
#ifndef VLZ_PARALLEL_ENGINE_H
#define VLZ_PARALLEL_ENGINE_H

#include "parallel/write_behind.h"

/* How much of the source to decode. */
struct engine_bounds {
    /* The block or member that takes the output to this total is the last. Or VLZ_UNLIMITED. */
    uint64_t decoded_end;
    /* The source's size is a place between blocks or members, and not the end of the input. */
    bool is_part;
};

struct engine {
    vlz_decoder *decoder;
    struct decoder_driver *driver;
    struct engine_bounds bounds;
    bool discards;
    struct source_buffer input;
    uint64_t offset; /* Of the serial decoder, or of the job that it follows. */
    uint64_t first_offset;
    uint64_t total; /* Handed out. */

    bool may_engage; /* Threads have yet to be considered. */
    bool is_engaged;
    bool is_following; /* The output comes from the queue's head. */
    struct write_timer timer;

    /* After a failed job: what the serial decoder has to repeat, and the CRC64 of both versions.
     * Discarded bytes need none: the verdict is on the second version alone. */
    uint64_t repeat;
    struct digest handed_out;
    struct digest repeated;
};

/* Goes on from where the decoder is. Returns false if there is no memory. Close it either way.
 * If the caller discards the output, a view that it gets may have a size and no bytes. */
bool vlz_engine_open(struct engine *e, vlz_decoder *d, const vlz_source *source,
                     struct engine_bounds bounds, bool discards);

/* Returns VLZ_OK with the next bytes, which stay until the next call; or the verdict, with none.
 * The end of a part is VLZ_END, though the decoder has no verdict then. It blocks in a read only
 * once all that can be decoded has been handed out. */
vlz_status vlz_engine_next(struct engine *e, vlz_view *view);

void vlz_engine_close(struct engine *e);

#endif
