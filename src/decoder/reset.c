/* Making a decoder ready for an input: at its start, or in its middle. */
#include "decoder/internal.h"
#include "decoder/state.h"

/* Forgets the last input. */
/*@ requires machines_ready: machines_ok(d);
    requires early: phase == PHASE_FRESH || phase == PHASE_FRAMING;
    terminates \true;
    assigns d->phase, d->verdict, d->total_out, d->sizes.compressed, d->run.size, d->ready.size,
      d->error;
    ensures well_formed: decoder_ok(d);
    ensures cleared: d->phase == phase && drained(d);
*/
static void clear(vlz_decoder *d, enum decoder_phase phase, uint64_t written)
{
    REQUIRES(machines_ready, vlz_codec_holds(&d->codec), d->codec.stage);
    REQUIRES(early, phase == PHASE_FRESH || phase == PHASE_FRAMING, phase);
    const vlz_error no_error = {.status = VLZ_OK};
    d->error = no_error;
    d->phase = phase;
    d->verdict = VLZ_OK;
    d->total_out = written;
    d->sizes.compressed = 0;
    d->run.size = 0;
    d->ready.size = 0;
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(cleared, d->phase == phase && d->run.size == 0 && d->ready.size == 0, d->phase);
}

void vlz_decoder_init(vlz_decoder *d)
{
    REQUIRES(exists, d != NULL, 0);
    REQUIRES(options_usable, d->options.raw.chain.count <= CHAIN_MAX, d->options.raw.chain.count);
    const struct container_entry entry = {.format = VLZ_FORMAT_AUTO};
    const struct filter_chain no_filters = {.count = 0};
    vlz_options_start_container(&d->container, &d->options, entry, d->cpu);
    vlz_finisher_start(&d->finisher, no_filters, VLZ_CHECK_NONE, d->cpu);
    d->filtered = false;
    vlz_codec_init(&d->codec);
    clear(d, PHASE_FRESH, 0);
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
}

void vlz_decoder_enter(vlz_decoder *d, struct container_entry entry, uint64_t written)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(four_bits, entry.check <= CHECK_ID_MAX, entry.check);
    vlz_options_start_container(&d->container, &d->options, entry, d->cpu);
    clear(d, PHASE_FRAMING, written);
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(framing, d->phase == PHASE_FRAMING, d->phase);
}

void vlz_decoder_begin(vlz_decoder *d)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    vlz_decoder_enter(d, vlz_options_entry(&d->options), 0);
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(framing, d->phase == PHASE_FRAMING, d->phase);
}

void vlz_decoder_rewind(vlz_decoder *d)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    vlz_decoder_begin(d);
    clear(d, PHASE_FRESH, 0);
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
}

void vlz_decoder_resume(vlz_decoder *d, const struct container *from, uint64_t written)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(between_payloads,
             vlz_container_holds(from) && from->stage != AT_PAYLOAD && from->stage != AT_FAULT,
             from->stage);
    vlz_container_copy(&d->container, from);
    clear(d, PHASE_FRAMING, written);
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(framing, d->phase == PHASE_FRAMING, d->phase);
}
