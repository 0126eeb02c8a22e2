/* The loop that reads, steps the decoder and writes. */
#include "stream/threads/team.h"

enum {
    /* A page is an eighth of the threshold, within these bounds. All the sizes of the threads' work
     * follow from it, so that a low threshold has a small input meet every case. */
    PAGE_SIZE_LEAST = 256,
    PAGE_SIZE_MOST = 65536,
    THRESHOLD_PAGES = 8,

    /* A pipe's tape keeps this much from the payload's start, for a scout that sets out late. */
    KEPT_PAGES = 2 * THRESHOLD_PAGES,
};

static void free_state(vlz_decoder *d)
{
    struct source_state *state = d->source;

    if (state->team)
        vlz_team_free(state->team);
    vlz_stock_empty(&state->stock);
    struct memory memory = state->memory;
    vlz_memory_release(&memory, state, sizeof *state);
    d->source = NULL;
    d->source_memory = NULL;
}

static struct source_state *state_of(vlz_decoder *d)
{
    if (d->source)
        return d->source;

    struct memory memory = {.allocator = d->memory.allocator, .limit = VLZ_UNLIMITED};
    struct source_state *state = vlz_memory_allocate(&memory, sizeof *state);
    if (!state)
        return NULL;
    *state = (struct source_state){.memory = memory, .stock.memory = &state->memory};
    d->source = state;
    d->source_memory = &state->memory;
    d->free_source = free_state;
    return state;
}

vlz_status vlz_decoder_foresee(vlz_decoder *decoder, const vlz_forecast *forecast)
{
    if (!decoder)
        return VLZ_ERROR_ARGUMENT;
    struct source_state *state = state_of(decoder);
    if (!state)
        return VLZ_ERROR_NO_MEMORY;
    if (state->team)
        vlz_team_shed(state->team);
    state->forecast = forecast ? *forecast : (vlz_forecast){NULL, NULL};
    return VLZ_OK;
}

/* Counting the cores reads files, so it waits until there is work for them. */
static unsigned threads_for(const vlz_decoder *d, struct source_state *state)
{
    if (d->options.threads == 0 && state->cores == 0)
        state->cores = vlz_usable_cores();
    return (unsigned)least(d->options.threads ? d->options.threads : state->cores, CREW_MAX);
}

static void begin(vlz_decoder *d, struct source_state *state, const vlz_source *source)
{
    size_t page_size = (size_t)least(
        greatest(d->options.thread_threshold / THRESHOLD_PAGES, PAGE_SIZE_LEAST), PAGE_SIZE_MOST);

    state->threads = state->team ? threads_for(d, state) : 0;
    if (state->team && (state->threads == 1 || page_size != state->stock.page_size))
        vlz_team_free(state->team);
    if (page_size != state->stock.page_size)
        vlz_stock_empty(&state->stock);
    state->stock.page_size = page_size;
    state->position = 0;
    state->may_engage = d->options.threads != 1;

    state->tape = state->team ? vlz_team_claim(state->team, source) : NULL;
    if (state->tape) {
        state->may_engage = false;
        vlz_team_engage(d);
    } else {
        state->tape = &state->plain;
        vlz_tape_start(state->tape, source, &state->stock);
    }
}

static void finish(const vlz_decoder *d, struct source_state *state)
{
    bool in_series = state->forecast.next && state->tape->source.identity != 0;

    state->streak =
        in_series && d->total_out >= least_payload(d) ? state->streak + d->total_out : 0;
    if (state->team)
        vlz_team_leave(state->team);
    else
        vlz_tape_release(state->tape, UINT64_MAX);
    state->tape = NULL;
    state->engaged = false;
}

/* Whether the options leave memory for a team, and for the input that is kept for it. */
static bool has_room_for_team(const vlz_decoder *d, const struct source_state *state)
{
    uint64_t more = sizeof(struct team) + 2 * KEPT_PAGES * (uint64_t)state->stock.page_size;

    return vlz_depot_reserve(d) + more <= least(d->options.thread_memory, d->memory.limit);
}

/* The work is what has been decoded, and what is known to be left to read: never a header's claim. */
static void consider_threads(vlz_decoder *d, struct source_state *state)
{
    const vlz_source *source = &state->tape->source;
    uint64_t known = source->read_at ? least(source->size, VLI_MAX) : state->tape->end;
    uint64_t work = d->total_out + known;

    if (work < least_payload(d) || work + state->streak < d->options.thread_threshold ||
        !has_room_for_team(d, state))
        return;
    state->may_engage = false;
    state->threads = threads_for(d, state);
    if (state->threads > 1)
        vlz_team_engage(d);
}

static void release_input(const vlz_decoder *d, struct source_state *state)
{
    uint64_t needed = state->engaged ? vlz_relay_prune(state->team) : state->position;
    uint64_t start = d->container.offset;

    if ((state->may_engage || state->engaged) && !state->tape->source.read_at &&
        d->phase == PHASE_PAYLOAD && start < needed &&
        needed - start < KEPT_PAGES * state->stock.page_size && has_room_for_team(d, state))
        needed = start;
    vlz_tape_release(state->tape, needed);
}

/* The decoder has used all that was read, and has handed out all that it could. */
static void read_on(vlz_decoder *d, struct source_state *state)
{
    struct tape *tape = state->tape;

    if (tape->state == TAPE_FAILED) {
        vlz_decoder_abort(d, fault_at(VLZ_ERROR_READ, tape->end));
        return;
    }
    release_input(d, state);
    if (vlz_tape_read(tape))
        return;

    /* Alone, the decoder can read into the page that it has just used up. */
    if (state->engaged) {
        vlz_relay_recall(state->team);
        vlz_team_shed(state->team);
    }
    state->engaged = false;
    state->may_engage = false;
    release_input(d, state);
    if (!vlz_tape_read(tape))
        vlz_decoder_abort(d, fault_at(VLZ_ERROR_NO_MEMORY, tape->end));
}

static void step_decoder(vlz_decoder *d, struct source_state *state)
{
    struct tape *tape = state->tape;
    vlz_input in = vlz_tape_view(tape, state->position);
    bool last = tape->state == TAPE_ENDED && state->position + in.size == tape->end;
    bool satisfied = vlz_decoder_step(d, &in, last, DECODER_RUN_MAX);

    state->position += in.pos;
    if (!satisfied && state->position == tape->end)
        read_on(d, state);
}

static void advance(vlz_decoder *d, struct source_state *state)
{
    enum relay_turn turn = RELAY_STEP;

    if (state->may_engage && d->phase == PHASE_PAYLOAD)
        consider_threads(d, state);
    if (state->engaged && d->run.size == 0) {
        release_input(d, state);
        turn = vlz_relay(state->team);
    }
    if (turn == RELAY_STEP)
        step_decoder(d, state);
    else if (turn == RELAY_READ)
        read_on(d, state);
}

static void write_ready(vlz_decoder *d, const vlz_sink *sink)
{
    vlz_view view = vlz_decoder_take(d, SIZE_MAX);

    if (view.size > 0 && sink->write(sink->opaque, view.bytes, view.size) != 0) {
        d->total_out -= view.size;
        vlz_decoder_abort(d, fault_at(VLZ_ERROR_WRITE, vlz_decoder_offset(d)));
    }
}

vlz_status vlz_decode_source(vlz_decoder *decoder, const vlz_source *source, const vlz_sink *sink)
{
    if (!decoder || !source || !sink || !sink->write || !(source->read || source->read_at))
        return VLZ_ERROR_ARGUMENT;
    vlz_decoder_reset(decoder);
    struct source_state *state = state_of(decoder);
    if (!state)
        return vlz_decoder_abort(decoder, fault_at(VLZ_ERROR_NO_MEMORY, 0));

    begin(decoder, state, source);
    while (decoder->phase != PHASE_DONE) {
        if (decoder->ready.size > 0)
            write_ready(decoder, sink);
        else
            advance(decoder, state);
    }
    finish(decoder, state);
    return decoder->verdict;
}
