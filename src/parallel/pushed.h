/* The engine for input that a caller pushes, and that cannot be read again.
 *
 * The serial decoder reads all the framing. Where a block's header gives both its sizes, the rest of
 * the block is copied straight into a job, and the decoder goes on after it. Such a boundary is no
 * guess, so the job's verdict stands. The serial decoder's own output and verdict wait until no job
 * is left, and so does the index: no byte is held twice, and none is taken from past the stream.
 *
 * For a caller that did not ask for threads, it also splits .lz, and .xz blocks without sizes. Their
 * ends are sought in held input, and are guesses: such a job can only confirm, and after one that
 * fails the serial decoder reads the held bytes. */
#ifndef VLZ_PARALLEL_PUSHED_H
#define VLZ_PARALLEL_PUSHED_H

#include "parallel/held_input.h"

/* To start, set the first five members and clear the rest. It must then stay where it is. */
struct pushed_engine {
    vlz_decoder *decoder; /* Entered at the start of an input. */
    struct thread_allowance allowed;
    /* The caller knows of no threads. So an input of one block gets none, and the decoder's options and
     * the machine lower the allowance. Otherwise the machine is not asked, since that opens files. */
    bool is_unasked;
    uint64_t timeout; /* A call that has moved a byte returns after so many nanoseconds; or 0. */
    bool fails_fast;  /* Damage is reported once it is seen, and not after the output before it. */

    bool has_queue; /* From the first block that is worth a job, until a verdict. */
    struct output_queue queue;
    uint64_t total;  /* Handed out. */
    bool has_asked;  /* The machine. */
    bool needs_room; /* The last call has left output waiting. */
    bool was_full;   /* The last call filled its output. */

    struct job *filling; /* Not in the queue yet. Its batch's size is what it has. */
    size_t lacking;

    struct held_input *held; /* Or NULL. While there is any, all jobs come from it. */
    uint64_t repeat;         /* What a failed one of those has handed out. */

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

/* Lowers the memory for jobs that are yet to start. */
void vlz_pushed_limit(struct pushed_engine *e, uint64_t budget);

void vlz_pushed_close(struct pushed_engine *e);

#endif
