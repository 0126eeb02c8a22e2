#include "stream/threads/team.h"

#include <sys/mman.h>
#include <unistd.h>

enum {
    /* One thread cannot sleep on both a source and the workers. While it wants both, it waits for
     * the source this long at a time. */
    SOURCE_WAIT_MS = 2,
    PREFAULT_AHEAD = 4 << 20,
};

/* How much more the codec may produce with no declared size and no limit coming into play. */
static uint64_t free_run(const vlz_decoder *d)
{
    uint64_t allowed = d->options.output_limit - least(d->options.output_limit, d->total_out);
    uint64_t declared = least(d->tally.decoded_size, VLI_MAX);

    allowed -= least(allowed, FINISHER_TAIL_MAX);
    return least(allowed, declared - least(declared, d->tally.decoded));
}

/* Whether a codec that was started on one would have been started the same on the other. */
static bool same_coding(const struct payload *a, const struct payload *b)
{
    return a->is_lzma2 == b->is_lzma2 && a->dictionary_size == b->dictionary_size &&
           a->compressed_size == b->compressed_size && a->decoded_size == b->decoded_size &&
           a->properties.lc == b->properties.lc && a->properties.lp == b->properties.lp &&
           a->properties.pb == b->properties.pb;
}

/* If the sighting was wrong, the window may have to grow, which the limit must still allow. */
static bool could_grow(const vlz_decoder *d, const struct job *job)
{
    uint64_t needed = vlz_decoder_memory_needed(d->container.payload);

    return vlz_memory_of_codec(&job->owned) + needed <= d->memory.limit;
}

static void make_head(struct team *team, struct job *job)
{
    team->head = job;
    team->noted = 0;
    team->prefaulted = job->origin;
}

static void adopt(struct team *team)
{
    const vlz_decoder *d = team->decoder;
    struct job *job = team->crew.jobs;

    if (!job || job->tape != team->state->tape || job->task.start != team->state->position)
        return;
    if (d->tally.compressed > 0 || d->tally.decoded > 0 || d->container.has_lead ||
        !same_coding(&job->task.payload, &d->container.payload) ||
        job->task.decoded > free_run(d) || !could_grow(d, job)) {
        vlz_depot_retire(team, job);
        return;
    }
    vlz_depot_hand_over(team, job);
    make_head(team, job);
}

static void lend(struct team *team)
{
    vlz_decoder *d = team->decoder;
    struct source_state *state = team->state;
    uint64_t page_size = state->stock.page_size;
    uint64_t least_size = least_payload(d);

    if (d->tally.decoded < least_size || free_run(d) < least_size ||
        d->codec.window.capacity < 2 * page_size ||
        vlz_depot_reserve(d) + sizeof *team + FEED_PAGES * page_size > team->budget ||
        !vlz_team_staff(team))
        return;

    struct job *job = &team->loan;
    uint64_t declared = least(d->tally.compressed_size, VLI_MAX);
    job->task = (struct sighting){
        .payload = d->container.payload,
        .start = state->position,
        .end = state->position + (declared - least(declared, d->tally.compressed)),
        .decoded = free_run(d),
    };
    job->tape = state->tape;
    job->likely_end = team->likely_end;
    vlz_crew_add(&team->crew, job, &d->codec, true);
    make_head(team, job);
}

void vlz_relay_recall(struct team *team)
{
    if (!team->head)
        return;
    vlz_depot_retire(team, team->head);
    team->head = NULL;
    team->decoders_turn = true;
}

uint64_t vlz_relay_prune(struct team *team)
{
    const struct source_state *state = team->state;

    /* The head keeps hold of the page whose last byte it has just read. */
    if (team->head)
        return state->position - least(state->position, 1);
    for (struct job *job = team->crew.jobs;
         job && job->tape == state->tape && job->task.start < state->position;
         job = team->crew.jobs)
        vlz_depot_retire(team, job);
    return state->position;
}

/* Takes the page faults of the window's first lap ahead of the codec. It changes no byte. */
static void prefault(struct team *team, const struct job *job)
{
#ifdef MADV_POPULATE_WRITE
    const vlz_decoder *d = team->decoder;
    uint64_t ahead = least(job->seen.produced + PREFAULT_AHEAD, job->task.decoded);
    size_t until = (size_t)least(job->origin + ahead, job->capacity);

    if (job->next || d->memory.allocator.allocate || until <= team->prefaulted)
        return;
    uint8_t *from = d->codec.window.bytes + team->prefaulted;
    size_t page_size = (size_t)sysconf(_SC_PAGESIZE);
    size_t unaligned = (page_size - (uintptr_t)from % page_size) % page_size;
    size_t size = until - team->prefaulted;

    if (size > unaligned)
        (void)madvise(from + unaligned, size - unaligned, MADV_POPULATE_WRITE);
    team->prefaulted = until;
#else
    (void)team;
    (void)job;
#endif
}

/* Gives the decoder the head's next run. Returns false if there is none. */
static bool note_run(struct team *team, const struct job *job)
{
    struct source_state *state = team->state;
    size_t consumed = (size_t)(job->seen.position - state->position);
    struct span run = {(size_t)((job->origin + team->noted) % job->capacity), 0};

    run.size = (size_t)least(least(job->seen.produced - team->noted, job->capacity - run.at),
                             DECODER_RUN_MAX);
    if (consumed == 0 && run.size == 0)
        return false;
    vlz_decoder_note_run(team->decoder, consumed, run);
    state->position += consumed;
    team->noted += run.size;
    return true;
}

static enum relay_turn follow(struct team *team)
{
    struct job *job = team->head;

    job->delivered = team->noted;
    job->likely_end = job == &team->loan ? team->likely_end : job->likely_end;
    vlz_crew_exchange(&team->crew, team->plan == PLAN_COMPLETE);
    enum plan_outcome outcome = vlz_plan(team);
    if (outcome == PLAN_ACTED)
        vlz_crew_exchange(&team->crew, team->plan == PLAN_COMPLETE);
    prefault(team, job);

    if (note_run(team, job))
        return RELAY_DONE;
    if (job->seen.stopped || (job->seen.starved && job->tape->state != TAPE_OPEN))
        vlz_relay_recall(team);
    else if (job->seen.starved)
        return RELAY_READ;
    else if (outcome == PLAN_THIRSTY)
        (void)vlz_tape_wait(job->tape, SOURCE_WAIT_MS);
    else if (outcome == PLAN_IDLE)
        vlz_crew_wait(&team->crew);
    return RELAY_DONE;
}

/* Work ahead is given up when the decoder itself needs the memory. */
static void keep_to_budget(struct team *team)
{
    if (vlz_depot_affords(team, 0))
        return;
    vlz_depot_empty(team);
    if (team->crew.jobs && !vlz_depot_affords(team, 0))
        vlz_team_shed(team);
}

enum relay_turn vlz_relay(struct team *team)
{
    enum decoder_phase phase = team->decoder->phase;
    bool decoders_turn = team->decoders_turn;

    if (team->head)
        return follow(team);
    team->decoders_turn = false;
    if (phase != PHASE_STARTING && phase != PHASE_PAYLOAD)
        return RELAY_STEP;
    keep_to_budget(team);
    if (phase == PHASE_STARTING || decoders_turn || team->budget == 0)
        return RELAY_STEP;

    adopt(team);
    if (!team->head)
        lend(team);
    if (team->head)
        return RELAY_DONE;
    if (vlz_plan(team) == PLAN_ACTED || team->crew.jobs)
        vlz_crew_exchange(&team->crew, team->plan == PLAN_COMPLETE);
    return RELAY_STEP;
}
