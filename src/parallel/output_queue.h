/* The jobs in the order of their output, the workers that they get, and their memory. */
#ifndef VLZ_PARALLEL_OUTPUT_QUEUE_H
#define VLZ_PARALLEL_OUTPUT_QUEUE_H

#include "decoder/driver.h"
#include "parallel/pool.h"

#define WORKERS_MAX 256

/* Among worthwhile jobs, this many others in a row are made too, to keep the queue full. */
#define POOR_JOBS_MAX 8

struct thread_allowance {
    unsigned threads; /* The most workers. */
    uint64_t budget;  /* For the decoder, its buffers and the jobs together. */
};

struct output_queue {
    vlz_decoder *decoder;
    struct pool pool;
    unsigned forks; /* vlz_os_forks, when the pool was made. */
    struct thread_allowance allowed;

    struct job *head;
    struct job *tail;
    unsigned count;
    int64_t debt;            /* The sum of vlz_job_debt. */
    struct pool_report seen; /* At the last refresh, with the jobs pushed since. */
    struct job *spare;       /* Memory to be used again, which is far cheaper than fresh. */
};

/* Data of fewer bytes than this is not worth handing to another thread. */
static inline uint64_t queue_least_work(const vlz_decoder *d)
{
    return vlz_decoder_options(d)->thread_threshold / 32;
}

/* A file can be smaller, since the calling thread would otherwise decode one after another. */
static inline bool queue_is_worth_a_file(const vlz_decoder *d, uint64_t size)
{
    return size > queue_least_work(d) / 4 || queue_least_work(d) == 0;
}

/* What the options and the machine allow. One thread means the caller's alone. */
struct thread_allowance vlz_thread_allowance(vlz_decoder *d);

bool vlz_queue_init(struct output_queue *q, vlz_decoder *d, struct thread_allowance allowed);
void vlz_queue_destroy(struct output_queue *q);

/* Whether the budget has room for that many more bytes, after freeing spare jobs if need be. */
bool vlz_queue_affords(struct output_queue *q, uint64_t more);

/* Updates seen, whose progress is the head's. */
void vlz_queue_refresh(struct output_queue *q);

/* Whether one more job of that size would soon have a worker, and would not pile up behind a slow
 * reader. The calling thread takes a core while it decodes. The last job may come early, so that
 * the pool can balance it. */
bool vlz_queue_has_room(const struct output_queue *q, uint64_t size, bool is_caller_decoding,
                        bool is_last);

/* Repetitive data would fill much memory to save little time. A costly batch is never worth a job,
 * and another must wait while the jobs in hand have used up the credit. */
bool vlz_queue_is_costly(const struct output_queue *q, const struct batch *batch);
bool vlz_queue_has_credit(const struct output_queue *q, const struct batch *batch);

/* A job of at least that size, with a worker for it; or NULL. Push it, or give it back. */
struct job *vlz_queue_take(struct output_queue *q, uint64_t size, bool is_brief);
void vlz_queue_push(struct output_queue *q, struct job *job);
void vlz_queue_give_back(struct output_queue *q, struct job *job);

/* In the child of a fork, the workers are gone and their jobs half done. This starts each job over,
 * for the calling thread to run. It does nothing in the process that made the queue. */
void vlz_queue_survive_fork(struct output_queue *q);

/* Stops and removes the jobs before that one, which may be NULL. */
void vlz_queue_drop_until(struct output_queue *q, const struct job *end);

#endif
