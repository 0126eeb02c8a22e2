/* The worker threads, and all that they share with the calling thread.
 *
 * A worker runs a codec and nothing else: it makes no callback, allocates nothing and judges
 * nothing. It takes a job for one slice at a time, so no job that is stalled holds a thread. All
 * these functions are for the calling thread. */
#ifndef VLZ_STREAM_THREADS_CREW_H
#define VLZ_STREAM_THREADS_CREW_H

#include <pthread.h>

#include "stream/threads/scout.h"

enum {
    CREW_MAX = 256,
    SLICE_PAGES = 4, /* A slice decodes at most as many bytes as this many pages hold. */
    FEED_PAGES = 16, /* The input that is kept ready ahead of a job. */
};

struct progress {
    uint64_t position; /* In the input. */
    uint64_t produced;
    bool starved; /* It can do nothing more with the input that it has. */
    bool stopped; /* At one of its bounds, or the codec has a verdict or a need. */
};

struct job {
    /* Fixed while the job is with the crew. It never goes past task.end or task.decoded. */
    struct sighting task;
    struct tape *tape;
    size_t capacity; /* Of the window. */
    size_t origin;   /* Where in the window its first byte goes. */

    /* The calling thread's. */
    struct progress seen; /* At the last exchange. */
    uint64_t delivered;   /* Bytes that the codec may overwrite. */
    uint64_t likely_end;  /* For scheduling alone. */
    struct codec owned;   /* Holds the memory that goes with this job. */

    /* Under the lock. */
    struct job *next; /* Only the calling thread changes it, and so may read it freely. */
    struct progress progress;
    const struct page *page; /* The one that it reads, once there is one. */
    uint64_t fed;            /* The input may be read up to here. */
    uint64_t freed;          /* delivered, at the last exchange. */
    uint64_t goal;           /* likely_end, at the last exchange. */
    bool may_be_fed;
    bool running;
    bool urgent;

    /* A worker's, while it runs. */
    struct codec codec;
};

struct crew {
    pthread_mutex_t lock;
    pthread_cond_t work; /* For the workers. */
    pthread_cond_t news; /* For the calling thread. */

    /* Under the lock. */
    struct job *jobs; /* In the order of the output. */
    size_t page_size;
    const struct job *awaited; /* The calling thread waits for it to be put down. */
    unsigned idle;
    unsigned size;
    bool has_news;
    bool closing;
    bool dismissed;

    pthread_t threads[CREW_MAX];
};

bool vlz_crew_init(struct crew *crew);
void vlz_crew_destroy(struct crew *crew);

/* Starts one more worker, with all signals blocked. Returns false if the system refuses. */
bool vlz_crew_hire(struct crew *crew);

/* Ends all the workers. Needs no job. */
void vlz_crew_dismiss(struct crew *crew);

/* Adds a job, first or last, whose task and tape are set. It goes on from a copy of that codec. */
void vlz_crew_add(struct crew *crew, struct job *job, const struct codec *codec, bool first);

/* Waits until no worker has the job, and takes it away. Its codec is then the caller's. */
void vlz_crew_remove(struct crew *crew, struct job *job);

/* Tells the workers what has been read and delivered, and sets each job's seen. closing says that
 * no more jobs will come. */
void vlz_crew_exchange(struct crew *crew, bool closing);

/* Sleeps until something has happened since the last exchange that the calling thread can act on. */
void vlz_crew_wait(struct crew *crew);

#endif
