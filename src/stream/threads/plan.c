#include "stream/threads/team.h"

enum {
    /* One round's work, after which the head's output gets its turn. */
    ROUND_READS = 16,
    ROUND_STEPS = 64,

    /* Small jobs are queued deeper, up to this much for each worker, so that none runs dry while
     * the calling thread wakes. */
    QUEUE_PAGES = 32,
    QUEUE_JOBS = 8,

    /* The scout gives up after this much that is not worth a job, and rests for as many pages. Input
     * of tiny blocks is then read once, not twice. */
    SKIPS_MOST = 16,
    SKIPPED_PAGES_MOST = 16,
};

/* What one round has done so far. */
struct round {
    unsigned reads;
    bool acted;
    bool thirsty;
};

static uint64_t pages(const struct team *team, uint64_t count)
{
    return count * team->state->stock.page_size;
}

static bool read_ahead(struct team *team, struct tape *tape, struct round *round)
{
    if (round->reads == ROUND_READS || round->thirsty || tape->state != TAPE_OPEN)
        return false;
    if (vlz_tape_needs_memory(tape) &&
        !vlz_depot_affords(team, sizeof(struct page) + pages(team, 1)))
        return false;
    round->thirsty = !vlz_tape_wait(tape, 0);
    if (round->thirsty || !vlz_tape_read(tape))
        return false;
    round->reads++;
    round->acted = true;
    return true;
}

static void feed(struct team *team, struct round *round)
{
    for (const struct job *job = team->crew.jobs; job; job = job->next) {
        uint64_t wanted = least(job->task.end, job->seen.position + pages(team, FEED_PAGES));

        while (!job->seen.stopped && job->tape->end < wanted)
            if (!read_ahead(team, job->tape, round))
                return;
    }
}

/* Whether little of the source is left after the sighting. */
static bool is_near_end(const struct team *team)
{
    const vlz_source *source = &team->scout.tape->source;
    const struct sighting *sighting = &team->sighting;

    return source->read_at && sighting->end + (sighting->end - sighting->start) / 2 > source->size;
}

/* A large job is made only for a worker that is free. It then finds a window that has been used,
 * which is far cheaper than a fresh one. Some jobs may be done and waiting, so that a slow payload
 * does not hold up the others at once; and the last come early, for the crew to balance. */
static bool queue_has_room(const struct team *team)
{
    uint64_t threads = team->threads;
    uint64_t count = 0;
    uint64_t unfinished = 1; /* The head keeps a core busy until it has been written. */
    uint64_t bytes = team->sighting.decoded;

    for (const struct job *job = team->crew.jobs; job; job = job->next) {
        if (job == team->head)
            continue;
        count++;
        unfinished += job->seen.stopped ? 0 : 1;
        bytes += least(job->task.decoded, job->capacity);
    }
    if ((unfinished < threads || is_near_end(team)) && count < threads + threads / 2)
        return true;
    return count < threads * QUEUE_JOBS && bytes < threads * pages(team, QUEUE_PAGES);
}

static void pause_scout(struct team *team, uint64_t rest)
{
    team->plan = PLAN_PAUSED;
    team->resume_at = team->scout.offset + rest;
}

static void skip(struct team *team, uint64_t bytes)
{
    team->plan = PLAN_SCOUTING;
    team->skipped++;
    team->skipped_bytes += bytes;
    if (team->skipped > SKIPS_MOST || team->skipped_bytes > pages(team, SKIPPED_PAGES_MOST))
        pause_scout(team, pages(team, SKIPPED_PAGES_MOST));
}

/* Stored chunks are only copied, which is quickest through one small window. A payload that would
 * stall before its middle gains too little for the memory that it takes. */
static bool is_worth_a_job(const struct team *team, const struct sighting *sighting)
{
    uint64_t least_size = least_payload(team->decoder);
    bool stored = sighting->payload.is_lzma2 && sighting->end - sighting->start > sighting->decoded;

    return sighting->decoded >= least_size && sighting->decoded / 2 <= WINDOW_MOST &&
           !(stored && least_size > 1);
}

/* Returns false if the sighting has to wait. */
static bool place_sighting(struct team *team)
{
    const struct sighting *sighting = &team->sighting;
    struct tape *tape = team->scout.tape;
    uint64_t here = team->decoder->container.offset;

    if (tape == team->state->tape && sighting->start <= here) {
        team->likely_end = sighting->end;
        team->plan = PLAN_SCOUTING;
        return true;
    }
    /* A false boundary can lie in input that the decoder has passed, and whose pages are gone. */
    bool is_passed = tape == team->state->tape && sighting->start < team->state->position;
    if (is_passed || !is_worth_a_job(team, sighting)) {
        skip(team, sighting->end - sighting->start);
        return true;
    }
    if (!queue_has_room(team))
        return false;

    uint64_t unread = sighting->end - least(sighting->end, tape->end);
    struct job *job = vlz_team_staff(team) ? vlz_depot_take(team, sighting, unread) : NULL;
    if (!job)
        return false;
    job->task = *sighting;
    job->tape = tape;
    job->likely_end = sighting->end;
    vlz_crew_add(&team->crew, job, &job->owned, false);
    team->skipped = 0;
    team->skipped_bytes = 0;
    team->plan = PLAN_SCOUTING;
    return true;
}

static struct tape *foresee(struct team *team)
{
    struct source_state *state = team->state;
    uint64_t after = team->scout.tape->source.identity;
    vlz_source source = {.identity = 0};

    if (!state->forecast.next || after == 0 ||
        !state->forecast.next(state->forecast.opaque, after, &source) || !source.read_at ||
        source.identity <= after)
        return NULL;
    struct tape *tape = vlz_memory_allocate(&state->memory, sizeof *tape);
    if (!tape)
        return NULL;

    struct tape **link = &team->foreseen;
    while (*link)
        link = &(*link)->next;
    vlz_tape_start(tape, &source, &state->stock);
    *link = tape;
    return tape;
}

static void scout_next_source(struct team *team)
{
    const vlz_decoder *d = team->decoder;
    struct tape *tape = foresee(team);

    if (!tape) {
        team->scout.finished = true;
        team->plan = PLAN_COMPLETE;
        return;
    }
    struct container container;
    struct container_entry entry = {
        .format = d->options.format,
        .extent = d->options.single_stream ? EXTENT_STREAM : EXTENT_ALL,
    };
    struct payload raw = d->options.raw;

    raw.is_lzma2 = entry.format == VLZ_FORMAT_RAW_LZMA2;
    vlz_container_start(&container, entry, raw, d->cpu);
    vlz_scout_start(&team->scout, tape, &container);
    skip(team, 0);
}

/* Returns false when it can do no more for now. */
static bool step_scout(struct team *team, struct round *round)
{
    switch (vlz_scout_step(&team->scout, &team->sighting)) {
    case SCOUT_HUNGRY:
        return read_ahead(team, team->scout.tape, round);
    case SCOUT_FOUND:
        team->plan = PLAN_HOLDING;
        break;
    case SCOUT_END:
        scout_next_source(team);
        break;
    case SCOUT_LOST:
        team->plan = PLAN_PAUSED;
        team->resume_at = team->scout.container.offset + 1;
        break;
    default:
        break;
    }
    return true;
}

/* The scout starts afresh from the decoder's place, once it is neither ahead nor at rest. */
static void rally_scout(struct team *team)
{
    const struct container *container = &team->decoder->container;
    struct scout *scout = &team->scout;

    if (scout->tape) {
        uint64_t from = team->plan == PLAN_PAUSED ? team->resume_at : scout->container.offset + 1;

        if (scout->tape != team->state->tape || container->offset < from)
            return;
    }
    vlz_scout_start(scout, team->state->tape, container);
    team->plan = PLAN_SCOUTING;
    team->skipped = 0;
    team->skipped_bytes = 0;
}

enum plan_outcome vlz_plan(struct team *team)
{
    struct round round = {0, false, false};

    feed(team, &round);
    rally_scout(team);
    for (unsigned step = 0; step < ROUND_STEPS; step++) {
        bool moved = team->plan == PLAN_HOLDING
                         ? place_sighting(team)
                         : team->plan == PLAN_SCOUTING && step_scout(team, &round);
        if (!moved)
            break;
        round.acted = true;
    }
    if (round.acted)
        return PLAN_ACTED;
    return round.thirsty ? PLAN_THIRSTY : PLAN_IDLE;
}
