#include "parallel/output_queue.h"

#include "os/limits.h"
#include "os/minmax.h"

enum {
    /* Smaller jobs are queued deeper, so that no worker runs dry while the calling thread wakes. */
    SMALL_JOB_SIZE = 4 << 20,

    /* The memory that a job may take beyond what its input justifies, and how many jobs may do so.
     * That keeps threads for repetitive data in blocks of the usual 24 MiB. */
    JOB_DEBT_MIN = 256 << 10,
    JOB_DEBT_MAX = 32 << 20,
    JOB_DEBT_PER_THRESHOLD = 64,
    DEBTORS_MAX = 4,
};

static struct memory *memory_of(const struct output_queue *q)
{
    return &vlz_decoder_driver(q->decoder)->memory;
}

static void release_spare(struct output_queue *q)
{
    struct job *job = q->spare;
    q->spare = job->next;
    vlz_memory_release(memory_of(q), job, job->size);
}

bool vlz_queue_affords(struct output_queue *q, uint64_t more)
{
    const uint64_t taken = vlz_decoder_memory(q->decoder)->used + smaller(more, UINT64_MAX / 2);
    while (taken + memory_of(q)->used > q->allowed.budget) {
        if (q->spare == NULL)
            return false;
        release_spare(q);
    }
    return true;
}

struct thread_allowance vlz_thread_allowance(vlz_decoder *d)
{
    const struct decoder_options *options = vlz_decoder_options(d);
    const uint64_t threads = options->threads != 0 ? options->threads : vlz_usable_cores();
    const uint64_t usable = threads > 1 ? vlz_usable_memory() : 0;
    const uint64_t asked =
        options->thread_memory != VLZ_UNKNOWN ? options->thread_memory : usable / 4;
    return (struct thread_allowance){
        .threads = (unsigned)smaller(threads, WORKERS_MAX),
        .budget = smaller(smaller(asked, usable / 2), vlz_decoder_memory(d)->limit),
    };
}

bool vlz_queue_init(struct output_queue *q, vlz_decoder *d, struct thread_allowance allowed)
{
    *q = (struct output_queue){.decoder = d, .forks = vlz_os_forks(), .allowed = allowed};
    return vlz_pool_init(&q->pool);
}

void vlz_queue_survive_fork(struct output_queue *q)
{
    if (q->forks == vlz_os_forks())
        return;
    q->forks = vlz_os_forks();
    q->allowed.threads = 0;
    vlz_pool_abandon(&q->pool);
    for (struct job *job = q->head; job != NULL; job = job->next) {
        vlz_job_restart(job, q->decoder);
        vlz_pool_submit(&q->pool, job);
    }
    vlz_queue_refresh(q);
}

void vlz_queue_destroy(struct output_queue *q)
{
    vlz_queue_drop_until(q, NULL);
    vlz_pool_destroy(&q->pool);
    while (q->spare != NULL)
        release_spare(q);
}

void vlz_queue_refresh(struct output_queue *q)
{
    q->seen = vlz_pool_watch(&q->pool, q->head);
}

/* While the head waits to be written, more workers would only make more output wait. */
static unsigned useful_workers(const struct output_queue *q)
{
    return q->seen.progress.is_finished ? q->pool.workers : q->allowed.threads;
}

/* Some jobs may be finished and waiting, so that one slow block does not hold up the others. */
bool vlz_queue_has_room(const struct output_queue *q, uint64_t size, bool is_caller_decoding,
                        bool is_last)
{
    const unsigned workers = useful_workers(q);
    if (size <= SMALL_JOB_SIZE)
        return q->seen.unfinished < 2 * workers && q->count < 4 * workers;
    const uint64_t cores = smaller(workers, excess(q->allowed.threads, is_caller_decoding ? 1 : 0));
    const unsigned early = is_last ? 1 : 0;
    return q->seen.unfinished < cores + early && q->count < workers + (workers + 1) / 2 + early;
}

/* It shrinks with the threshold, so that a small input can meet it too. */
static int64_t job_debt_limit(const struct output_queue *q)
{
    const uint64_t threshold = vlz_decoder_options(q->decoder)->thread_threshold;
    const uint64_t unit = smaller(threshold, JOB_DEBT_MAX / JOB_DEBT_PER_THRESHOLD);
    return (int64_t)larger(JOB_DEBT_PER_THRESHOLD * unit, JOB_DEBT_MIN);
}

bool vlz_queue_is_costly(const struct output_queue *q, const struct batch *batch)
{
    return vlz_job_debt(batch) > job_debt_limit(q);
}

bool vlz_queue_has_credit(const struct output_queue *q, const struct batch *batch)
{
    const int64_t debt = vlz_job_debt(batch);
    return debt <= 0 || q->debt + debt <= DEBTORS_MAX * job_debt_limit(q);
}

static bool has_worker(struct output_queue *q, bool is_brief)
{
    const unsigned workers = q->pool.workers;
    const unsigned helpers = is_brief && workers > 0 ? 1 : 0;
    if (workers <= q->seen.unfinished && workers + helpers < useful_workers(q) &&
        !vlz_pool_add_worker(&q->pool))
        q->allowed.threads = workers;
    return q->pool.workers > 0;
}

/* One of eight sizes an octave, so that the memory serves the next job too. */
static uint64_t round_up(uint64_t size)
{
    uint64_t step = 1024;
    while (step * 16 <= size)
        step *= 2;
    return (size + step - 1) / step * step;
}

/* The system can extend a mapping, whose pages then need no clearing again. */
static struct job *allocate(struct output_queue *q, struct job *old, uint64_t size)
{
    struct memory *memory = memory_of(q);
    if (old != NULL && memory->allocator.allocate != NULL) {
        vlz_memory_release(memory, old, old->size);
        old = NULL;
    }
    const size_t old_size = old != NULL ? old->size : 0;
    struct job *job = NULL;
    if (vlz_queue_affords(q, size - old_size)) {
        job = (void *)vlz_memory_extend(memory, (uint8_t *)old, old_size, (size_t)size, 0);
        if (job == NULL)
            q->allowed.budget = vlz_decoder_memory(q->decoder)->used + memory->used;
    }
    if (job != NULL)
        job->size = (size_t)size;
    else if (old != NULL)
        vlz_queue_give_back(q, old);
    return job;
}

struct job *vlz_queue_take(struct output_queue *q, uint64_t size, bool is_brief)
{
    if (size > q->allowed.budget || !vlz_queue_affords(q, 0))
        return NULL;
    struct job *job = q->spare;
    if (job != NULL)
        q->spare = job->next;
    if (job == NULL || job->size < size)
        job = allocate(q, job, round_up(size));
    if (job == NULL || has_worker(q, is_brief))
        return job;
    vlz_queue_give_back(q, job);
    return NULL;
}

void vlz_queue_push(struct output_queue *q, struct job *job)
{
    *(q->head != NULL ? &q->tail->next : &q->head) = job;
    q->tail = job;
    q->count++;
    q->debt += vlz_job_debt(&job->batch);
    q->seen.unfinished++;
    vlz_pool_submit(&q->pool, job);
}

void vlz_queue_give_back(struct output_queue *q, struct job *job)
{
    vlz_job_clear(job);
    job->next = q->spare;
    q->spare = job;
}

void vlz_queue_drop_until(struct output_queue *q, const struct job *end)
{
    vlz_pool_cancel(&q->pool, q->head, end);
    while (q->head != end) {
        struct job *job = q->head;
        q->head = job->next;
        q->count--;
        q->debt -= vlz_job_debt(&job->batch);
        vlz_queue_give_back(q, job);
    }
    vlz_queue_refresh(q);
}
