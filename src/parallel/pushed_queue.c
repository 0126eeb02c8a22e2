#include "parallel/pushed_queue.h"

#include "os/minmax.h"

void vlz_pushed_close_queue(struct pushed_engine *e)
{
    if (!e->has_queue)
        return;
    vlz_queue_survive_fork(&e->queue);
    if (e->filling != NULL)
        vlz_queue_give_back(&e->queue, e->filling);
    vlz_queue_destroy(&e->queue);
    vlz_decoder_driver(e->decoder)->make_room = NULL;
    vlz_decoder_driver(e->decoder)->holder = NULL;
    e->filling = NULL;
    e->has_queue = false;
}

void vlz_pushed_limit(struct pushed_engine *e, uint64_t limit)
{
    e->limit = limit;
    e->queue.allowed.budget = smaller(e->allowed.budget, limit);
}

/* The serial decoder allocates only when no job is left, so all that the threads hold can go. */
static void make_room(void *opaque, uint64_t wanted)
{
    struct pushed_engine *e = opaque;
    if (!vlz_queue_affords(&e->queue, wanted))
        vlz_pool_stop(&e->queue.pool);
}

bool vlz_pushed_open_queue(struct pushed_engine *e)
{
    if (e->is_unasked && !e->has_asked) {
        const struct thread_allowance of_machine = vlz_thread_allowance(e->decoder);
        e->allowed.threads = of_machine.threads;
        e->allowed.budget = smaller(e->allowed.budget, of_machine.budget);
        e->has_asked = true;
    }
    if (!e->has_queue && e->allowed.threads > 1 &&
        vlz_queue_init(&e->queue, e->decoder, e->allowed)) {
        e->has_queue = true;
        vlz_pushed_limit(e, e->limit);
        vlz_decoder_driver(e->decoder)->make_room = make_room;
        vlz_decoder_driver(e->decoder)->holder = e;
    }
    return e->has_queue;
}

/* Too small for a thread, or only to be copied. */
static bool is_poor(const struct pushed_engine *e, uint64_t compressed_size, uint64_t size)
{
    const bool is_stored =
        vlz_decoder_options(e->decoder)->thread_threshold > 0 && size <= compressed_size;
    return is_stored || size < queue_least_work(e->decoder);
}

bool vlz_pushed_is_worth_a_job(const struct pushed_engine *e, uint64_t compressed_size,
                               uint64_t size)
{
    const uint64_t threshold = vlz_decoder_options(e->decoder)->thread_threshold;
    if (e->allowed.threads < 2 || compressed_size > BATCH_SIZE_MAX || size > BATCH_DECODED_MAX)
        return false;
    if (is_poor(e, compressed_size, size))
        return e->queue.head != NULL && e->poor_jobs < POOR_JOBS_MAX;
    return e->queue.head != NULL || e->total + size >= threshold;
}

/* Jobs beyond one a worker keep the cores busy while a finished one is written. They may take only
 * about what a worker of liblzma's needs beside its block. */
static bool has_room(const struct output_queue *q, uint64_t size, const struct batch *batch)
{
    const uint64_t used = vlz_decoder_driver(q->decoder)->memory.used;
    const bool is_affordable = q->count < q->allowed.threads || q->spare != NULL ||
                               used + size <= q->allowed.threads * (size + 2 * batch->window);
    return is_affordable && !vlz_queue_is_costly(q, batch) && vlz_queue_has_credit(q, batch) &&
           vlz_queue_has_room(q, size, false, false);
}

struct job *vlz_pushed_take_job(struct pushed_engine *e, const struct batch *batch)
{
    struct output_queue *q = &e->queue;
    const uint64_t size = vlz_job_size(batch);
    struct job *job = has_room(q, size, batch) ? vlz_queue_take(q, size, false) : NULL;
    if (job != NULL)
        e->poor_jobs =
            is_poor(e, batch->compressed_size, batch->decoded_size) ? e->poor_jobs + 1 : 0;
    if (job == NULL || vlz_job_prepare(job, batch, e->decoder))
        return job;
    vlz_queue_give_back(q, job);
    return NULL;
}
