#include "stream/threads/crew.h"

#include <signal.h>

enum {
    /* The codec needs a few hundred bytes. The default of 8 MiB would count against RLIMIT_AS. */
    STACK_SIZE = 256 << 10,
    /* Each waking of the calling thread takes a core from a worker, so it gets this much at once. */
    BATCH_PAGES = 16,
};

/* One call of the codec. */
struct slice {
    vlz_input input;
    size_t room;
};

/* A ring must keep what has not been delivered, and the codec scribbles past what it produces. */
static size_t room_of(const struct crew *crew, const struct job *job)
{
    uint64_t held = job->progress.produced - job->freed;
    uint64_t room = job->capacity - least(job->capacity, held + WINDOW_SLACK);

    room = least(room, job->task.decoded - job->progress.produced);
    return (size_t)least(room, least(crew->page_size * SLICE_PAGES, job->capacity / 4));
}

static bool can_run(const struct crew *crew, const struct job *job)
{
    return !job->running && !job->progress.stopped && !job->progress.starved &&
           job != crew->awaited && room_of(crew, job) > 0;
}

static uint64_t work_left(const struct job *job)
{
    if (job->progress.stopped || job->goal < job->progress.position)
        return 0;
    return job->goal - job->progress.position;
}

/* Near the end, a job with a whole worker's share of what is left decides when all is done. Running
 * it from then on, out of turn, keeps every core busy to the last. */
static void mark_urgent(struct crew *crew)
{
    uint64_t total = 0;

    for (const struct job *job = crew->jobs; job; job = job->next)
        total += work_left(job);
    for (struct job *job = crew->jobs; job; job = job->next)
        job->urgent |= work_left(job) * crew->size >= total;
}

static struct job *pick(struct crew *crew)
{
    struct job *earliest = NULL;

    if (crew->closing)
        mark_urgent(crew);
    for (struct job *job = crew->jobs; job; job = job->next) {
        if (!can_run(crew, job))
            continue;
        if (job->urgent || !crew->closing)
            return job;
        if (!earliest)
            earliest = job;
    }
    return earliest;
}

static void wake_worker(struct crew *crew)
{
    if (crew->idle > 0 && pick(crew))
        pthread_cond_signal(&crew->work);
}

static struct slice cut_slice(const struct crew *crew, struct job *job)
{
    struct slice slice = {{(const uint8_t *)"", 0, 0}, room_of(crew, job)};
    uint64_t position = job->progress.position;

    if (position < job->fed) {
        if (position == job->page->offset + crew->page_size)
            job->page = job->page->next;
        slice.input.bytes = job->page->bytes + (position - job->page->offset);
        slice.input.size =
            (size_t)(least(job->fed, job->page->offset + crew->page_size) - position);
    }
    return slice;
}

static void book(struct job *job, size_t consumed, struct codec_result result)
{
    struct progress *progress = &job->progress;

    progress->position += consumed;
    progress->produced += result.produced;
    progress->starved = consumed == 0 && result.produced == 0 && progress->position >= job->fed;
    progress->stopped = result.status != VLZ_OK || result.need != CODEC_NEEDS_NOTHING ||
                        progress->produced == job->task.decoded ||
                        (progress->starved && progress->position == job->task.end);
}

static bool is_news(const struct crew *crew, const struct job *job)
{
    const struct progress *progress = &job->progress;
    uint64_t batch = least(crew->page_size * BATCH_PAGES, job->capacity / 4);

    if (!can_run(crew, job))
        return true;
    if (job->may_be_fed && job->fed < progress->position + crew->page_size * (FEED_PAGES / 4))
        return true;
    return job == crew->jobs && progress->produced - job->freed >= batch;
}

/* Entered and left with the lock held. */
static void run_slice(struct crew *crew, struct job *job)
{
    struct slice slice = cut_slice(crew, job);

    job->running = true;
    wake_worker(crew);
    pthread_mutex_unlock(&crew->lock);
    struct codec_result result = vlz_codec_decode(&job->codec, &slice.input, slice.room);
    pthread_mutex_lock(&crew->lock);
    job->running = false;

    book(job, slice.input.pos, result);
    if (is_news(crew, job)) {
        crew->has_news = true;
        pthread_cond_signal(&crew->news);
    }
}

static void *work(void *opaque)
{
    struct crew *crew = opaque;

    pthread_mutex_lock(&crew->lock);
    while (!crew->dismissed) {
        struct job *job = pick(crew);

        if (job) {
            run_slice(crew, job);
        } else {
            crew->idle++;
            pthread_cond_wait(&crew->work, &crew->lock);
            crew->idle--;
        }
    }
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

bool vlz_crew_init(struct crew *crew)
{
    *crew = (struct crew){.jobs = NULL};
    if (pthread_mutex_init(&crew->lock, NULL) != 0)
        return false;
    if (pthread_cond_init(&crew->work, NULL) == 0) {
        if (pthread_cond_init(&crew->news, NULL) == 0)
            return true;
        pthread_cond_destroy(&crew->work);
    }
    pthread_mutex_destroy(&crew->lock);
    return false;
}

void vlz_crew_destroy(struct crew *crew)
{
    pthread_cond_destroy(&crew->news);
    pthread_cond_destroy(&crew->work);
    pthread_mutex_destroy(&crew->lock);
}

static bool start_thread(struct crew *crew, const pthread_attr_t *attributes)
{
    sigset_t all;
    sigset_t before;

    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool started = pthread_create(&crew->threads[crew->size], attributes, work, crew) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

bool vlz_crew_hire(struct crew *crew)
{
    pthread_attr_t attributes;

    if (crew->size == CREW_MAX || pthread_attr_init(&attributes) != 0)
        return false;
    (void)pthread_attr_setstacksize(&attributes, STACK_SIZE);
    bool started = start_thread(crew, &attributes);
    pthread_attr_destroy(&attributes);

    pthread_mutex_lock(&crew->lock);
    crew->size += started ? 1 : 0;
    pthread_mutex_unlock(&crew->lock);
    return started;
}

void vlz_crew_dismiss(struct crew *crew)
{
    pthread_mutex_lock(&crew->lock);
    crew->dismissed = true;
    pthread_cond_broadcast(&crew->work);
    pthread_mutex_unlock(&crew->lock);

    for (unsigned i = 0; i < crew->size; i++)
        pthread_join(crew->threads[i], NULL);
    crew->size = 0;
    crew->dismissed = false;
}

static void exchange_job(struct job *job)
{
    struct tape *tape = job->tape;
    uint64_t fed = least(tape->end, job->task.end);

    if (fed > job->fed) {
        if (!job->page)
            job->page = vlz_tape_find(tape, job->task.start);
        job->fed = fed;
        job->progress.starved = false;
    }
    job->may_be_fed = tape->state == TAPE_OPEN && fed < job->task.end;
    job->freed = job->delivered;
    job->goal = job->likely_end;
    job->seen = job->progress;
}

void vlz_crew_add(struct crew *crew, struct job *job, const struct codec *codec, bool first)
{
    struct job **link = &crew->jobs;

    job->codec = *codec;
    job->capacity = codec->window.capacity;
    job->origin = codec->window.pos;
    job->progress = (struct progress){.position = job->task.start};
    job->delivered = 0;
    job->page = NULL;
    job->fed = job->task.start;
    job->running = false;
    job->urgent = false;
    exchange_job(job);

    while (!first && *link)
        link = &(*link)->next;
    pthread_mutex_lock(&crew->lock);
    crew->page_size = job->tape->stock->page_size;
    job->next = *link;
    *link = job;
    wake_worker(crew);
    pthread_mutex_unlock(&crew->lock);
}

void vlz_crew_remove(struct crew *crew, struct job *job)
{
    struct job **link = &crew->jobs;

    while (*link != job)
        link = &(*link)->next;
    pthread_mutex_lock(&crew->lock);
    crew->awaited = job;
    while (job->running)
        pthread_cond_wait(&crew->news, &crew->lock);
    crew->awaited = NULL;
    *link = job->next;
    pthread_mutex_unlock(&crew->lock);
}

void vlz_crew_exchange(struct crew *crew, bool closing)
{
    pthread_mutex_lock(&crew->lock);
    for (struct job *job = crew->jobs; job; job = job->next)
        exchange_job(job);
    crew->closing = closing;
    crew->has_news = false;
    wake_worker(crew);
    pthread_mutex_unlock(&crew->lock);
}

void vlz_crew_wait(struct crew *crew)
{
    pthread_mutex_lock(&crew->lock);
    while (!crew->has_news)
        pthread_cond_wait(&crew->news, &crew->lock);
    pthread_mutex_unlock(&crew->lock);
}
