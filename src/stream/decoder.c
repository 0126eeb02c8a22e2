/* The decoder's state: its invariant, its start and its verdict. */
#include "stream/decoder.h"

#include "stream/steps.h"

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

uint64_t vlz_decoder_memory_needed(struct payload payload)
{
    REQUIRES(usable, vlz_payload_holds(payload), payload.properties.lc, payload.properties.lp);
    return sizeof(vlz_decoder) + vlz_memory_for_codec(payload);
}

uint64_t vlz_decoder_offset(const vlz_decoder *d)
{
    REQUIRES(exists, d != NULL, 0);
    return d->container.offset + d->tally.compressed;
}

/*@ requires exist: \valid(c) && \valid_read(options);
    requires options_usable: payload_stored_ok(&options->raw);
    requires four_bits: entry.check <= CHECK_ID_MAX;
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
*/
static void start_container(struct container *c, const struct decoder_options *options,
                            struct container_entry entry, uint32_t cpu)
{
    REQUIRES(exist, c != NULL && options != NULL, 0);
    REQUIRES(options_usable, options->raw.chain.count <= CHAIN_MAX, options->raw.chain.count);
    REQUIRES(four_bits, entry.check <= CHECK_ID_MAX, entry.check);
    struct payload raw = vlz_payload_load(&options->raw);
    raw.is_lzma2 = entry.format == VLZ_FORMAT_RAW_LZMA2;
    raw.decoded_size = raw.is_lzma2 ? VLZ_UNKNOWN : raw.decoded_size;
    vlz_container_start(c, entry, raw, cpu);
    ENSURES(well_formed, vlz_container_holds(c), c->stage);
}

/* Forgets the last input. */
/*@ requires machines_ready: machines_ok(d);
    requires early: phase == PHASE_FRESH || phase == PHASE_FRAMING;
    terminates \true;
    assigns d->phase, d->verdict, d->total_out, d->tally.compressed, d->run.size, d->ready.size,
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
    d->tally.compressed = 0;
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
    start_container(&d->container, &d->options, entry, d->cpu);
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
    start_container(&d->container, &d->options, entry, d->cpu);
    clear(d, PHASE_FRAMING, written);
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(framing, d->phase == PHASE_FRAMING, d->phase);
}

void vlz_decoder_begin(vlz_decoder *d)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    const struct container_entry entry = {
        .format = d->options.format,
        .extent = d->options.single_stream ? EXTENT_STREAM : EXTENT_ALL,
    };
    vlz_decoder_enter(d, entry, 0);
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

vlz_status vlz_decoder_abort(vlz_decoder *d, struct fault fault)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(is_verdict, fault.status != VLZ_OK, fault.status);
    vlz_decoder_fail(d, fault);
    vlz_decoder_conclude(d);
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    return fault.status;
}
