/* The way of decoded bytes: through the finisher, under the output limit, and out. */
#include "decoder/steps.h"

/* Makes the finished bytes ready. The limit comes before any fault that lies after them. */
/*@ requires well_formed: decoder_ok(d);
    requires undecided: d->phase != PHASE_DONE;
    requires in_buffer: finished.size == 0 || finished.at + finished.size <=
      (d->filtered != 0 ? FINISHER_CAPACITY : d->codec.window.capacity);
    terminates \true;
    assigns d->ready.at, d->ready.size, d->run.size, VERDICT_FOOTPRINT(d);
    ensures well_formed: decoder_ok(d);
    ensures kept_or_refused: d->run.size <= \old(d->run.size) &&
      (d->phase == \old(d->phase) || d->phase == PHASE_ENDING);
*/
static void offer(vlz_decoder *d, struct span finished)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(undecided, d->phase != PHASE_DONE, d->phase);
    REQUIRES(in_buffer,
             finished.size <= (d->filtered ? FINISHER_CAPACITY : d->codec.window.capacity),
             finished.at, finished.size);
    const enum decoder_phase phase = d->phase;
    const uint64_t limit = d->options.output_limit;
    const uint64_t allowed = d->total_out < limit ? limit - d->total_out : 0;
    const bool fits = finished.size <= allowed;
    d->ready.at = finished.at;
    d->ready.size = fits ? finished.size : (size_t)allowed;
    d->run.size = fits ? d->run.size : 0;
    if (!fits)
        decoder_fail_payload(d, VLZ_ERROR_OUTPUT_LIMIT, limit, 0);
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(kept_or_refused, d->phase == phase || d->phase == PHASE_ENDING, d->phase, phase);
}

/* With no filter, the bytes stay in the window. */
/*@ requires well_formed: decoder_ok(d);
    requires has_run: d->run.size > 0;
    terminates \true;
    assigns d->finisher;
    ensures still_usable: finisher_ok(&d->finisher);
    ensures taken: 1 <= \result.taken <= \old(d->run.size);
    ensures in_buffer: \result.ready <= (d->filtered != 0 ? FINISHER_CAPACITY : \old(d->run.size));
*/
static struct finisher_yield feed_finisher(vlz_decoder *d)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(has_run, d->run.size > 0, d->run.size);
    const struct span run = d->run;
    const bool filtered = d->filtered;
    struct finisher_yield yield = {run.size, run.size};
    if (filtered)
        yield = vlz_finisher_feed(&d->finisher, d->codec.window.bytes, run.at, run.size);
    else
        vlz_finisher_pass(&d->finisher, d->codec.window.bytes, run.at, run.size);
    ENSURES(still_usable, vlz_finisher_holds(&d->finisher), yield.ready);
    ENSURES(taken, 1 <= yield.taken && yield.taken <= run.size, yield.taken, run.size);
    ENSURES(in_buffer, yield.ready <= (filtered ? FINISHER_CAPACITY : run.size), yield.ready);
    return yield;
}

/* Returns the bytes that it finished. */
/*@ requires well_formed: decoder_ok(d);
    requires has_run: d->run.size > 0;
    terminates \true;
    assigns d->finisher, d->run.at, d->run.size;
    ensures well_formed: decoder_ok(d);
    ensures shortened: d->run.size < \old(d->run.size);
    ensures in_buffer: \result.at + \result.size <=
      (d->filtered != 0 ? FINISHER_CAPACITY : d->codec.window.capacity);
*/
static struct span shorten_run(vlz_decoder *d)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(has_run, d->run.size > 0, d->run.size);
    const struct span run = d->run;
    const struct finisher_yield yield = feed_finisher(d);
    const struct span finished = {d->filtered ? 0 : run.at, yield.ready};
    d->run.at = run.at + yield.taken;
    d->run.size = run.size - yield.taken;
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(shortened, d->run.size < run.size, d->run.size, run.size);
    ENSURES(in_buffer, !d->filtered || finished.size <= FINISHER_CAPACITY, finished.size);
    return finished;
}

void vlz_decoder_finish_run(vlz_decoder *d)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(has_run, d->run.size > 0 && d->ready.size == 0, d->run.size, d->ready.size);
    offer(d, shorten_run(d));
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
}

void vlz_decoder_flush(vlz_decoder *d)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(in_phase, d->phase == PHASE_FLUSHING && d->ready.size == 0, d->phase);
    const bool filtered = d->filtered;
    const size_t held = vlz_finisher_flush(&d->finisher);
    const struct span tail = {0, filtered ? held : 0};
    d->phase = PHASE_CLOSING;
    offer(d, tail);
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(moved_on, d->phase > PHASE_FLUSHING, d->phase);
}

vlz_view vlz_decoder_take(vlz_decoder *d, size_t most)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(has_bytes, d->ready.size > 0, d->ready.size);
    const struct span ready = d->ready;
    const uint8_t *bytes = d->filtered ? d->finisher.bytes : d->codec.window.bytes;
    const vlz_view view = {bytes + ready.at, ready.size < most ? ready.size : most};
    d->ready.at = ready.at + view.size;
    d->ready.size = ready.size - view.size;
    d->total_out += view.size;
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(taken, view.size <= most && view.size <= ready.size, view.size, most);
    ENSURES(readable, view.bytes != NULL, view.size);
    return view;
}
