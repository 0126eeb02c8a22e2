#include "hunt/shrink.h"

#include <string.h>

#include "hunt/container_walk.h"

enum {
    ZEROED_BYTES_MAX = 64,
    SHORTCUTS_MAX = 64
};

struct shrinker {
    struct finding *finding;
    struct hunt_case *best;
    struct hunt_case draft; /* A copy of the best, for a pass to alter and then offer. */
    struct targets targets;
    struct execution_stats stats; /* Of the best. */
    double deadline;
    double timeout;
    bool improved;
};

static bool shows_fault(struct shrinker *s, const struct hunt_case *c)
{
    struct execution execution;
    execution_run(&execution, c, &s->targets, s->timeout);
    execution_free(&execution);
    for (size_t i = 0; i < execution.signatures.count; i++) {
        const struct signature *seen = &execution.signatures.list[i];
        /* A fault that only the plain run shows would let the whole schedule be deleted. */
        if (same_fault(seen, &s->finding->signature) &&
            (!seen->in_plain_run || s->finding->signature.in_plain_run)) {
            s->finding->signature = *seen;
            memcpy(&s->stats, &execution.stats, sizeof s->stats);
            return true;
        }
    }
    return false;
}

static bool has_time(const struct shrinker *s)
{
    return seconds_now() < s->deadline;
}

/* Keeps the draft if it still shows the fault. Either way, the draft is the best again. */
static bool offer(struct shrinker *s)
{
    const bool kept = has_time(s) && case_loop_is_fair(&s->draft) && shows_fault(s, &s->draft);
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
        *first = (struct step){(uint32_t)(c->data.size - back), STEP_AMPLE, 0};
        c->step_count++;
        c->loop = 0;
        case_add_step(c, STEP_ALL, STEP_AMPLE, STEP_FINISH);
        if (offer(s))
            return;
    }
}

static void remove_steps(struct hunt_case *c, size_t at, size_t count)
{
    const size_t loop_start = c->step_count - c->loop;
    if (at + count > loop_start)
        c->loop -= at + count - (at > loop_start ? at : loop_start);
    c->step_count -= count;
    memmove(&c->steps[at], &c->steps[at + count], (c->step_count - at) * sizeof c->steps[0]);
}

/* Puts one call in the place of several, with all their input and room. */
static void merge_steps(struct hunt_case *c, size_t at, size_t count)
{
    uint64_t in = 0;
    uint64_t out = 0;
    for (size_t i = at; i < at + count; i++) {
        in += c->steps[i].in;
        out += c->steps[i].out;
    }
    c->steps[at + count - 1].in = in < STEP_ALL ? (uint32_t)in : STEP_ALL;
    c->steps[at + count - 1].out = out < STEP_ROOM_MAX ? (uint32_t)out : STEP_ROOM_MAX;
    remove_steps(c, at, count - 1);
}

static void reduce_steps(struct shrinker *s)
{
    struct hunt_case *c = &s->draft;
    for (size_t count = c->step_count; count > 0; count /= 2) {
        for (size_t at = 0; at + count <= c->step_count && has_time(s);) {
            remove_steps(c, at, count);
            if (offer(s))
                continue;
            if (at + count < c->step_count) {
                merge_steps(c, at, count + 1);
                if (offer(s))
                    continue;
            }
            at += count;
        }
    }
}

static void reduce_number(struct shrinker *s, uint32_t *number)
{
    for (uint32_t cut = *number; cut > 0 && has_time(s);) {
        *number -= cut;
        cut = offer(s) ? (uint32_t)smaller(cut, *number) : cut / 2;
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
            step->in = (uint32_t)c->data.size;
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

bool shrink(struct finding *finding, double seconds, double timeout)
{
    struct shrinker s = {.finding = finding,
                         .best = &finding->c,
                         .targets = targets_named(finding->signature.targets),
                         .deadline = seconds_now() + seconds,
                         .timeout = timeout};
    if (!shows_fault(&s, s.best))
        return false;

    case_copy(&s.draft, s.best);
    s.draft.data.size = s.stats.length > 0 ? s.stats.length : s.draft.data.size;
    case_make_plain(&s.draft);
    offer(&s);
    /* Two targets are compared on their plain runs, whatever the schedule. */
    const bool schedule_matters = finding->signature.kind != KIND_TARGETS;
    do {
        s.improved = false;
        drop_settings(&s);
        if (schedule_matters) {
            reduce_steps(&s);
            unroll_loop(&s);
            shortcut_loop(&s);
            reduce_steps(&s);
            simplify_steps(&s);
        }
        reduce_data(&s);
    } while (s.improved);
    zero_data(&s);
    case_free(&s.draft);
    return true;
}
