#include "hunt/shrink.h"

#include <string.h>

#include "hunt/container_walk.h"

enum {
    ZEROED_BYTES_MAX = 64,
    SHORTCUTS_MAX = 64,
    STEADY_RUNS = 3,        /* A fault that shows in all of these is taken to show always. */
    MEASURED_SHOWINGS = 10, /* Gives a rate to within about a third. */
    MEASURED_RUNS_MAX = 10000,
    /* A draft gets the runs in which the best case would show this often: first to show once, then
     * in all to show DRAFT_SHOWINGS times. One that is as good passes about four times in five. */
    FIRST_TRIAL = 2,
    SECOND_TRIAL = 5,
    DRAFT_SHOWINGS = 3
};

/* Of the time, for the rate of the case as it was found, and again for the shrunk one's. */
#define MEASURING_SHARE 0.2

struct shrinker {
    struct finding *finding;
    struct hunt_case *best;
    struct hunt_case draft; /* A copy of the best, for a pass to alter and then offer. */
    struct targets targets;
    struct execution_stats stats; /* Of the best. */
    struct signature seen;        /* These two: of the last run that showed the fault. */
    struct execution_stats seen_stats;
    double deadline;
    double timeout;
    bool improved;
};

/* A fault that only the plain run shows would let a draft's whole schedule be deleted. */
static bool shows_fault(struct shrinker *s, const struct hunt_case *c)
{
    struct execution execution;
    execution_run(&execution, c, &s->targets, s->timeout);
    execution_free(&execution);
    for (size_t i = 0; i < execution.signatures.count; i++) {
        const struct signature *seen = &execution.signatures.list[i];
        if (same_fault(seen, &s->finding->signature) &&
            (!seen->in_plain_run || s->finding->signature.in_plain_run || c == s->best)) {
            s->seen = *seen;
            memcpy(&s->seen_stats, &execution.stats, sizeof s->seen_stats);
            return true;
        }
    }
    return false;
}

static void adopt_last_seen(struct shrinker *s)
{
    s->finding->signature = s->seen;
    memcpy(&s->stats, &s->seen_stats, sizeof s->stats);
}

static bool has_time(const struct shrinker *s)
{
    return seconds_now() < s->deadline;
}

/* Adds runs of the case to the count, until it has shown so often or run so often. */
static void repeat(struct shrinker *s, const struct hunt_case *c, struct recurrence *count,
                   unsigned shown, unsigned runs)
{
    for (; count->shown < shown && count->runs < runs && has_time(s); count->runs++)
        count->shown += shows_fault(s, c);
}

/* One lucky run is not enough for the draft of an intermittent fault: the case would get rarer with
 * each such cut. Most drafts never show the fault, so they get the shorter trial. */
static bool draft_shows_fault(struct shrinker *s)
{
    struct recurrence *best = &s->finding->recurrence;
    struct recurrence draft = {0};
    repeat(s, &s->draft, &draft, 1, runs_to_show(*best, FIRST_TRIAL));
    if (draft.shown == 0 || !is_intermittent(*best))
        return draft.shown > 0;
    repeat(s, &s->draft, &draft, DRAFT_SHOWINGS, runs_to_show(*best, SECOND_TRIAL));
    if (draft.shown < DRAFT_SHOWINGS)
        return false;
    /* The trials get shorter if the case gets likelier, and never longer. */
    const struct recurrence both = {best->shown + draft.shown, best->runs + draft.runs};
    if ((uint64_t)draft.shown * best->runs > (uint64_t)best->shown * draft.runs)
        *best = both;
    return true;
}

/* Keeps the draft if it still shows the fault. Either way, the draft is the best again. */
static bool offer(struct shrinker *s)
{
    const bool kept = case_loop_is_fair(&s->draft) && draft_shows_fault(s);
    if (kept)
        adopt_last_seen(s);
    struct hunt_case *loser = kept ? s->best : &s->draft;
    case_free(loser);
    case_copy(loser, kept ? &s->draft : s->best);
    s->improved = s->improved || kept;
    return kept;
}

static void drop_settings(struct shrinker *s)
{
    for (size_t i = SETTING_FORMAT + 1; i < SETTING_COUNT; i++) {
        if (s->draft.settings[i] != setting_rules[i].preset) {
            s->draft.settings[i] = setting_rules[i].preset;
            offer(s);
        }
    }
    for (size_t i = s->draft.filter_count; i-- > 0;) {
        struct case_filter *filters = s->draft.filters;
        memmove(&filters[i], &filters[i + 1], (--s->draft.filter_count - i) * sizeof *filters);
        offer(s);
    }
}

/* Writes the loop out as so many single calls, which can then be deleted and merged. */
static void unroll_loop(struct shrinker *s)
{
    struct hunt_case *c = &s->draft;
    for (size_t count = c->step_count; c->loop > 0; count = smaller(2 * count, CASE_STEPS_MAX)) {
        for (; c->step_count < count; c->step_count++)
            c->steps[c->step_count] = c->steps[c->step_count - c->loop];
        c->loop = 0;
        if (offer(s) || count == CASE_STEPS_MAX)
            return;
    }
}

/* For a loop too long to unroll: one call takes the decoder to some place, the loop's steps are
 * made once there, and a last call does the rest. */
static void shortcut_loop(struct shrinker *s)
{
    struct hunt_case *c = &s->draft;
    if (c->loop == 0 || c->step_count + 2 > CASE_STEPS_MAX || s->stats.calls <= CASE_STEPS_MAX)
        return;
    for (size_t back = 0; back <= smaller(c->data.size, SHORTCUTS_MAX) && has_time(s); back++) {
        struct step *first = &c->steps[c->step_count - c->loop];
        memmove(first + 1, first, c->loop * sizeof *first);
        *first = (struct step){c->data.size - back, STEP_AMPLE, 0};
        c->step_count++;
        c->loop = 0;
        case_add_step(c, STEP_ALL, STEP_AMPLE, STEP_FINISH);
        if (offer(s))
            return;
    }
}

/* Puts one call in the place of several, with all their input and room. */
static void merge_steps(struct hunt_case *c, size_t at, size_t count)
{
    struct step merged = case_step(c, at + count - 1);
    for (size_t i = at; i < at + count - 1; i++) {
        merged.in += merged.flags & STEP_UPTO ? 0 : case_step(c, i).in;
        merged.out += case_step(c, i).out;
    }
    merged.in = merged.in < STEP_ALL ? merged.in : STEP_ALL;
    merged.out = merged.out < STEP_ROOM_MAX ? merged.out : STEP_ROOM_MAX;
    case_replace_steps(c, at, count, &merged);
}

static void reduce_steps(struct shrinker *s)
{
    struct hunt_case *c = &s->draft;
    for (size_t count = case_total_steps(c); count > 0; count /= 2) {
        for (size_t at = 0; at + count <= case_total_steps(c) && has_time(s);) {
            case_replace_steps(c, at, count, NULL);
            if (offer(s))
                continue;
            if (at + count < case_total_steps(c)) {
                merge_steps(c, at, count + 1);
                if (offer(s))
                    continue;
            }
            at += count;
        }
    }
}

static void reduce_number(struct shrinker *s, uint64_t *number)
{
    for (uint64_t cut = *number; cut > 0 && has_time(s);) {
        *number -= cut;
        cut = !offer(s) ? cut / 2 : cut < *number ? cut : *number;
    }
}

static void simplify_steps(struct shrinker *s)
{
    struct hunt_case *c = &s->draft;
    for (size_t i = 0; i < c->step_count && has_time(s); i++) {
        struct step *step = &c->steps[i];
        for (unsigned flag = 1; flag < 1U << STEP_FLAG_COUNT; flag *= 2) {
            if (step->flags & flag) {
                step->flags &= ~flag;
                offer(s);
            }
        }
        /* Smaller buffers in the loop would mean more calls. */
        if (i >= c->step_count - c->loop || c->settings[SETTING_DRIVER] != DRIVER_CALLS)
            continue;
        if (step->in > c->data.size) {
            step->in = c->data.size;
            offer(s);
        }
        reduce_number(s, &step->in);
        reduce_number(s, &step->out);
    }
}

static bool offer_data(struct shrinker *s)
{
    if (case_format(&s->draft) != VLZ_FORMAT_XZ)
        return offer(s);
    struct buffer unrepaired = {0};
    buffer_append(&unrepaired, s->draft.data.bytes, s->draft.data.size);
    repair_crcs(s->draft.data.bytes, s->draft.data.size);
    const bool changed =
        unrepaired.size > 0 && memcmp(unrepaired.bytes, s->draft.data.bytes, unrepaired.size) != 0;
    bool kept = offer(s);
    if (!kept && changed) {
        s->draft.data.size = 0;
        buffer_append(&s->draft.data, unrepaired.bytes, unrepaired.size);
        kept = offer(s);
    }
    buffer_free(&unrepaired);
    return kept;
}

/* The tail goes first: it is the likeliest to be idle, and then there is less to try. */
static void reduce_data(struct shrinker *s)
{
    struct buffer *data = &s->draft.data;
    for (size_t cut = data->size; cut > 0 && has_time(s);) {
        data->size -= cut;
        cut = offer(s) ? smaller(cut, data->size) : cut / 2;
    }
    for (size_t count = data->size / 2; count > 0; count /= 2) {
        for (size_t at = 0; at + count < data->size && has_time(s);) {
            buffer_remove(data, at, count);
            if (!offer_data(s))
                at += count;
        }
    }
}

static void zero_data(struct shrinker *s)
{
    for (size_t at = 0; at < s->draft.data.size && s->draft.data.size <= ZEROED_BYTES_MAX; at++) {
        if (s->draft.data.bytes[at] != 0) {
            s->draft.data.bytes[at] = 0;
            offer(s);
        }
    }
}

static void reduce(struct shrinker *s)
{
    case_copy(&s->draft, s->best);
    s->draft.data.size = s->stats.length > 0 ? s->stats.length : s->draft.data.size;
    case_make_plain(&s->draft);
    offer(s);
    /* Both targets are compared on their plain runs, whatever the schedule. */
    const bool schedule_matters =
        s->finding->signature.kind != KIND_TARGETS || s->targets.count == 1;
    do {
        s->improved = false;
        drop_settings(s);
        if (schedule_matters) {
            reduce_steps(s);
            unroll_loop(s);
            shortcut_loop(s);
            reduce_steps(s);
            simplify_steps(s);
        }
        reduce_data(s);
    } while (s->improved);
    zero_data(s);
    case_free(&s->draft);
}

/* Runs the best case once, or up to so many times; and on, if one of those misses the fault. */
static void measure(struct shrinker *s, unsigned steady_runs, double deadline)
{
    struct recurrence count = {shows_fault(s, s->best), 1};
    s->deadline = deadline;
    repeat(s, s->best, &count, steady_runs, steady_runs);
    if (is_intermittent(count))
        repeat(s, s->best, &count, count.shown + MEASURED_SHOWINGS, MEASURED_RUNS_MAX);
    s->finding->recurrence = count;
    if (count.shown > 0)
        adopt_last_seen(s);
}

/* A case that no longer shows its fault is worth less than the one that was found. */
static void reduce_with_retries(struct shrinker *s, double end)
{
    struct finding found = *s->finding;
    case_copy(&found.c, s->best);
    s->deadline = end - (end - seconds_now()) * MEASURING_SHARE;
    reduce(s);
    measure(s, MEASURED_SHOWINGS, end);
    if (s->finding->recurrence.shown > 0) {
        case_free(&found.c);
    } else {
        case_free(s->best);
        *s->finding = found;
    }
}

void shrink(struct finding *finding, double seconds, double timeout)
{
    const double start = seconds_now();
    const double end = start + seconds;
    struct shrinker s = {.finding = finding,
                         .best = &finding->c,
                         .targets = targets_named(finding->signature.targets),
                         .timeout = timeout};
    const bool threaded = finding->c.settings[SETTING_THREADS] > 1;
    measure(&s, threaded ? STEADY_RUNS : 1, start + seconds * MEASURING_SHARE);
    if (!is_intermittent(finding->recurrence)) {
        s.deadline = end - seconds * MEASURING_SHARE;
        reduce(&s);
        /* It may have been luck that the first runs all showed it. */
        measure(&s, threaded ? MEASURED_SHOWINGS : STEADY_RUNS, end);
    }
    s.deadline = end;
    repeat(&s, s.best, &finding->recurrence, 1, MEASURED_RUNS_MAX);
    if (is_intermittent(finding->recurrence) && finding->recurrence.shown > 0 && has_time(&s))
        reduce_with_retries(&s, end);

    struct hunt_case untracked = finding->c;
    untracked.settings[SETTING_SYSTEM_ALLOCATOR] = 1;
    finding->shows_without_allocator = shows_fault(&s, &untracked);
}
