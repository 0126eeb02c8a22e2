#include "parallel/pool.h"

bool vlz_pool_init(struct pool *pool)
{
    *pool = (struct pool){.waiting_end = &pool->waiting};
    if (pthread_mutex_init(&pool->lock, NULL) != 0)
        return false;
    if (pthread_cond_init(&pool->work, NULL) == 0) {
        if (pthread_cond_init(&pool->news, NULL) == 0)
            return true;
        pthread_cond_destroy(&pool->work);
    }
    pthread_mutex_destroy(&pool->lock);
    return false;
}

void vlz_pool_stop(struct pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    pool->is_stopping = true;
    pthread_cond_broadcast(&pool->work);
    pthread_mutex_unlock(&pool->lock);

    vlz_os_thread_join_all(pool->threads);
    pool->threads = NULL;
    pool->workers = 0;
    pool->is_stopping = false;
}

void vlz_pool_destroy(struct pool *pool)
{
    vlz_pool_stop(pool);
    pthread_cond_destroy(&pool->news);
    pthread_cond_destroy(&pool->work);
    pthread_mutex_destroy(&pool->lock);
}

void vlz_pool_abandon(struct pool *pool)
{
    vlz_os_thread_forget_all(pool->threads);
    *pool = (struct pool){.lock = PTHREAD_MUTEX_INITIALIZER,
                          .work = PTHREAD_COND_INITIALIZER,
                          .news = PTHREAD_COND_INITIALIZER,
                          .waiting_end = &pool->waiting};
}

static struct job *take_waiting(struct pool *pool)
{
    struct job *job = pool->waiting;
    pool->waiting = job->next_waiting;
    if (pool->waiting == NULL)
        pool->waiting_end = &pool->waiting;
    return job;
}

static uint64_t input_left(const struct job *job)
{
    return job->progress.is_finished ? 0 : job->batch.size - job->progress.consumed;
}

/* A job with a whole worker's share of what is left decides when all is done. */
static bool is_critical(const struct pool *pool, const struct job *job)
{
    return input_left(job) * pool->running >= pool->input_left;
}

/* Lets a critical job go first, which keeps every core busy to the last. */
static struct job *give_way(struct pool *pool, struct job *job)
{
    struct job *first = pool->waiting;
    if (first == NULL || pool->running < pool->workers || is_critical(pool, job) ||
        !is_critical(pool, first))
        return job;
    job->next_waiting = first->next_waiting;
    pool->waiting = job;
    if (pool->waiting_end == &first->next_waiting)
        pool->waiting_end = &job->next_waiting;
    return first;
}

/* Entered and left with the lock held. Once is_finished shows, the job may be gone. */
static void run(struct pool *pool, struct job *job, bool is_worker)
{
    pool->running++;
    for (bool is_finished = false; !is_finished;) {
        job = is_worker ? give_way(pool, job) : job;
        struct job_progress progress = job->progress;
        if (!job->is_cancelled) {
            pthread_mutex_unlock(&pool->lock);
            vlz_job_run(job, &progress);
            pthread_mutex_lock(&pool->lock);
        }
        is_finished = progress.is_finished |= job->is_cancelled;
        pool->input_left -= input_left(job);
        job->progress = progress;
        pool->input_left += input_left(job);
        pool->unfinished -= is_finished ? 1 : 0;
        if (is_finished && !progress.is_confirmed && pool->failed == NULL)
            pool->failed = job;
        if (is_finished || job == pool->watched) {
            pool->has_news = true;
            pthread_cond_signal(&pool->news);
        }
    }
    pool->running--;
}

static void *work(void *opaque)
{
    struct pool *pool = opaque;
    pthread_mutex_lock(&pool->lock);
    while (!pool->is_stopping) {
        if (pool->waiting != NULL)
            run(pool, take_waiting(pool), true);
        else
            pthread_cond_wait(&pool->work, &pool->lock);
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

bool vlz_pool_add_worker(struct pool *pool)
{
    struct os_thread *threads = vlz_os_thread_start(pool->threads, work, pool);
    if (threads == NULL)
        return false;
    pool->threads = threads;
    pthread_mutex_lock(&pool->lock);
    pool->workers++;
    pthread_mutex_unlock(&pool->lock);
    return true;
}

void vlz_pool_submit(struct pool *pool, struct job *job)
{
    pthread_mutex_lock(&pool->lock);
    *pool->waiting_end = job;
    pool->waiting_end = &job->next_waiting;
    pool->unfinished++;
    pool->input_left += input_left(job);
    pthread_mutex_unlock(&pool->lock);
    pthread_cond_signal(&pool->work);
}

struct pool_report vlz_pool_watch(struct pool *pool, const struct job *job)
{
    pthread_mutex_lock(&pool->lock);
    struct pool_report report = {.unfinished = pool->unfinished, .failed = pool->failed};
    if (job != NULL)
        report.progress = job->progress;
    pool->watched = job;
    pool->has_news = false;
    pthread_mutex_unlock(&pool->lock);
    return report;
}

static void run_or_sleep(struct pool *pool)
{
    const struct job *job = pool->waiting;
    if (job != NULL && (pool->workers == 0 || job->batch.is_brief))
        run(pool, take_waiting(pool), false);
    else
        pthread_cond_wait(&pool->news, &pool->lock);
}

void vlz_pool_wait(struct pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    while (!pool->has_news)
        run_or_sleep(pool);
    pthread_mutex_unlock(&pool->lock);
}

void vlz_pool_cancel(struct pool *pool, struct job *first, const struct job *end)
{
    pthread_mutex_lock(&pool->lock);
    for (struct job *job = first; job != end; job = job->next)
        job->is_cancelled = true;
    for (const struct job *job = first; job != end; job = job->next) {
        while (!job->progress.is_finished)
            run_or_sleep(pool);
    }
    if (pool->failed != NULL && pool->failed->is_cancelled)
        pool->failed = NULL;
    pool->watched = NULL;
    pthread_mutex_unlock(&pool->lock);
}
