#include "hunt/lockstep.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hunt/lockstep_differences.h"

enum {
    /* More than the TELL flags, the memory limit and LZMA_BUF_ERROR can take between two bytes. */
    IDLE_CALLS_MAX = 8
};

struct lockstep {
    const struct hunt_case *c;
    struct run_limits limits;
    struct side ours, theirs;
    struct offer offer;
    bool is_over;   /* Until a reset. */
    bool was_full;  /* An output buffer, in the last call. */
    uint64_t limit; /* What lzma_memlimit_get should give on our side. */
    uint64_t calls;
    const char *listed;
    const char *difference;
};

static void call_side(struct lockstep *l, struct side *s, size_t end, struct step step)
{
    const size_t size = end > s->consumed ? end - s->consumed : 0;
    uint8_t *in = size == 0 && (step.flags & STEP_NULL_IN) ? NULL : allocate_exactly(size);
    uint8_t *out =
        step.out == 0 && (step.flags & STEP_NULL_OUT) ? NULL : allocate_exactly(step.out);
    if (size > 0)
        memcpy(in, l->c->data.bytes + s->consumed, size);
    struct call call = {
        .in = {in, size, 0}, .out = {out, step.out, 0}, .finish = l->offer.finishing};
    beat(l->limits);
    s->ret = driver_call(&s->driver, &call);
    s->is_starved = driver_is_starved(&s->driver, s->ret, l->offer.finishing);
    s->is_full = call.out.pos == step.out;
    s->consumed += call.in.pos;
    buffer_append(&s->output, out, call.out.pos);
    free(in);
    free(out);
}

static bool has_news(const struct side *s)
{
    return s->is_starved || (s->ret != LZMA_OK && s->ret != LZMA_BUF_ERROR);
}

/* Gives the one that is behind all the input so far, and room, until it has news too. */
static void catch_up(struct lockstep *l, struct side *s)
{
    for (unsigned idle = 0; !has_news(s) && idle < IDLE_CALLS_MAX;) {
        const size_t before = s->consumed + s->output.size;
        call_side(l, s, l->offer.seen, (struct step){STEP_ALL, STEP_AMPLE, 0});
        idle = s->consumed + s->output.size > before ? 0 : idle + 1;
        if (s->output.size > l->limits.output_cap)
            return;
    }
}

/* Gives the data of lzma_stream_buffer_decode to our stream decoder, which tells more. */
static void ask_stream_decoder(struct lockstep *l, struct dispute *dispute)
{
    struct hunt_case streamed = *l->c;
    struct side s = {.ret = LZMA_OK};
    streamed.settings[SETTING_DECODER] = DECODER_STREAM;
    driver_init(&s.driver, &our_calls, NULL);
    if (case_decoder(l->c) == DECODER_STREAM_BUFFER &&
        driver_start(&s.driver, &streamed) == LZMA_OK)
        catch_up(l, &s);
    dispute->is_as_streamed = (s.is_starved ? LZMA_DATA_ERROR : s.ret) == l->ours.ret;
    dispute->streamed_cause = vlz_compat_cause(&s.driver.stream);
    our_calls.end(&s.driver.stream);
    buffer_free(&s.output);
}

static bool has_limit(const struct lockstep *l)
{
    return case_decoder(l->c) <= DECODER_LZIP;
}

static uint64_t usage_of(const struct side *s)
{
    const struct lzma_driver *d = &s->driver;
    return case_decoder(d->c) == DECODER_STREAM_BUFFER ? d->limit : d->calls->memusage(&d->stream);
}

/* What the other calls say of a stream, once the results agree. */
static const char *state_difference(struct lockstep *l, bool is_threaded)
{
    struct lzma_driver *ours = &l->ours.driver;
    struct lzma_driver *theirs = &l->theirs.driver;
    const lzma_ret ret = l->ours.ret;
    const bool is_whole = case_is_one_call(l->c);
    if (!is_whole && ret >= LZMA_NO_CHECK && ret <= LZMA_GET_CHECK &&
        our_calls.get_check(&ours->stream) != real_calls.get_check(&theirs->stream))
        return "lzma_get_check differs";
    const bool tells_usage = case_decoder(l->c) != DECODER_STREAM_MT &&
                             (ret == LZMA_MEMLIMIT_ERROR || ret == LZMA_STREAM_END);
    if (tells_usage && !usages_agree(usage_of(&l->ours), usage_of(&l->theirs)))
        return "lzma_memusage differs";
    if (ret == LZMA_STREAM_END &&
        (ours->block.compressed_size != theirs->block.compressed_size ||
         ours->block.uncompressed_size != theirs->block.uncompressed_size ||
         memcmp(ours->block.raw_check, theirs->block.raw_check, LZMA_CHECK_SIZE_MAX) != 0))
        return "the block's sizes or check differ";

    if (our_calls.memlimit_get(&ours->stream) != l->limit)
        return "lzma_memlimit_get is not the limit that was set";

    uint64_t in = 0;
    uint64_t out = 0;
    our_calls.get_progress(&ours->stream, &in, &out);
    const bool may_lag = is_threaded && ret != LZMA_STREAM_END && in < l->ours.consumed;
    if (!is_whole &&
        (ours->stream.total_in != l->ours.consumed || (in != l->ours.consumed && !may_lag) ||
         ours->stream.total_out != l->ours.output.size || out != l->ours.output.size))
        return "the totals or lzma_get_progress disagree with the buffers";
    return NULL;
}

static const char *result_difference(const struct lockstep *l, bool is_loose, bool is_threaded,
                                     bool is_apart)
{
    const struct side *ours = &l->ours;
    const struct side *theirs = &l->theirs;
    const bool is_news = has_news(ours) || has_news(theirs);
    if (ours->ret != theirs->ret && (is_news || !(is_loose || l->was_full)))
        return "the return codes differ";
    if (ours->output.size != theirs->output.size && (is_news || !(is_threaded || is_apart)))
        return "total_out differs";
    const bool input_is_told = is_threaded ? ours->ret == LZMA_STREAM_END : is_news || !is_loose;
    return input_is_told && ours->consumed != theirs->consumed ? "total_in differs" : NULL;
}

static void judge(struct lockstep *l, bool is_apart, bool was_apart, size_t checked)
{
    struct side *ours = &l->ours;
    struct side *theirs = &l->theirs;
    const bool is_threaded = case_has_threads(l->c);
    const bool is_whole = case_is_one_call(l->c);
    const bool is_loose = is_apart || is_threaded || ours->is_full || theirs->is_full;
    if (!is_whole && (is_loose || l->was_full) && has_news(ours) != has_news(theirs))
        catch_up(l, has_news(ours) ? theirs : ours);

    const size_t common = smaller(ours->output.size, theirs->output.size);
    const bool bytes_differ =
        common > checked &&
        memcmp(ours->output.bytes + checked, theirs->output.bytes + checked, common - checked) != 0;
    l->difference =
        bytes_differ ? "the bytes differ" : result_difference(l, is_loose, is_threaded, is_apart);
    if (l->difference == NULL)
        l->difference = state_difference(l, is_threaded);
    l->was_full = is_loose || was_apart;
    l->is_over = is_whole || ours->is_starved || ours->ret == LZMA_STREAM_END ||
                 ours->ret == LZMA_MEM_ERROR ||
                 (ours->ret >= LZMA_FORMAT_ERROR && ours->ret != LZMA_BUF_ERROR) ||
                 common > l->limits.output_cap;
    if (l->difference == NULL)
        return;

    /* Either may notice damage later than the other. Then it must refuse the rest of the data. */
    struct dispute dispute = {
        l->c, ours, theirs, ours->ret, theirs->ret, bytes_differ, .is_split = l->calls > 1};
    if (!is_whole && !l->offer.finishing) {
        l->offer.seen = l->offer.length;
        l->offer.finishing = true;
    }
    if (!is_whole) {
        catch_up(l, ours);
        catch_up(l, theirs);
    } else if (ours->ret != LZMA_STREAM_END && theirs->ret != LZMA_STREAM_END) {
        const struct step ample = {STEP_ALL, smaller(l->limits.output_cap, STEP_ROOM_MAX), 0};
        call_side(l, ours, l->offer.length, ample);
        call_side(l, theirs, l->offer.length, ample);
        ask_stream_decoder(l, &dispute);
    }
    const char *listed = listed_difference(&dispute);
    if (listed != NULL) {
        l->listed = listed;
        l->difference = NULL;
    }
    l->is_over = true;
}

static void start(struct lockstep *l)
{
    for (struct side *s = &l->ours; s != NULL; s = s == &l->ours ? &l->theirs : NULL) {
        s->ret = driver_start(&s->driver, l->c);
        s->consumed = s->output.size = 0;
        s->is_starved = s->is_full = false;
    }
    l->offer = (struct offer){.length = l->c->data.size};
    l->limit = our_calls.memlimit_get(&l->ours.driver.stream);
    l->was_full = false;
    l->is_over = l->ours.ret != LZMA_OK || l->theirs.ret != LZMA_OK;
    const struct dispute dispute = {l->c,        &l->ours,      &l->theirs,
                                    l->ours.ret, l->theirs.ret, .is_split = false};
    if (l->ours.ret != l->theirs.ret && (l->listed = listed_difference(&dispute)) == NULL)
        l->difference = "the results of initialising differ";
    /* Reused, liblzma's detecting decoder tells the old limit until it has seen a byte. */
    else if ((l->calls == 0 || case_decoder(l->c) != DECODER_AUTO) &&
             our_calls.memlimit_get(&l->ours.driver.stream) !=
                 real_calls.memlimit_get(&l->theirs.driver.stream))
        l->difference = "lzma_memlimit_get differs";
}

static void set_limits(struct lockstep *l, uint64_t ours, uint64_t theirs)
{
    const bool is_comparable =
        !has_limit(l) || (!case_has_threads(l->c) && !l->was_full &&
                          !is_between_usages(ours, usage_of(&l->ours), usage_of(&l->theirs)));
    const lzma_ret ret = our_calls.memlimit_set(&l->ours.driver.stream, ours);
    l->limit = ret == LZMA_OK ? ours : l->limit;
    const bool agree = ret == real_calls.memlimit_set(&l->theirs.driver.stream, theirs);
    if (!agree && is_comparable)
        l->difference = "lzma_memlimit_set differs";
    l->is_over = !agree;
}

static void take_step(struct lockstep *l, struct step step, bool looping)
{
    l->calls++;
    if (step.flags & STEP_RESET) {
        start(l);
    } else if (!l->is_over && (step.flags & STEP_LIMIT)) {
        set_limits(l, step.in, step.in);
    } else if (!l->is_over) {
        const size_t ahead =
            l->ours.consumed > l->theirs.consumed ? l->ours.consumed : l->theirs.consumed;
        const size_t offered = offer_step(&l->offer, l->c, step, ahead, looping);
        /* A call with no input gives none to the one that is behind either. */
        const size_t end = l->offer.finishing || step.in > 0 ? offered : 0;

        const bool was_apart = l->ours.consumed != l->theirs.consumed;
        const bool is_apart =
            (was_apart && end < ahead) || l->ours.output.size != l->theirs.output.size;
        const size_t checked = smaller(l->ours.output.size, l->theirs.output.size);
        call_side(l, &l->ours, end, step);
        call_side(l, &l->theirs, end, step);
        judge(l, is_apart, was_apart, checked);
        if (!l->is_over && looping && l->ours.ret == LZMA_MEMLIMIT_ERROR)
            set_limits(l, driver_limit_needed(&l->ours.driver),
                       driver_limit_needed(&l->theirs.driver));
    }
}

static void take_steps(struct lockstep *l)
{
    const size_t count = case_total_steps(l->c);
    const size_t loop_start = count - l->c->loop;
    for (size_t i = 0; i < loop_start && l->difference == NULL; i++)
        take_step(l, case_step(l->c, i), false);

    for (unsigned idle = 0; l->c->loop > 0 && !l->is_over && l->difference == NULL;) {
        const size_t before =
            l->ours.consumed + l->ours.output.size + l->theirs.consumed + l->theirs.output.size;
        for (size_t i = loop_start; i < count && l->difference == NULL; i++)
            take_step(l, case_step(l->c, i), true);
        idle = l->ours.consumed + l->ours.output.size + l->theirs.consumed + l->theirs.output.size >
                       before
                   ? 0
                   : idle + 1;
        if (idle > IDLE_CALLS_MAX)
            l->difference = "neither makes progress";
    }
}

struct violation lockstep_compare(const struct hunt_case *c, struct run_limits limits,
                                  const char **listed)
{
    limits.output_cap = run_output_cap(c, limits);
    struct lockstep l = {.c = c, .limits = limits};
    struct alloc_tracker tracker;
    tracker_open(&tracker, 0, limits.junk);
    const bool is_custom = !c->settings[SETTING_SYSTEM_ALLOCATOR];
    driver_init(&l.ours.driver, &our_calls, is_custom ? &tracker : NULL);
    driver_init(&l.theirs.driver, &real_calls, &tracker);
    start(&l);
    take_steps(&l);

    struct violation violation = {l.difference != NULL ? KIND_TARGETS : KIND_NONE, l.difference,
                                  ""};
    snprintf(
        violation.detail, sizeof violation.detail,
        "at step %" PRIu64 ", vlz-lzma: %s (%s), in %zu, out %zu; liblzma: %s, in %zu, out %zu",
        l.calls, lzma_ret_name(l.ours.ret),
        vlz_status_name(vlz_compat_cause(&l.ours.driver.stream)), l.ours.consumed,
        l.ours.output.size, lzma_ret_name(l.theirs.ret), l.theirs.consumed, l.theirs.output.size);
    our_calls.end(&l.ours.driver.stream);
    real_calls.end(&l.theirs.driver.stream);
    buffer_free(&l.ours.output);
    buffer_free(&l.theirs.output);
    tracker_close(&tracker);
    *listed = l.listed;
    return violation;
}
