/* The decoder's steps: the container reads up to a payload, a block decodes that, and so on in turn. */
#include "decoder/steps.h"

#include "decoder/estimate.h"

vlz_status vlz_decoder_stop(vlz_decoder *d, struct fault fault)
{
    d->error.status = fault.status == VLZ_END ? VLZ_OK : fault.status;
    d->error.offset = fault.offset;
    d->error.written = d->total_out;
    d->error.stream = d->container.streams;
    d->error.block = d->container.stream.block;
    d->error.stored = fault.stored;
    d->error.computed = fault.computed;
    d->block.run.size = 0;
    d->block.ready.size = 0;
    d->phase = PHASE_DONE;
    return fault.status;
}

/* Gives the container's verdict. A check that has failed is still in its field. */
/*@ requires ended: decoder_ok(d) && d->phase == PHASE_FRAMING && d->container.stream.stage == STREAM_ENDED;
    terminates \true; assigns VERDICT_FOOTPRINT(d), d->error;
    ensures done: decoder_ok(d) && d->phase == PHASE_DONE;
    ensures model: Decoders: container_shows: file_ended: ContainerKept: decoder_goes_on{Pre, Post}(d);
*/
static void end_file(vlz_decoder *d)
{
    const struct stream *s = &d->container.stream;
    const struct fault verdict = s->verdict;
    if (verdict.status == VLZ_ERROR_CHECK && vlz_check_known(s->check)) {
        const size_t size = vlz_check_size(s->check);
        d->error.check = s->check;
        d->error.check_size = size;
        bytes_copy(d->error.stored_check, 0, s->field, 0, size);
        bytes_copy(d->error.computed_check, 0, s->computed, 0, size);
    }
    vlz_decoder_stop(d, verdict);
}

/* A fault of a payload as a whole lies at its start, which is the same for any split. */
void vlz_decoder_admit(vlz_decoder *d)
{
    const struct payload payload = vlz_payload_load(&d->container.stream.payload);
    const uint64_t offset = d->container.stream.offset;
    const uint64_t needed = vlz_decoder_memory_needed(payload);
    const uint64_t estimate = vlz_estimate_memory(payload);
    if (needed > d->host.memory.limit)
        vlz_decoder_stop(
            d, fault_values(VLZ_ERROR_MEMORY_LIMIT, offset, d->host.memory.limit, needed));
    else if (estimate > d->options.estimate_limit)
        vlz_decoder_stop(
            d, fault_values(VLZ_ERROR_MEMORY_LIMIT, offset, d->options.estimate_limit, estimate));
    else
        d->phase = PHASE_ADMITTED;
}

/*@ requires framing: decoder_ok(d) && d->phase == PHASE_FRAMING && given_ok(in);
    terminates \true; assigns d->container, d->total_in, VERDICT_FOOTPRINT(d), d->error;
    ensures well_formed: decoder_ok(d);
    ensures stepped: step_made{Pre, Post}(d, \result.consumed, \result.moved, in, last);
    ensures model: piece_read{Pre, Post}(d, in, last, \result.consumed);
*/
static struct step read_framing(vlz_decoder *d, vlz_input in, bool last)
{
    const size_t consumed = vlz_container_read(&d->container, in.bytes, in.pos, in.size, last);
    const enum stream_stage stage = d->container.stream.stage;
    d->total_in += consumed;
    //@ assert model: Decoders: ContainerKept: container_shows: piece_read{Pre, Here}(d, in, last, consumed);
    if (stage == STREAM_PAYLOAD)
        vlz_decoder_admit(d);
    else if (stage == STREAM_ENDED)
        end_file(d);
    return (struct step){consumed, stage >= STREAM_PAYLOAD};
}

void vlz_decoder_start_block(vlz_decoder *d)
{
    const struct payload payload = vlz_payload_load(&d->container.stream.payload);
    const uint64_t offset = d->container.stream.offset;
    const uint32_t check = d->options.ignore_check ? VLZ_CHECK_NONE : d->container.stream.check;
    d->phase = PHASE_BLOCK;
    vlz_memory_trim(&d->host, &d->block.codec, payload);
    vlz_block_start(&d->block, payload, offset, check, d->cpu);
}

/* The error has the limit, and what the payload needs beside all else that is allocated. */
void vlz_decoder_supply(vlz_decoder *d)
{
    const vlz_status status = vlz_memory_supply(&d->host, &d->block.codec);
    if (status != VLZ_OK) {
        const uint64_t others = d->host.memory.used - vlz_memory_of_codec(&d->block.codec);
        const uint64_t needed =
            vlz_memory_for_codec(vlz_payload_load(&d->container.stream.payload));
        vlz_decoder_stop(
            d, fault_values(status, d->block.offset, d->host.memory.limit, others + needed));
    }
}

/* Gives the block's fault, or lets the container go on. */
/*@ requires stopped:
      decoder_ok(d) && d->phase == PHASE_BLOCK && is_drained(&d->block) && has_stopped(&d->block);
    terminates \true; assigns d->container, VERDICT_FOOTPRINT(d);
    ensures moved_on: decoder_ok(d) &&
      (d->phase == PHASE_DONE || d->phase == PHASE_FRAMING && d->container.stream.stage != STREAM_PAYLOAD);
    ensures model: Decoders: container_shows: ContainerKept: block_holds: block_passed: block_failed: ended:
      no_limit_in_block: decoder_goes_on{Pre, Post}(d);
*/
static void end_block(vlz_decoder *d)
{
    const struct block *b = &d->block;
    if (b->verdict.status != VLZ_END) {
        vlz_decoder_stop(d, b->verdict);
        return;
    }
    const bool is_sync_flush =
        b->codec.lzma.pending == SYNC_FLUSH_LENGTH && !d->options.ends_at_sync_flush;
    const struct payload_end end = {b->compressed, b->decoded, is_sync_flush};
    vlz_container_end_payload(&d->container, end, d->options.ignore_check ? NULL : b->digest.value);
    d->phase = PHASE_FRAMING;
}

/*@ predicate block_fed{A, B}(struct block *b, struct block_step step, integer size, integer last) =
      step.consumed <= size && block_went{A, B}(b, step.event) && same_needs{A, B}(b) &&
      (step.event == BLOCK_NEEDS_INPUT ==> step.consumed == size && last == 0);
*/

/* The lead that detection has consumed comes before the caller's input. */
/*@ requires in_block: decoder_ok(d) && d->phase == PHASE_BLOCK && d->block.ready.size == 0 && given_ok(in);
    terminates \true; assigns BLOCK_FOOTPRINT(&d->block), d->total_in;
    ensures well_formed: decoder_ok(d);
    ensures stepped: block_fed{Pre, Post}(&d->block, \result, in.size - in.pos, last);
    ensures model: Decoders: InputBytes: container_shows: ContainerKept: block_kept: codec_still:
      piece_read{Pre, Post}(d, in, last, \result.consumed);
*/
static struct block_step step_block(vlz_decoder *d, vlz_input in, bool last, size_t room)
{
    struct block *b = &d->block;
    const size_t lead_size = d->container.lead_size;
    struct block_step step;
    if (b->compressed < lead_size) {
        step = vlz_block_step(b, d->container.lead, (size_t)b->compressed, lead_size, false, room);
        step.consumed = 0;
        step.event = step.event == BLOCK_NEEDS_INPUT ? BLOCK_MOVED : step.event;
    } else {
        step = vlz_block_step(b, in.bytes, in.pos, in.size, last, room);
        d->total_in += step.consumed;
    }
    return step;
}

/* A byte that is ready, and not available, lies past the output limit. */
/*@ requires in_block: decoder_ok(d) && d->phase == PHASE_BLOCK && available(d) == 0 && given_ok(in);
    terminates \true; assigns *d, CODEC_MEMORY, codec_epoch;
    ensures well_formed: decoder_ok(d);
    ensures stepped: step_made{Pre, Post}(d, \result.consumed, \result.moved, in, last);
    ensures model: piece_read{Pre, Post}(d, in, last, \result.consumed);
*/
static struct step decode_block(vlz_decoder *d, vlz_input in, bool last, size_t room)
{
    if (d->block.ready.size > 0) {
        vlz_decoder_stop(
            d, fault_values(VLZ_ERROR_OUTPUT_LIMIT, d->block.offset, d->options.output_limit, 0));
        //@ assert model: Decoders: limit_passed: decoder_goes_on{Pre, Here}(d);
        return (struct step){0, true};
    }
    const struct block_step step = step_block(d, in, last, room);
    if (step.event == BLOCK_NEEDS_MEMORY)
        vlz_decoder_supply(d);
    else if (step.event > BLOCK_NEEDS_MEMORY)
        end_block(d);
    //@ assert step.event != BLOCK_NEEDS_INPUT ==> DECODER_WORK(d) < \at(DECODER_WORK(d), Pre);
    return (struct step){step.consumed, step.event != BLOCK_NEEDS_INPUT};
}

struct step vlz_decoder_step(vlz_decoder *d, vlz_input in, bool last, size_t room)
{
    struct step step = {0, true};
    if (d->phase == PHASE_BLOCK) {
        step = decode_block(d, in, last, room);
    } else if (d->phase == PHASE_FRAMING) {
        step = read_framing(d, in, last);
    } else if (d->phase == PHASE_ADMITTED) {
        vlz_decoder_start_block(d);
        //@ assert DECODER_WORK(d) < \at(DECODER_WORK(d), Pre);
    } else {
        vlz_decoder_enter(d, vlz_options_entry(&d->options), 0);
        //@ assert DECODER_WORK(d) < \at(DECODER_WORK(d), Pre);
        //@ assert model: Decoders: file_begins: decoder_goes_on{Pre, Here}(d);
    }
    return step;
}
