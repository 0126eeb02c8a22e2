/* The engine for .xz input that a caller pushes, and that cannot be read again.
 *
 * The serial decoder reads all the framing. Where a block's header gives both its sizes, the rest of
 * the block is copied straight into a job, and the decoder goes on after it. Such a boundary is no
 * guess, so the job's verdict stands. The serial decoder's own output and verdict wait until no job
 * is left, and so does the index: no byte is held twice, and none is taken from past the stream. */
#ifndef VLZ_PARALLEL_PUSHED_H
#define VLZ_PARALLEL_PUSHED_H

#include "parallel/output_queue.h"

/* To start, set the first four members and clear the rest. It must then stay where it is. */
struct pushed_engine {
    vlz_decoder *decoder; /* Entered at the start of an input. */
    /* The caller's word alone. To ask the machine is to open files, which a sandbox may punish. */
    struct thread_allowance allowed;
    uint64_t timeout; /* A call that has moved a byte returns after so many nanoseconds; or 0. */
    bool fails_fast;  /* Damage is reported once it is seen, and not after the output before it. */

    bool has_queue; /* From the first block that is worth a job, until a verdict. */
    struct output_queue queue;
    uint64_t total; /* Handed out. */
    bool was_full;  /* The last call filled its output. */

    struct job *filling; /* Not in the queue yet. Its batch's size is what it has. */
    size_t lacking;

    /* For the start of a job. Each is too large for the stack of a caller that has little. */
    union {
        struct batch batch;
        struct container container;
    } scratch;
};

/* As vlz_decode, but it does not wait for the workers if it could use more input, unless it was
 * given the last, or none after a call that left room. */
vlz_status vlz_pushed_decode(struct pushed_engine *e, vlz_input *in, vlz_output *out, bool last);

/* How much of the input is known to be decoded. */
uint64_t vlz_pushed_progress(const struct pushed_engine *e);

void vlz_pushed_close(struct pushed_engine *e);

#endif
