/* The way of decoded bytes: through the finisher, under the output limit, and out. */
#include "decoder/steps.h"

/* Holds the ready bytes to the limit, which comes before any fault that lies after them. */
/*@ requires well_formed: decoder_ok(d);
    requires undecided: d->phase != PHASE_FRESH && d->phase != PHASE_DONE;
    terminates \true;
    assigns d->ready.size, d->run.size, VERDICT_FOOTPRINT(d);
    ensures well_formed: decoder_ok(d);
    ensures kept_or_refused: d->run.size <= \old(d->run.size) &&
      (d->phase == \old(d->phase) || d->phase == PHASE_ENDING);
    ensures model: offered_out{Pre, Post}(d, d->ready.at, \old(d->ready.size));
    ensures model: \old(d->ready.size <= output_left(d)) ==> goes_on{Pre, Post}(d) &&
      d->run.size == \old(d->run.size);
    ensures model: decoder_stays{Pre, Post}(d);
*/
static void offer(vlz_decoder *d)
{
    const uint64_t limit = d->options.output_limit;
    const uint64_t allowed = d->total_out < limit ? limit - d->total_out : 0;
    if (d->ready.size > allowed) {
        d->ready.size = (size_t)allowed;
        d->run.size = 0;
        /*@ assert model: Decoders: may_fail: OutputBytes: reach_shortened: \forall integer n, p;
              decoder_at{Pre}(d, n, p) ==> may_fail(d, VLZ_ERROR_OUTPUT_LIMIT, n, p); */
        decoder_fail_payload(d, VLZ_ERROR_OUTPUT_LIMIT, limit, 0);
    }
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
    ensures model: d->filtered != 0 ==> \result.taken == \min(d->run.size, FINISHER_RUN_MAX) &&
      \result.ready + held_back(&d->finisher) == \old(held_back(&d->finisher)) + \result.taken;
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

/* Makes the bytes that it finished ready. */
/*@ requires well_formed: decoder_ok(d);
    requires has_run: d->run.size > 0 && d->ready.size == 0 && d->phase != PHASE_DONE;
    terminates \true;
    assigns d->finisher, d->run.at, d->run.size, d->ready.at, d->ready.size;
    ensures well_formed: decoder_ok(d);
    ensures shortened: d->run.size < \old(d->run.size);
    ensures model: digested{Pre, Post}(d, d->ready.at, d->ready.size);
    ensures model: d->run.at + d->run.size == \old(d->run.at + d->run.size) &&
      d->run.size == (d->filtered == 0 ? 0 : \max(0, \old(d->run.size) - FINISHER_RUN_MAX));
    ensures model: Lasting: Decoders: OutputBytes: output_decoded: Naming: named_decoded:
      decoder_stays{Pre, Post}(d);
*/
static void shorten_run(vlz_decoder *d)
{
    const struct span run = d->run;
    const struct finisher_yield yield = feed_finisher(d);
    d->ready.at = d->filtered ? 0 : run.at;
    d->ready.size = yield.ready;
    d->run.at = run.at + yield.taken;
    d->run.size = run.size - yield.taken;
    //@ assert model: codec_still: codec_lasts{Pre, Here}(&d->codec);
}

void vlz_decoder_finish_run(vlz_decoder *d)
{
    shorten_run(d);
    offer(d);
}

void vlz_decoder_flush(vlz_decoder *d)
{
    const bool filtered = d->filtered;
    const size_t held = vlz_finisher_flush(&d->finisher);
    d->ready.at = 0;
    d->ready.size = filtered ? held : 0;
    d->phase = PHASE_CLOSING;
    //@ assert model: Decoders: named_decoded: is_sha256_named(d) ==> decoder_stays{Pre, Here}(d);
    offer(d);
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
    //@ assert d->ready.at + d->ready.size == ready.at + ready.size;
    //@ assert model: codec_lasts{Pre, Here}(&d->codec);
    return view;
}
