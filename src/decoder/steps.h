/* The steps that vlz_decoder_step chooses from. */
#ifndef VLZ_DECODER_STEPS_H
#define VLZ_DECODER_STEPS_H

#include "decoder/internal.h"
#include "decoder/state.h"

struct stride {
    size_t consumed;
    bool moved; /* False when more input is needed. */
};

/* Lets the container read up to its next event, and acts on that. */
/*@ requires well_formed: decoder_ok(d);
    requires readable: given_ok(in);
    requires in_phase: d->phase == PHASE_FRAMING;
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
    ensures in_input: \result.consumed <= in.size - in.pos;
    ensures starved: \result.moved == 0 ==> \result.consumed == in.size - in.pos && last == 0;
    ensures nearer_the_end: \result.moved != 0 ==> \result.consumed > 0 || nearer{Pre, Post}(d);
    ensures model: Decoders: InputBytes: is_passed: \old(drained(d)) ==>
      decoder_stepped{Pre, Post}(d, in, \result.consumed);
    ensures model: \forall integer n, p;
      \old(decoder_rests(d, n, p) && input_at(d, in.bytes, in.pos, in.size, p)) ==>
      !awaits_sha256(d, n);
    ensures model: \base_addr(in.bytes) != \base_addr(d) ==> check_enforced{Pre, Post}(d);
    ensures model: fails(d, VLZ_END) ==> d->container.stage == AT_END ||
      d->container.stage == AT_FAULT && d->container.fault.status == VLZ_END;
    ensures model: steady{Pre, Post}(d);
    ensures model: none_reached: payload_admitted{Pre, Post}(d);
*/
struct stride vlz_decoder_frame(vlz_decoder *d, vlz_input in, bool last);

/* Holds the payload that the container has described to the memory limit. */
/*@ requires well_formed: decoder_ok(d);
    requires described: d->container.stage == AT_PAYLOAD;
    terminates \true;
    assigns d->sizes, VERDICT_FOOTPRINT(d);
    ensures well_formed: decoder_ok(d);
    ensures moved_on: d->phase > PHASE_FRAMING;
    ensures model: admitted(d);
    ensures model: \let p = &d->container.payload; \let f = &p->chain.filters[0];
      d->phase == PHASE_STARTING <==>
      DECODER_SIZE + most_memory(p) <= d->host.memory.limit &&
      liblzma_memory(p->is_lzma2, p->dictionary_size, p->chain.count, f[0].id, f[1].id, f[2].id) <=
      d->options.estimate_limit;
    ensures model: d->phase == PHASE_ENDING ==> d->error.stored < d->error.computed;
*/
void vlz_decoder_admit(vlz_decoder *d);

/* Starts the finisher and the codec. */
/*@ requires well_formed: decoder_ok(d);
    requires in_phase: d->phase == PHASE_STARTING && drained(d);
    terminates \true;
    assigns *d, CODEC_BLOCKS, codec_epoch;
    ensures well_formed: decoder_ok(d);
    ensures moved_on: d->phase > PHASE_STARTING;
    ensures model: decoder_stays{Pre, Post}(d);
    ensures model: \old(is_starting(d, 0)) && !IsCompared(Check) ==> has_started(d);
    ensures model: d->phase == PHASE_PAYLOAD || d->phase == PHASE_ENDING &&
      lacks_memory(d->verdict);
    ensures model: steady{Pre, Post}(d);
*/
void vlz_decoder_start_payload(vlz_decoder *d);

/* Gives the window its next size. */
/*@ requires well_formed: decoder_ok(d);
    requires in_phase: d->phase == PHASE_PAYLOAD;
    requires not_wrapped: d->codec.window.behind == 0;
    terminates \true;
    assigns d->host.memory.used, codec_epoch, d->codec.window.bytes, d->codec.window.capacity,
      VERDICT_FOOTPRINT(d);
    ensures well_formed: decoder_ok(d);
    ensures grown: d->phase == PHASE_ENDING ||
      (d->phase == PHASE_PAYLOAD && d->codec.window.capacity > \old(d->codec.window.capacity));
    ensures model: supplied{Pre, Post}(d) && (d->phase == PHASE_PAYLOAD ==>
        codec_lasts{Pre, Post}(&d->codec));
    ensures model: Decoders: Lasting: \old(drained(d)) ==> decoder_stays{Pre, Post}(d);
    ensures model: \old(is_aligned(&d->codec)) ==> is_aligned(&d->codec);
*/
void vlz_decoder_grow(vlz_decoder *d);

/* Lets the codec make one run, or gives it the memory that it asks for. */
/*@ requires well_formed: decoder_ok(d);
    requires readable: given_ok(in);
    requires in_phase: d->phase == PHASE_PAYLOAD && drained(d);
    terminates \true;
    assigns *d, CODEC_BLOCKS, codec_epoch;
    ensures well_formed: decoder_ok(d);
    ensures in_input: \result.consumed <= in.size - in.pos;
    ensures starved: \result.moved == 0 ==> \result.consumed == in.size - in.pos && last == 0;
    ensures nearer_the_end: \result.moved != 0 ==> \result.consumed > 0 || nearer{Pre, Post}(d);
    ensures model: may_end(last) ==> decoder_stepped{Pre, Post}(d, in, \result.consumed);
    ensures model: steady{Pre, Post}(d);
*/
struct stride vlz_decoder_unpack(vlz_decoder *d, vlz_input in, bool last, size_t room);

/* Passes the run, or as much as it takes at once, through the finisher. */
/*@ requires well_formed: decoder_ok(d);
    requires has_run: d->run.size > 0 && d->ready.size == 0 && d->phase != PHASE_DONE;
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
    ensures nearer_the_end: nearer{Pre, Post}(d);
    ensures model: decoder_stays{Pre, Post}(d);
    ensures model: \old(is_past_digest(d)) ==> is_past_digest(d);
    ensures model: fails(d, VLZ_ERROR_OUTPUT_LIMIT) || goes_on{Pre, Post}(d) &&
      digested{Pre, Post}(d, d->ready.at, d->ready.size);
    ensures model: d->ready.size <= output_left(d) && (goes_on{Pre, Post}(d) ||
        d->ready.size == output_left(d));
    ensures model: steady{Pre, Post}(d);
*/
void vlz_decoder_finish_run(vlz_decoder *d);

/* Takes the finisher's tail and its check. */
/*@ requires well_formed: decoder_ok(d);
    requires in_phase: d->phase == PHASE_FLUSHING && drained(d);
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
    ensures moved_on: d->phase > PHASE_FLUSHING;
    ensures model: is_sha256_named(d) ==> decoder_stays{Pre, Post}(d);
    ensures model: \let tail = d->filtered != 0 ?
      \old(d->finisher.held[0] + d->finisher.held[1] + d->finisher.held[2]) : 0;
      offered_out{Pre, Post}(d, 0, tail) && (tail <= \old(output_left(d)) ==>
        d->phase == PHASE_CLOSING);
    ensures model: d->phase == PHASE_CLOSING && (d->filtered != 0 ||
        \old(holds_nothing(&d->finisher))) ==>
      digest_finished{Pre, Post}(&d->finisher, d->ready.size);
    ensures model: steady{Pre, Post}(d);
*/
void vlz_decoder_flush(vlz_decoder *d);

/* Judges the payload's sizes, and lets the container go on. */
/*@ requires well_formed: decoder_ok(d);
    requires in_phase: d->phase == PHASE_CLOSING;
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
    ensures moved_on: d->phase == PHASE_ENDING ||
      (d->phase == PHASE_FRAMING && d->container.stage != AT_PAYLOAD);
    ensures model: Decoders: Acceptance: is_passed: Members: payload_closed{Pre, Post}(d);
    ensures model: (IsFiltered ==> \old(d->ready.size) == 0) ==> decoder_stays{Pre, Post}(d);
    ensures model: \forall integer n, p; \old(decoder_at(d, n, p)) ==> !awaits_sha256(d, n);
    ensures model: fails(d, VLZ_ERROR_DECODED_UNDERRUN) ==>
      payload_fails(d, VLZ_ERROR_DECODED_UNDERRUN, d->sizes.decoded_size, d->sizes.decoded);
    ensures model: steady{Pre, Post}(d);
*/
void vlz_decoder_close_payload(vlz_decoder *d);

/* Stores a size in the caller's memory. That this leaves the decoder alone is hard to prove, so
 * it is proved once, here. */
/*@ requires well_formed: decoder_ok(d);
    requires apart: \valid(place) && \separated(d, place);
    terminates \true;
    assigns *place;
    ensures well_formed: decoder_ok(d);
    ensures stored: *place == size && \initialized(place);
    ensures model: Lasting: Decoders: codec_still: decoder_stays{Pre, Post}(d);
*/
static inline void decoder_tell(const vlz_decoder *d, size_t *place, size_t size)
{
    (void)d;
    *place = size;
    //@ assert UNCHANGED(d->codec.window.pos) && UNCHANGED(d->codec.window.capacity);
    //@ assert UNCHANGED(d->codec.lzma.probs_count);
    //@ assert codec_owned(&d->codec);
    //@ assert UNCHANGED(window_history(&d->codec.window));
    //@ assert codec_ok(&d->codec);
    //@ assert container_ok(&d->container);
    //@ assert spans_ok(d) && phase_ok(d);
    //@ assert model: codec_lasts{Pre, Here}(&d->codec);
}

/* A fault of a payload as a whole lies at its start, which is the same for any split. */
/*@ requires well_formed: decoder_ok(d);
    requires is_verdict: status != VLZ_OK;
    terminates \true;
    assigns VERDICT_FOOTPRINT(d);
    ensures well_formed: decoder_ok(d);
    ensures ending: d->phase == PHASE_ENDING;
    ensures model: payload_fails(d, status, stored, computed);
    ensures model: \forall integer n, p; \old(may_fail(d, status, n, p)) ==> decoder_at(d, n, p);
*/
static inline void decoder_fail_payload(vlz_decoder *d, vlz_status status, uint64_t stored,
                                        uint64_t computed)
{
    vlz_decoder_fail(d, fault_values(status, d->container.offset, stored, computed));
}

#endif
