/* Making a decoder ready for an input: at its start, or in its middle. */
#include "decoder/internal.h"
#include "decoder/state.h"

/* Forgets the last input. */
/*@ requires machines_ready: machines_ok(d);
    requires early: phase == PHASE_FRESH || phase == PHASE_FRAMING;
    terminates \true;
    assigns d->phase, d->verdict, d->total_out, d->sizes, d->run, d->ready, d->error;
    ensures well_formed: decoder_ok(d);
    ensures cleared: d->phase == phase && drained(d);
    ensures written: \initialized(&d->phase) && \initialized(&d->verdict) &&
      \initialized(&d->total_out) && \initialized(&d->sizes) && \initialized(&d->run) &&
      \initialized(&d->ready) && \initialized(&d->error);
    ensures model: is_cleared(d, phase, written);
*/
static void clear(vlz_decoder *d, enum decoder_phase phase, uint64_t written)
{
    const vlz_error no_error = {.status = VLZ_OK};
    const struct payload_sizes no_sizes = {0};
    d->error = no_error;
    d->sizes = no_sizes;
    //@ assert model: \let error = d->error; error.status == VLZ_OK;
    //@ assert model: \let sizes = d->sizes; sizes.compressed == 0 && sizes.decoded == 0;
    d->phase = phase;
    d->verdict = VLZ_OK;
    d->total_out = written;
    d->run.at = 0;
    d->run.size = 0;
    d->ready.at = 0;
    d->ready.size = 0;
}

void vlz_decoder_init(vlz_decoder *d)
{
    const struct container_entry entry = {.format = VLZ_FORMAT_AUTO};
    const struct filter_chain no_filters = {.count = 0};
    vlz_options_start_container(&d->container, &d->options, entry, d->cpu);
    vlz_finisher_start(&d->finisher, no_filters, VLZ_CHECK_NONE, d->cpu);
    d->filtered = false;
    vlz_codec_init(&d->codec);
    clear(d, PHASE_FRESH, 0);
}

void vlz_decoder_enter(vlz_decoder *d, struct container_entry entry, uint64_t written)
{
    vlz_options_start_container(&d->container, &d->options, entry, d->cpu);
    clear(d, PHASE_FRAMING, written);
}

void vlz_decoder_enter_payload(vlz_decoder *d, struct container_entry entry, struct payload payload)
{
    vlz_container_start(&d->container, entry, payload, d->cpu);
    clear(d, PHASE_FRAMING, 0);
}

void vlz_decoder_begin(vlz_decoder *d)
{
    vlz_decoder_enter(d, vlz_options_entry(&d->options), 0);
}

void vlz_decoder_rewind(vlz_decoder *d)
{
    vlz_decoder_begin(d);
    clear(d, PHASE_FRESH, 0);
}

void vlz_decoder_resume(vlz_decoder *d, const struct container *from, uint64_t written)
{
    vlz_container_copy(&d->container, from);
    clear(d, PHASE_FRAMING, written);
}
