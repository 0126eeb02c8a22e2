#include "stream/threads/team.h"

enum {
    /* With less than this many windows to the budget, no two jobs would run for long. */
    WINDOWS_LEAST = 3,
    WINDOW_WORTH_KEEPING = 2 << 20,
};

uint64_t vlz_depot_reserve(const vlz_decoder *d)
{
    /* A limit must hold at every moment. A mere budget can be restored after the window has grown,
     * and then a header's claim does not count against it. */
    if (d->memory.limit == VLZ_UNLIMITED || d->phase < PHASE_STARTING)
        return d->memory.used;

    /* A window that grows is held twice for a moment, the old one at up to half the size. */
    uint64_t needed = vlz_decoder_memory_needed(d->container.payload);
    return d->memory.used >= needed ? d->memory.used : needed + needed / 2;
}

static uint64_t committed(const struct team *team)
{
    /* The head must always be able to read on. */
    uint64_t next_page = sizeof(struct page) + team->state->stock.page_size;

    return vlz_depot_reserve(team->decoder) + team->state->memory.used + next_page;
}

bool vlz_depot_affords(const struct team *team, uint64_t more)
{
    return committed(team) + more <= team->budget;
}

/* Rounds up to one of eight steps an octave, so that a window serves the next payload too. */
static uint64_t round_up(uint64_t size)
{
    uint64_t step = DICTIONARY_MIN;

    while (step * 16 <= size)
        step *= 2;
    return (size + step - 1) / step * step;
}

/* All of the payload, so that the job never waits for its turn; or else a ring. */
static uint64_t capacity_for(const struct team *team, const struct sighting *sighting)
{
    uint64_t ring = window_full_capacity(vlz_payload_history(sighting->payload));

    ring = greatest(ring, least(WINDOW_MOST, team->budget / WINDOWS_LEAST));
    return round_up(least(sighting->decoded, ring)) + WINDOW_SLACK;
}

static size_t capacity_of(const struct job *job)
{
    return job->owned.window.capacity;
}

/* The least window that is large enough, or else the largest: big windows stay few. */
static struct job **best_spare(struct team *team, uint64_t capacity)
{
    struct job **best = &team->spare;

    for (struct job **link = best; *link; link = &(*link)->next) {
        size_t has = capacity_of(*link);
        size_t held = capacity_of(*best);

        if (held < capacity ? has > held : has >= capacity && has < held)
            best = link;
    }
    return best;
}

static void free_job(struct team *team, struct job *job)
{
    vlz_memory_release_codec(&team->state->memory, &job->owned);
    vlz_memory_release(&team->state->memory, job, sizeof *job);
}

void vlz_depot_empty(struct team *team)
{
    while (team->spare) {
        struct job *job = team->spare;

        team->spare = job->next;
        free_job(team, job);
    }
    vlz_stock_empty(&team->state->stock);
}

/* The system can move a mapped window to a larger place, and its pages need no clearing again. */
static void try_to_extend(struct memory *memory, struct codec *codec, struct payload payload,
                          size_t capacity)
{
    if (memory->allocator.allocate || codec->window.capacity < WINDOW_WORTH_KEEPING ||
        capacity > INT32_MAX)
        return;
    vlz_status status = vlz_memory_start_codec(memory, codec, payload);
    while (status == VLZ_OK && codec->window.capacity < capacity)
        status = vlz_memory_grow_window(memory, codec, (uint32_t)(capacity - WINDOW_SLACK));
}

static bool start_codec(struct memory *memory, struct codec *codec, struct payload payload,
                        size_t capacity)
{
    if (codec->window.capacity < capacity)
        try_to_extend(memory, codec, payload, capacity);
    if (codec->window.capacity < capacity) {
        vlz_memory_release_codec(memory, codec);
        uint8_t *bytes = vlz_memory_allocate(memory, capacity + WINDOW_SLACK);
        if (!bytes)
            return false;
        vlz_codec_adopt_window(codec, bytes, capacity);
    }
    return vlz_memory_start_codec(memory, codec, payload) == VLZ_OK;
}

/* What a job needs beside its window. */
static uint64_t overhead_of(struct payload payload)
{
    uint64_t window = window_full_capacity(vlz_payload_history(payload));

    return sizeof(struct job) + vlz_memory_for_codec(payload) - window;
}

static struct job *new_job(struct team *team)
{
    struct job *job = vlz_memory_allocate(&team->state->memory, sizeof *job);

    if (job)
        vlz_codec_init(&job->owned);
    return job;
}

struct job *vlz_depot_take(struct team *team, const struct sighting *sighting, uint64_t unread)
{
    uint64_t capacity = capacity_for(team, sighting);
    uint64_t more = unread + overhead_of(sighting->payload);
    struct job **link = best_spare(team, capacity);
    struct job *job = *link;

    if (!vlz_depot_affords(team, more + capacity - least(capacity, job ? capacity_of(job) : 0))) {
        if (team->crew.jobs != team->head || (team->head && team->head->next))
            return NULL; /* Memory will come free. */
        vlz_depot_empty(team);
        job = NULL;
        if (!vlz_depot_affords(team, more + capacity))
            return NULL;
    }
    if (job)
        *link = job->next;
    else
        job = new_job(team);
    if (job && start_codec(&team->state->memory, &job->owned, sighting->payload, (size_t)capacity))
        return job;

    if (job)
        free_job(team, job);
    team->budget = committed(team);
    return NULL;
}

static void keep(struct team *team, struct job *job)
{
    if (capacity_of(job) == 0) {
        free_job(team, job);
        return;
    }
    job->next = team->spare;
    team->spare = job;
}

void vlz_depot_retire(struct team *team, struct job *job)
{
    vlz_crew_remove(&team->crew, job);
    if (job == team->head)
        team->decoder->codec = job->codec;
    if (job != &team->loan)
        keep(team, job);
}

void vlz_depot_hand_over(struct team *team, struct job *job)
{
    vlz_decoder *d = team->decoder;
    struct memory *memory = &team->state->memory;
    struct codec former = d->codec;
    uint64_t given = vlz_memory_of_codec(&former);
    uint64_t taken = vlz_memory_of_codec(&job->owned);

    d->codec = job->owned;
    vlz_codec_init(&job->owned);
    d->memory.used = d->memory.used - given + taken;
    memory->used = memory->used - taken + given;

    struct job *keeper = vlz_depot_affords(team, sizeof *keeper) ? new_job(team) : NULL;
    if (!keeper) {
        vlz_memory_release_codec(memory, &former);
        return;
    }
    keeper->owned = former;
    keep(team, keeper);
}
