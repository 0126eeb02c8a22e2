/* The decoder's invariant, and its verdict. */
#include "decoder/state.h"

/*@ requires exists: \valid(d);
    terminates \true;
    assigns \nothing;
    ensures decides: spans_ok(d) ==> \result != 0;
*/
static bool spans_hold(const vlz_decoder *d)
{
    REQUIRES(exists, d != NULL, 0);
    const size_t capacity = d->codec.window.capacity;
    const size_t room = d->filtered ? FINISHER_CAPACITY : capacity;
    const struct span run = d->run;
    const struct span ready = d->ready;
    return (run.size == 0 || (run.at <= capacity && run.size <= capacity - run.at)) &&
           (ready.size == 0 || (ready.at <= room && ready.size <= room - ready.at));
}

/*@ requires exists: \valid(d);
    terminates \true;
    assigns \nothing;
    ensures decides: phase_ok(d) ==> \result != 0;
*/
static bool phase_holds(const vlz_decoder *d)
{
    REQUIRES(exists, d != NULL, 0);
    const enum decoder_phase phase = d->phase;
    if (phase >= PHASE_ENDING)
        return d->verdict != VLZ_OK && (phase == PHASE_ENDING || d->ready.size == 0);
    if (phase == PHASE_PAYLOAD &&
        (d->codec.window.capacity == 0 || d->codec.probs_wanted > d->codec.lzma.probs_count))
        return false;
    return phase < PHASE_STARTING || d->container.stage == AT_PAYLOAD;
}

bool vlz_decoder_holds(const vlz_decoder *d)
{
    return spans_hold(d) && phase_holds(d) && vlz_codec_holds(&d->codec) &&
           vlz_container_holds(&d->container) && vlz_finisher_holds(&d->finisher);
}

uint64_t vlz_decoder_offset(const vlz_decoder *d)
{
    REQUIRES(exists, d != NULL, 0);
    return d->container.offset + d->sizes.compressed;
}

void vlz_decoder_fail(vlz_decoder *d, struct fault fault)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(is_verdict, fault.status != VLZ_OK, fault.status);
    d->error.offset = fault.offset;
    d->error.stream = d->container.stream;
    d->error.block = d->container.block;
    d->error.stored = fault.stored;
    d->error.computed = fault.computed;
    d->verdict = fault.status;
    d->phase = PHASE_ENDING;
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(ending, d->phase == PHASE_ENDING, d->phase);
}

void vlz_decoder_conclude(vlz_decoder *d)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(ending, d->phase == PHASE_ENDING, d->phase);
    d->error.status = d->verdict == VLZ_END ? VLZ_OK : d->verdict;
    d->error.written = d->total_out;
    d->run.size = 0;
    d->ready.size = 0;
    d->phase = PHASE_DONE;
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(done, d->phase == PHASE_DONE, d->phase);
}
