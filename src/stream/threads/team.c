#include "stream/threads/team.h"

#include "stream/threads/cores.h"

/* Drops every job that reads this tape, and whatever the scout was doing on it. */
static void abandon(struct team *team, const struct tape *tape)
{
    for (struct job *job = team->crew.jobs, *next = NULL; job; job = next) {
        next = job->next;
        if (job->tape == tape)
            vlz_depot_retire(team, job);
    }
    if (team->scout.tape == tape) {
        team->scout.tape = NULL;
        team->plan = PLAN_PAUSED;
    }
}

static void close_tape(struct team *team, struct tape *tape)
{
    abandon(team, tape);
    vlz_tape_release(tape, UINT64_MAX);
    if (tape != &team->state->plain)
        vlz_memory_release(&team->state->memory, tape, sizeof *tape);
}

static struct tape *pop_foreseen(struct team *team)
{
    struct tape *tape = team->foreseen;

    team->foreseen = tape->next;
    return tape;
}

static void drop_foreseen(struct team *team)
{
    while (team->foreseen)
        close_tape(team, pop_foreseen(team));
}

void vlz_team_shed(struct team *team)
{
    struct source_state *state = team->state;

    drop_foreseen(team);
    if (state->tape)
        abandon(team, state->tape);
    vlz_crew_dismiss(&team->crew);
    vlz_depot_empty(team);
}

/* The decoder is short of memory that one thread would have had. It goes on alone. */
static bool reclaim(void *opaque)
{
    struct team *team = opaque;
    struct source_state *state = team->state;
    uint64_t before = state->memory.used;

    if (state->tape) {
        abandon(team, state->tape);
        vlz_tape_rewind(state->tape, state->position);
    }
    vlz_team_shed(team);
    team->budget = 0;
    return state->memory.used < before;
}

static struct team *make_team(vlz_decoder *d)
{
    struct memory *memory = &d->source->memory;
    struct team *team = vlz_memory_allocate(memory, sizeof *team);

    if (!team)
        return NULL;
    *team = (struct team){.decoder = d, .state = d->source, .usable_memory = vlz_usable_memory()};
    if (!vlz_crew_init(&team->crew)) {
        vlz_memory_release(memory, team, sizeof *team);
        return NULL;
    }
    d->memory.reclaim = reclaim;
    d->memory.reclaim_opaque = team;
    return team;
}

void vlz_team_free(struct team *team)
{
    struct source_state *state = team->state;

    vlz_team_shed(team);
    vlz_crew_destroy(&team->crew);
    team->decoder->memory.reclaim = NULL;
    state->team = NULL;
    vlz_memory_release(&state->memory, team, sizeof *team);
}

static uint64_t budget_for(const struct team *team)
{
    const vlz_decoder *d = team->decoder;
    uint64_t asked = d->options.thread_memory;

    if (asked == VLZ_UNKNOWN)
        asked = team->usable_memory / 4;
    return least(least(asked, team->usable_memory / 2), d->memory.limit);
}

void vlz_team_engage(vlz_decoder *d)
{
    struct source_state *state = d->source;

    if (!state->team)
        state->team = make_team(d);
    struct team *team = state->team;
    if (!team)
        return;

    team->threads = state->threads;
    team->budget = budget_for(team);
    team->decoders_turn = false;
    team->likely_end = 0;
    if (team->plan == PLAN_COMPLETE)
        team->plan = PLAN_SCOUTING; /* The forecast may see further by now. */
    state->engaged = true;
}

struct tape *vlz_team_claim(struct team *team, const vlz_source *source)
{
    while (team->foreseen && team->foreseen->source.identity < source->identity)
        close_tape(team, pop_foreseen(team));

    const vlz_source *expected = team->foreseen ? &team->foreseen->source : NULL;
    if (!expected || expected->identity != source->identity || !source->read_at ||
        expected->size != source->size || team->crew.size > team->state->threads) {
        drop_foreseen(team);
        vlz_crew_dismiss(&team->crew);
        return NULL;
    }
    struct tape *tape = pop_foreseen(team);
    tape->source = *source;
    tape->state = TAPE_OPEN; /* A read that failed is tried again, where its caller can see why. */
    return tape;
}

void vlz_team_leave(struct team *team)
{
    vlz_relay_recall(team);
    close_tape(team, team->state->tape);
    if (!team->foreseen)
        vlz_crew_dismiss(&team->crew);
}

bool vlz_team_staff(struct team *team)
{
    struct crew *crew = &team->crew;
    unsigned busy = 0;

    for (const struct job *job = crew->jobs; job; job = job->next)
        busy += job->seen.stopped ? 0 : 1;
    if (crew->size <= busy && crew->size < team->threads && !vlz_crew_hire(crew))
        team->threads = crew->size;
    return crew->size > 0;
}
