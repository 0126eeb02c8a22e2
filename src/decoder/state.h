/* The serial decoder's state: the container, the codec and the finisher, composed. Only the files of
 * this folder include it; the rest of the library goes through internal.h. */
#ifndef VLZ_DECODER_STATE_H
#define VLZ_DECODER_STATE_H

#include "decoder/codec_memory.h"
#include "decoder/options.h"
#include "decoder/payload_sizes.h"
#include "filter/finisher.h"
#include "vlz.h"

/* Each phase acts only when nothing is in run or in ready. */
enum decoder_phase {
    PHASE_FRESH,    /* Options may be set. */
    PHASE_FRAMING,  /* The container reads. */
    PHASE_STARTING, /* container.payload is within the limit; the codec has not been started. */
    PHASE_PAYLOAD,  /* The codec reads. */
    PHASE_FLUSHING, /* The codec has ended; the finisher may hold a tail. */
    PHASE_CLOSING,  /* The sizes are to be judged, and told to the container. */
    PHASE_ENDING,   /* There is a verdict, to be given after the bytes that precede it. */
    PHASE_DONE,
};

struct span {
    size_t at;
    size_t size;
};

struct vlz_decoder {
    enum decoder_phase phase;
    vlz_status verdict; /* From PHASE_ENDING on. */
    uint32_t cpu;
    uint64_t total_out;
    struct payload_sizes sizes; /* Of this payload; no compressed bytes outside one. */
    struct span run;            /* In the window: decoded, and not yet given to the finisher. */
    struct span ready;          /* Finished, and not yet handed out. */
    bool filtered;              /* ready is in the finisher's bytes, not in the window. */

    struct decoder_options options;
    struct decoder_host host;
    vlz_error error;

    struct codec codec;
    struct container container;
    struct finisher finisher;
};

/*@ // How many bytes are written in the buffer that ready lies in.
    logic integer finished_end(struct vlz_decoder *d) =
      d->filtered != 0 ? d->finisher.ready : d->codec.window.pos;

    predicate spans_ok(struct vlz_decoder *d) =
      (d->run.size > 0 ==> d->run.at + d->run.size <= d->codec.window.pos) &&
      (d->ready.size > 0 ==> d->ready.at + d->ready.size <= finished_end(d));

    predicate drained(struct vlz_decoder *d) = d->run.size == 0 && d->ready.size == 0;

    predicate phase_ok(struct vlz_decoder *d) =
      PHASE_FRESH <= d->phase <= PHASE_DONE && (d->phase == PHASE_FRESH ==> drained(d)) &&
      (PHASE_STARTING <= d->phase <= PHASE_CLOSING ==> d->container.stage == AT_PAYLOAD) &&
      (d->phase == PHASE_PAYLOAD ==> codec_supplied(&d->codec)) &&
      (d->phase >= PHASE_ENDING ==> d->verdict != VLZ_OK) &&
      (d->phase == PHASE_DONE ==> d->ready.size == 0);

    predicate machines_ok(struct vlz_decoder *d) =
      \valid(d) && decoder_block(d) && host_ok(&d->host) && codec_ok(&d->codec) &&
      codec_owned(&d->codec) && container_ok(&d->container) && finisher_ok(&d->finisher) &&
      payload_stored_ok(&d->options.raw);

    predicate decoder_ok(struct vlz_decoder *d) = machines_ok(d) && spans_ok(d) && phase_ok(d);

    // Why a call ends. Each step consumes input, or goes to a phase of lower rank, or within its
    // phase decodes a byte, finishes one, or grows the window; and each of those has a bound.
    logic integer phase_rank(integer phase, integer stage) =
      phase == PHASE_FRAMING && stage != AT_PAYLOAD ? 2 : phase >= PHASE_ENDING ?
      PHASE_DONE - phase : 9 - phase;

    logic integer rank(struct vlz_decoder *d) = phase_rank(d->phase, d->container.stage);

    logic integer work_of(integer decoded, integer run_size, integer capacity) =
      3 * UINT64_MAX - 2 * decoded + run_size - capacity;

    logic integer work_left(struct vlz_decoder *d) =
      work_of(d->sizes.decoded, d->run.size, d->codec.window.capacity);

    predicate nearer{Before, After}(struct vlz_decoder *d) =
      rank{After}(d) < rank{Before}(d) ||
      (rank{After}(d) == rank{Before}(d) && work_left{After}(d) < work_left{Before}(d));
*/

#ifdef __FRAMAC__
#include "decoder/model/steps.h"
#endif

/* For assertions that lead the provers. */
// clang-format off
#define UNCHANGED(term) (term) == \at(term, Pre)
// clang-format on

/* What setting a verdict assigns. */
#define VERDICT_FOOTPRINT(d)                                                                       \
    (d)->phase, (d)->verdict, (d)->error.offset, (d)->error.stream, (d)->error.block,              \
        (d)->error.stored, (d)->error.computed

/* The offset of the next byte of input. */
/*@ requires exists: \valid(d);
    terminates \true;
    assigns \nothing;
    ensures model: \result == (uint64_t)next_offset(d);
*/
uint64_t vlz_decoder_offset(const vlz_decoder *d);

/* Sets the verdict, even VLZ_END, in any phase, with the container's stream and block as its place.
 * Steps give it once run and ready are empty. */
/*@ requires well_formed: decoder_ok(d);
    requires is_verdict: fault.status != VLZ_OK;
    terminates \true;
    assigns VERDICT_FOOTPRINT(d);
    ensures well_formed: decoder_ok(d);
    ensures ending: d->phase == PHASE_ENDING;
    ensures model: fails_at(d, fault.status, fault.offset, fault.stored, fault.computed) &&
      d->error.stream == d->container.stream && d->error.block == d->container.block;
    ensures model: Decoders: may_fail: \forall integer n, p;
      \old(may_fail(d, fault.status, n, p)) ==> decoder_at(d, n, p);
*/
void vlz_decoder_fail(vlz_decoder *d, struct fault fault);

/* Gives the verdict. */
/*@ requires well_formed: decoder_ok(d);
    requires ending: d->phase == PHASE_ENDING;
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
    ensures done: d->phase == PHASE_DONE;
    ensures model: d->verdict == \old(d->verdict) && drained(d) &&
      d->error.written == d->total_out && d->error.status == (d->verdict == VLZ_END ? VLZ_OK :
        d->verdict);
    ensures model: Decoders: \old(drained(d)) ==> decoder_stays{Pre, Post}(d);
    ensures model: steady{Pre, Post}(d);
*/
void vlz_decoder_conclude(vlz_decoder *d);

#endif
