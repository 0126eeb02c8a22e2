#include "hunt/run.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hunt/case_io.h"

const char *const kind_names[KIND_COUNT] = {"nothing",
                                            "sanitizer report",
                                            "contract violation",
                                            "crash",
                                            "hang",
                                            "leak",
                                            "interface violation",
                                            "schedule difference",
                                            "target difference"};

enum {
    OFFSET_SIZE = 3,
    /* A long input is not copied afresh for each call, which would take quadratic time. */
    INPUT_KEPT_FROM = 512,
    /* liblzma reports a truncation on its second idle call. */
    IDLE_PASSES_MAX = 4,
    /* A recorded case is a program's whole run, and gets this many times the cap. */
    RECORDED_CAPS = 64
};

struct run {
    const struct target *target;
    const struct hunt_case *c;
    struct run_limits limits;
    struct outcome *outcome;
    struct alloc_tracker tracker;
    void *decoder;
    bool opened;
    struct offer offer;
    uint8_t *input; /* A copy of the data that ends at input_end. */
    size_t input_size;
    size_t input_end;
};

static void note_violation(struct run *run, enum fault_kind kind, const char *what)
{
    struct violation *violation = &run->outcome->violation;
    if (what == NULL || violation->kind != KIND_NONE)
        return;
    *violation = (struct violation){.kind = kind, .what = what};
    snprintf(violation->detail, sizeof violation->detail,
             "after %" PRIu64 " steps and %zu bytes of output", run->outcome->steps,
             run->outcome->output.size);
}

size_t run_output_cap(const struct hunt_case *c, struct run_limits limits)
{
    bool is_recorded = false;
    for (size_t i = 0; i < case_total_steps(c) && !is_recorded; i++)
        is_recorded = case_step(c, i).flags & STEP_UPTO;
    return limits.output_cap * (is_recorded ? RECORDED_CAPS : 1);
}

static void drop_input(struct run *run)
{
    free(run->input);
    run->input = NULL;
}

static void start(struct run *run)
{
    struct outcome *outcome = run->outcome;
    outcome->output.size = 0;
    outcome->consumed = 0;
    run->tracker.refused = false;
    run->offer = (struct offer){.length = run->c->data.size};
    drop_input(run);
    const bool system_allocator = run->c->settings[SETTING_SYSTEM_ALLOCATOR];
    outcome->verdict =
        run->target->open(&run->decoder, run->c, system_allocator ? NULL : &run->tracker);
    run->opened = outcome->verdict.status == VLZ_OK;
}

/* Each buffer is a block of its own on the heap, so that a sanitizer sees an access outside it, or
 * through a pointer kept from an earlier call. */
static vlz_input offer_input(struct run *run, struct step step, size_t size)
{
    const size_t from = run->outcome->consumed;
    if (run->input != NULL && run->input_end == from + size && size >= INPUT_KEPT_FROM)
        return (vlz_input){run->input, run->input_size, run->input_size - size};

    drop_input(run);
    if (size == 0 && (step.flags & STEP_NULL_IN))
        return (vlz_input){0};
    const size_t offset = step.flags & STEP_OFFSET ? OFFSET_SIZE : 0;
    run->input_size = offset + size;
    run->input_end = from + size;
    run->input = allocate_exactly(run->input_size);
    memset(run->input, run->limits.junk, offset);
    if (size > 0)
        memcpy(run->input + offset, run->c->data.bytes + from, size);
    return (vlz_input){run->input, run->input_size, offset};
}

static vlz_output offer_output(const struct run *run, struct step step)
{
    if (step.out == 0 && (step.flags & STEP_NULL_OUT))
        return (vlz_output){0};
    const size_t offset = step.flags & STEP_OFFSET ? OFFSET_SIZE : 0;
    uint8_t *bytes = allocate_exactly(offset + step.out);
    memset(bytes, run->limits.junk, offset);
    return (vlz_output){bytes, offset + step.out, offset};
}

static const char *buffer_fault(const struct call *before, const struct call *after, uint8_t junk)
{
    if (after->in.bytes != before->in.bytes || after->in.size != before->in.size ||
        after->out.bytes != before->out.bytes || after->out.size != before->out.size)
        return "changed a buffer's address or size";
    if (after->in.pos < before->in.pos || after->in.pos > before->in.size ||
        after->out.pos < before->out.pos || after->out.pos > before->out.size)
        return "moved a position backwards, or out of its buffer";
    for (size_t i = 0; i < before->out.pos; i++)
        if (before->out.bytes[i] != junk)
            return "wrote before the output's position";
    return NULL;
}

static void record(struct run *run, const struct call *before, const struct call *after,
                   struct call_result result)
{
    struct outcome *outcome = run->outcome;
    const size_t consumed = after->in.pos - before->in.pos;
    const size_t stored = after->out.pos - before->out.pos;
    if (outcome->verdict.status != VLZ_OK) {
        if (consumed > 0 || stored > 0 || after->view.size > 0)
            note_violation(run, KIND_INTERFACE, "went on after its verdict");
        if (run->target->exact && result.status != outcome->verdict.status)
            note_violation(run, KIND_INTERFACE, "did not repeat its verdict");
        return;
    }
    outcome->verdict = result;
    outcome->consumed += consumed;
    if (stored > 0)
        buffer_append(&outcome->output, after->out.bytes + before->out.pos, stored);
    buffer_append(&outcome->output, after->view.bytes, after->view.size);
    outcome->capped = result.status == VLZ_OK && outcome->output.size > run->limits.output_cap;
}

static void take_step(struct run *run, struct step step, bool looping)
{
    run->outcome->steps++;
    beat(run->limits);
    if (step.flags & STEP_RESET) {
        start(run);
        return;
    }
    if (run->opened && (step.flags & STEP_LIMIT) && run->target->set_limit != NULL)
        run->target->set_limit(run->decoder, step.in);
    if (!run->opened || (step.flags & STEP_LIMIT))
        return;

    const size_t consumed = run->outcome->consumed;
    const size_t end = offer_step(&run->offer, run->c, step, consumed, looping);
    struct call before = {.in = offer_input(run, step, end - consumed),
                          .out = offer_output(run, step),
                          .finish = run->offer.finishing,
                          .wants_view = step.flags & STEP_VIEW,
                          .may_raise_limit = looping};
    struct call after = before;
    const struct call_result result = run->target->call(run->decoder, &after);
    const char *fault = buffer_fault(&before, &after, run->limits.junk);
    if (fault == NULL)
        record(run, &before, &after, result);
    note_violation(run, KIND_INTERFACE, fault != NULL ? fault : result.broken_rule);
    free(before.out.bytes);
}

static bool may_go_on(const struct run *run)
{
    return !run->outcome->capped && run->outcome->violation.kind == KIND_NONE;
}

static void take_steps(struct run *run, size_t from, size_t to, bool looping)
{
    for (size_t i = from; i < to && may_go_on(run); i++)
        take_step(run, case_step(run->c, i), looping);
}

static void make_calls(struct run *run)
{
    const struct outcome *outcome = run->outcome;
    const size_t count = case_total_steps(run->c);
    const size_t loop_start = count - run->c->loop;
    take_steps(run, 0, loop_start, false);

    bool last_pass = run->c->loop == 0;
    unsigned idle_passes = 0;
    while (!last_pass && may_go_on(run)) {
        last_pass = outcome->verdict.status != VLZ_OK;
        const size_t progress = outcome->consumed + outcome->output.size;
        take_steps(run, loop_start, count, true);
        idle_passes = progress == outcome->consumed + outcome->output.size ? idle_passes + 1 : 0;
        if (idle_passes > IDLE_PASSES_MAX && outcome->verdict.status == VLZ_OK)
            note_violation(run, KIND_HANG, "makes no progress, though it has input and room");
    }
}

static void read_source(struct run *run)
{
    struct outcome *outcome = run->outcome;
    for (unsigned rounds = case_source_rounds(run->c); rounds > 0 && run->opened; rounds--) {
        struct case_io io;
        case_io_open(&io, run->c, run->limits, &outcome->output);
        run->tracker.refused = false;
        outcome->steps++;
        outcome->verdict = run->target->decode_source(run->decoder, &io.source, &io.sink);
        outcome->consumed = SIZE_MAX;
        outcome->capped = io.capped;
        outcome->io_failed = io.failed;
        note_violation(run, KIND_INTERFACE, io.misuse);
        note_violation(run, KIND_INTERFACE, outcome->verdict.broken_rule);
    }
}

void run_case(const struct target *target, const struct hunt_case *c, struct run_limits limits,
              struct outcome *outcome)
{
    *outcome = (struct outcome){0};
    limits.output_cap = run_output_cap(c, limits);
    struct run run = {.target = target, .c = c, .limits = limits, .outcome = outcome};
    tracker_open(&run.tracker, c->settings[SETTING_FAIL_ALLOCATION], limits.junk);
    start(&run);
    if (c->settings[SETTING_DRIVER] != DRIVER_CALLS && target->decode_source != NULL)
        read_source(&run);
    else
        make_calls(&run);
    drop_input(&run);
    target->close(run.decoder);

    outcome->length = run.offer.length;
    outcome->refused = run.tracker.refused;
    outcome->allocations = run.tracker.requests;
    note_violation(&run, KIND_INTERFACE, run.tracker.fault);
    if (target->exact && run.tracker.overlapped)
        note_violation(&run, KIND_INTERFACE, "called the allocator from two threads at once");
    if (tracker_close(&run.tracker) > 0)
        note_violation(&run, KIND_LEAK, "did not release all that it allocated");
}

void run_plainly(const struct target *target, const struct hunt_case *c, size_t length,
                 struct run_limits limits, struct outcome *outcome)
{
    struct hunt_case plain = *c;
    plain.data.size = length;
    case_make_plain(&plain);
    limits.junk = (uint8_t)~limits.junk;
    run_case(target, &plain, limits, outcome);
}

void outcome_free(struct outcome *outcome)
{
    buffer_free(&outcome->output);
}
