/* The worker threads, and all that they share with the calling thread. A worker takes the job that
 * has waited longest. All these functions are for the calling thread. */
#ifndef VLZ_PARALLEL_POOL_H
#define VLZ_PARALLEL_POOL_H

#include <pthread.h>

#include "os/thread.h"
#include "parallel/job.h"

struct pool {
    pthread_mutex_t lock;
    pthread_cond_t work; /* For the workers. */
    pthread_cond_t news; /* For the calling thread. */

    struct os_thread *threads;

    /* Under the lock. Only the calling thread changes workers, and so may read that freely. */
    unsigned workers;
    unsigned running;
    uint64_t input_left; /* Of all the jobs. */
    struct job *waiting;
    struct job **waiting_end;
    const struct job *watched;
    const struct job *failed; /* One that has ended unconfirmed, or NULL. */
    unsigned unfinished;
    bool has_news;
    bool is_stopping;
};

bool vlz_pool_init(struct pool *pool);

/* Ends the workers, which must have no job. The pool can start others. */
void vlz_pool_stop(struct pool *pool);

void vlz_pool_destroy(struct pool *pool);

/* For the child of a fork: makes it a pool with no job and no worker. */
void vlz_pool_abandon(struct pool *pool);

/* Returns false if the system refuses. */
bool vlz_pool_add_worker(struct pool *pool);

void vlz_pool_submit(struct pool *pool, struct job *job);

struct pool_report {
    struct job_progress progress; /* Of the watched job. */
    unsigned unfinished;
    const struct job *failed;
};

/* Watches that job, which may be NULL, from now on. */
struct pool_report vlz_pool_watch(struct pool *pool, const struct job *job);

/* Waits until the watched job has progressed, or any has finished, since the last watch. */
void vlz_pool_wait(struct pool *pool);

/* Stops the oldest jobs, from first up to but not including end, and waits until no worker has one. */
void vlz_pool_cancel(struct pool *pool, struct job *first, const struct job *end);

#endif
