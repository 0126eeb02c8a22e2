/* The state of the engine for pushed input, and when it gets threads and memory for a job. */
#ifndef VLZ_PARALLEL_PUSHED_QUEUE_H
#define VLZ_PARALLEL_PUSHED_QUEUE_H

#include "parallel/held_input.h"

/* To start, set the first six members and clear the rest. It must then stay where it is. */
struct pushed_engine {
    vlz_decoder *decoder; /* Entered at the start of an input. */
    struct thread_allowance allowed;
    uint64_t limit; /* The caller's on all memory, which may change. */
    /* The caller knows of no threads. So an input of one block gets none, and the decoder's options and
     * the machine lower the allowance. Otherwise the machine is not asked, since that opens files. */
    bool is_unasked;
    uint64_t timeout; /* A call that has moved a byte returns after so many nanoseconds; or 0. */
    bool fails_fast;  /* Damage is reported once it is seen, and not after the output before it. */

    bool has_queue; /* From the first block that is worth a job, until a verdict. */
    struct output_queue queue;
    unsigned poor_jobs; /* Since the last that was worth its thread. */
    uint64_t total;     /* Handed out. */
    bool has_asked;     /* The machine. */
    bool needs_room;    /* The last call has left output waiting. */
    bool was_full;      /* The last call filled its output. */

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

/* Returns whether there is a queue. */
bool vlz_pushed_open_queue(struct pushed_engine *e);

/* Ends the workers, and drops their jobs. */
void vlz_pushed_close_queue(struct pushed_engine *e);

/* Changes the limit, for the jobs that are yet to start. */
void vlz_pushed_limit(struct pushed_engine *e, uint64_t limit);

/* Of a block or member with those sizes. */
bool vlz_pushed_is_worth_a_job(const struct pushed_engine *e, uint64_t compressed_size,
                               uint64_t size);

/* A job that is ready for its input; or NULL, if there is no room for it now. */
struct job *vlz_pushed_take_job(struct pushed_engine *e, const struct batch *batch);

#endif
