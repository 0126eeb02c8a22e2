/* Threads in the service of one serial decoder.
 *
 * The decoder stays the one judge of the input, on the calling thread, and does all but run the
 * codec. A job is a codec that a worker runs. It was either started on a payload that the scout saw
 * ahead, and is adopted only if the decoder arrives at that offset with that description; or it is
 * the decoder's own codec, lent. Whatever stops a job, the decoder gets the codec back as it is, and
 * meets the end or the fault by itself. */
#ifndef VLZ_STREAM_THREADS_TEAM_H
#define VLZ_STREAM_THREADS_TEAM_H

#include "stream/decoder.h"
#include "stream/threads/crew.h"

/* A longer payload gets a ring of this size, and its job stalls there until its turn. */
enum {
    WINDOW_MOST = 256 << 20
};

/* What a decoder keeps for vlz_decode_source. */
struct source_state {
    struct memory memory; /* Apart from the decoder's, so that it changes no verdict. */
    struct page_stock stock;
    struct tape plain;
    struct tape *tape; /* The plain one, or one that was foreseen. */
    uint64_t position; /* Of the decoder, on that tape. */

    vlz_forecast forecast;
    uint64_t streak;   /* Bytes decoded from the last run of sources that were not small. */
    struct team *team; /* NULL until there has been work enough for one. */
    unsigned cores;    /* 0 until they have been counted. */
    unsigned threads;
    bool may_engage;
    bool engaged; /* The team takes part in this source. */
};

enum plan_state {
    PLAN_PAUSED, /* Until the decoder is past resume_at. */
    PLAN_SCOUTING,
    PLAN_HOLDING,  /* The sighting waits for room in the queue, or for memory. */
    PLAN_COMPLETE, /* Nothing follows the jobs that there are. */
};

struct team {
    vlz_decoder *decoder;
    struct source_state *state;
    unsigned threads;       /* The most workers. */
    uint64_t usable_memory; /* Of the machine. */
    uint64_t budget;        /* For the decoder and the team together. */
    struct job *spare;      /* Jobs that are done, with their memory. */
    struct tape *foreseen;

    /* The job on the payload that the decoder is in. */
    struct job *head;
    uint64_t noted;      /* How much of its output the decoder has been given. */
    size_t prefaulted;   /* How much of the window. */
    bool decoders_turn;  /* A job has stopped, and the decoder has yet to see why. */
    uint64_t likely_end; /* Of this payload, if the scout has seen it. */
    struct job loan;

    enum plan_state plan;
    uint64_t resume_at;
    unsigned skipped; /* Sightings and sources since the last that was worth a job. */
    uint64_t skipped_bytes;
    struct sighting sighting;
    struct scout scout;

    struct crew crew;
};

/* A payload that decodes to less than this is not worth handing to another thread. */
static inline uint64_t least_payload(const vlz_decoder *d)
{
    return d->options.thread_threshold / 32 + 1;
}

/* team.c: the team's life. */

/* Has the team take part in this source, making it if need be. Does nothing if there is no memory. */
void vlz_team_engage(vlz_decoder *d);

/* Returns the tape that was begun for this source, or NULL. Drops the work on those before it. */
struct tape *vlz_team_claim(struct team *team, const vlz_source *source);

/* Drops the work on the source that has ended. The workers end too, unless others are foreseen. */
void vlz_team_leave(struct team *team);

/* Drops all work ahead, and frees all the memory that it can. Needs no head. */
void vlz_team_shed(struct team *team);

void vlz_team_free(struct team *team);

/* Sees to it that one more job would have a worker, if the number of threads allows. Returns whether
 * there is any worker. */
bool vlz_team_staff(struct team *team);

/* depot.c: the jobs' memory. */

/* Whether the budget has room for that many more bytes. */
bool vlz_depot_affords(const struct team *team, uint64_t more);

/* What the decoder itself may come to hold in this payload. */
uint64_t vlz_depot_reserve(const vlz_decoder *d);

/* A job whose own codec is started on that payload, or NULL if memory is short. */
struct job *vlz_depot_take(struct team *team, const struct sighting *sighting, uint64_t unread);

/* Takes a job from the crew, and keeps its memory for another. The decoder gets the head's codec. */
void vlz_depot_retire(struct team *team, struct job *job);

/* Makes the job's memory the decoder's, and keeps what the decoder had for another job. */
void vlz_depot_hand_over(struct team *team, struct job *job);

/* Frees the spare jobs and pages. */
void vlz_depot_empty(struct team *team);

/* plan.c: reading ahead, and making jobs. */

enum plan_outcome {
    PLAN_IDLE,
    PLAN_ACTED,
    PLAN_THIRSTY, /* It would read, but the source is not ready. */
};

/* Does a bounded amount of work, and never blocks. Needs the decoder to be in a payload. */
enum plan_outcome vlz_plan(struct team *team);

/* relay.c: between the decoder and the head. */

enum relay_turn {
    RELAY_STEP, /* The decoder takes a step of its own. */
    RELAY_DONE, /* Something was done in its stead. */
    RELAY_READ, /* All that can be decoded is out, and more must be read. */
};

/* Needs nothing in the decoder's run or ready. */
enum relay_turn vlz_relay(struct team *team);

/* Gives the head's codec back to the decoder, if there is a head. */
void vlz_relay_recall(struct team *team);

/* Drops the jobs that the decoder has gone past, and returns the first offset still needed. */
uint64_t vlz_relay_prune(struct team *team);

#endif
