/* The way of decoded bytes: through the finisher, under the output limit, and out. */
#include "decoder/steps.h"

/* Makes the finished bytes ready. The limit comes before any fault that lies after them. */
/*@ requires well_formed: decoder_ok(d);
    requires undecided: d->phase != PHASE_FRESH && d->phase != PHASE_DONE;
    requires in_buffer: finished.size == 0 || finished.at + finished.size <= finished_end(d);
    terminates \true;
    assigns d->ready.at, d->ready.size, d->run.size, VERDICT_FOOTPRINT(d);
    ensures well_formed: decoder_ok(d);
    ensures kept_or_refused: d->run.size <= \old(d->run.size) &&
      (d->phase == \old(d->phase) || d->phase == PHASE_ENDING);
    ensures model: offered_out{Pre, Post}(d, finished.at, finished.size) &&
      (finished.size <= \old(output_left(d)) ==> goes_on{Pre, Post}(d) &&
        d->run.size == \old(d->run.size));
    ensures model: codec_still: d->phase == PHASE_PAYLOAD ==> codec_lasts{Pre, Post}(&d->codec);
*/
static void offer(vlz_decoder *d, struct span finished)
{
    const uint64_t limit = d->options.output_limit;
    const uint64_t allowed = d->total_out < limit ? limit - d->total_out : 0;
    const bool fits = finished.size <= allowed;
    d->ready.at = finished.at;
    d->ready.size = fits ? finished.size : (size_t)allowed;
    d->run.size = fits ? d->run.size : 0;
    if (!fits)
        decoder_fail_payload(d, VLZ_ERROR_OUTPUT_LIMIT, limit, 0);
}

/* With no filter, the bytes stay in the window. */
/*@ requires well_formed: decoder_ok(d);
    requires has_run: d->run.size > 0;
    terminates \true;
    assigns d->finisher;
    ensures still_usable: finisher_ok(&d->finisher);
    ensures taken: 1 <= \result.taken <= \old(d->run.size);
    ensures in_buffer: \result.ready <= (d->filtered != 0 ? d->finisher.ready : \old(d->run.size));
    ensures model: digested{Pre, Post}(d, d->filtered != 0 ? 0 : d->run.at, \result.ready);
    ensures model: d->filtered == 0 ==> \result.taken == d->run.size &&
      \result.ready == d->run.size && (\old(holds_nothing(&d->finisher)) ==>
        holds_nothing(&d->finisher));
    ensures model: d->filtered != 0 ==> \result.taken == \min(d->run.size, FINISHER_RUN_MAX);
*/
static struct finisher_yield feed_finisher(vlz_decoder *d)
{
    const struct span run = d->run;
    const bool filtered = d->filtered;
    //@ assert window_ok(&d->codec.window);
    struct finisher_yield yield = {run.size, run.size};
    if (filtered)
        yield = vlz_finisher_feed(&d->finisher, d->codec.window.bytes, run.at, run.size);
    else
        vlz_finisher_pass(&d->finisher, d->codec.window.bytes, run.at, run.size);
    return yield;
}

/* Returns the bytes that it finished. */
/*@ requires well_formed: decoder_ok(d);
    requires has_run: d->run.size > 0 && d->ready.size == 0;
    terminates \true;
    assigns d->finisher, d->run.at, d->run.size;
    ensures well_formed: decoder_ok(d);
    ensures shortened: d->run.size < \old(d->run.size);
    ensures in_buffer: \result.at + \result.size <= finished_end(d);
    ensures model: digested{Pre, Post}(d, \result.at, \result.size);
    ensures model: codec_still: codec_lasts{Pre, Post}(&d->codec);
    ensures model: d->run.at + d->run.size == \old(d->run.at + d->run.size) &&
      d->run.size == (d->filtered == 0 ? 0 : \max(0, \old(d->run.size) - FINISHER_RUN_MAX));
    ensures model: d->filtered == 0 ==> \result.at == \old(d->run.at) &&
      \result.size == \old(d->run.size) && (\old(holds_nothing(&d->finisher)) ==>
        holds_nothing(&d->finisher));
*/
static struct span shorten_run(vlz_decoder *d)
{
    const struct span run = d->run;
    const struct finisher_yield yield = feed_finisher(d);
    const struct span finished = {d->filtered ? 0 : run.at, yield.ready};
    d->run.at = run.at + yield.taken;
    d->run.size = run.size - yield.taken;
    return finished;
}

void vlz_decoder_finish_run(vlz_decoder *d)
{
    offer(d, shorten_run(d));
}

void vlz_decoder_flush(vlz_decoder *d)
{
    const bool filtered = d->filtered;
    const size_t held = vlz_finisher_flush(&d->finisher);
    const struct span tail = {0, filtered ? held : 0};
    d->phase = PHASE_CLOSING;
    offer(d, tail);
}

/*@ requires readable: size > 0 && \valid_read(bytes + (at .. at + size - 1));
    terminates \true;
    assigns \nothing;
    ensures taken: \result.size == \min(most, size);
    ensures readable: \object_pointer(\result.bytes) &&
      \valid_read(\result.bytes + (0 .. \result.size - 1));
    ensures model: \result.bytes == bytes + at;
*/
static vlz_view view_of(const uint8_t *bytes, size_t at, size_t size, size_t most)
{
    return (vlz_view){bytes + at, size < most ? size : most};
}

vlz_view vlz_decoder_take(vlz_decoder *d, size_t most)
{
    const struct span ready = d->ready;
    const vlz_view view = d->filtered ? view_of(d->finisher.bytes, ready.at, ready.size, most)
                                      : view_of(d->codec.window.bytes, ready.at, ready.size, most);
    d->ready.at = ready.at + view.size;
    d->ready.size = ready.size - view.size;
    d->total_out += view.size;
    //@ assert model: codec_lasts{Pre, Here}(&d->codec);
    return view;
}
