/* The steps that run the codec, hold it to the declared sizes, and supply its memory. */
#include "decoder/steps.h"

/* With the limit, and what the payload needs beside all else that is allocated. */
/*@ requires well_formed: decoder_ok(d);
    requires is_verdict: status != VLZ_OK;
    requires described: d->container.stage == AT_PAYLOAD;
    terminates \true;
    assigns VERDICT_FOOTPRINT(d);
    ensures well_formed: decoder_ok(d);
    ensures ending: d->phase == PHASE_ENDING;
    ensures model: fails(d, status);
    ensures model: Decoders: lacks_memory(status) ==> decoder_stays{Pre, Post}(d);
    ensures model: \let c = &d->codec;
      \let has = window_memory(c->window.capacity) + 2 * c->lzma.probs_count;
      has <= d->host.memory.used <= VLI_MAX ==>
      payload_fails(d, status, d->host.memory.limit, d->host.memory.used - has +
        most_memory(&d->container.payload));
*/
static void fail_memory(vlz_decoder *d, vlz_status status)
{
    const uint64_t others = d->host.memory.used - vlz_memory_of_codec(&d->codec);
    const uint64_t needed = vlz_memory_for_codec(vlz_payload_load(&d->container.payload));
    decoder_fail_payload(d, status, d->host.memory.limit, others + needed);
}

/* Runs the codec on bytes[at .. end - 1]. */
struct codec_run {
    struct codec_result result;
    size_t consumed;
};

/*@ requires well_formed: codec_ok(c) && codec_owned(c) && codec_supplied(c);
    requires readable: bytes != \null && \object_pointer(bytes) && at <= end <= INPUT_SIZE_MAX &&
      \valid_read(bytes + (0 .. end - 1));
    terminates \true;
    assigns *c, CODEC_BLOCKS;
    ensures well_formed: codec_ok(c);
    ensures owned: codec_owned(c);
    ensures supplied: codec_supplied(c);
    ensures same_window: c->window.capacity == \old(c->window.capacity);
    ensures in_range: \result.consumed <= end - at && \result.result.produced <= c->window.pos;
    ensures need_is_true: \result.result.need != CODEC_NEEDS_NOTHING ==> c->window.behind == 0;
    ensures starved: \result.result.status == VLZ_OK && \result.result.produced == 0 && room > 0 &&
      \result.result.need == CODEC_NEEDS_NOTHING ==> \result.consumed == end - at;
    ensures model: codec_fed{Pre, Post}(c, bytes, at, end, room, \result.result, \result.consumed);
    ensures model: \result.result.produced <= room &&
      (\result.result.need != CODEC_NEEDS_NOTHING ==> \result.result.produced == 0 &&
        c->window.pos == c->window.capacity);
    ensures model: \old(c->window.pos < c->window.capacity) ==>
      c->window.pos == \old(c->window.pos) + \result.result.produced;
*/
static struct codec_run run_codec(struct codec *c, const uint8_t *bytes, size_t at, size_t end,
                                  size_t room)
{
    vlz_input part = {bytes, end, at};
    const struct codec_result result = vlz_codec_decode(c, &part, room);
    const struct codec_run run = {result, part.pos - at};
    return run;
}

/*@ requires well_formed: decoder_ok(d);
    requires in_phase: d->phase == PHASE_STARTING && drained(d);
    terminates \true;
    assigns d->finisher, d->filtered;
    ensures well_formed: decoder_ok(d);
    ensures model: (d->filtered != 0 <==> d->container.payload.chain.count > 0) &&
      holds_nothing(&d->finisher) && d->finisher.digest.check == (d->options.ignore_check != 0 ?
        VLZ_CHECK_NONE : d->container.payload.check) &&
      digest_of(d->finisher.digest.check, d->finisher.digest.crc, Empty);
*/
static void start_finisher(vlz_decoder *d)
{
    const struct payload payload = vlz_payload_load(&d->container.payload);
    const uint32_t check = d->options.ignore_check ? VLZ_CHECK_NONE : payload.check;
    vlz_finisher_start(&d->finisher, payload.chain, check, d->cpu);
    d->filtered = payload.chain.count > 0;
}

/*@ requires well_formed: decoder_ok(d);
    requires in_phase: d->phase == PHASE_STARTING && drained(d);
    terminates \true;
    assigns d->host.memory.used, codec_epoch, d->codec;
    ensures well_formed: decoder_ok(d);
    ensures started: \result == VLZ_OK ==> codec_supplied(&d->codec);
    ensures model: \old(is_aligned(&d->codec) && payload_defined(&d->container.payload)) ==>
      codec_fresh(&d->codec);
    ensures model: \result == VLZ_OK || lacks_memory(\result);
    ensures model: \old(is_aligned(&d->codec)) ==> is_aligned(&d->codec);
*/
static vlz_status start_codec(vlz_decoder *d)
{
    return vlz_memory_start_codec(&d->host, &d->codec, vlz_payload_load(&d->container.payload));
}

/*@ requires well_formed: decoder_ok(d);
    requires in_phase: d->phase == PHASE_STARTING && drained(d);
    terminates \true;
    assigns d->host.memory.used, codec_epoch, d->codec, d->finisher, d->filtered;
    ensures well_formed: decoder_ok(d);
    ensures started: \result == VLZ_OK ==> codec_supplied(&d->codec);
    ensures model: Decoders: none_decoded: \result == VLZ_OK || lacks_memory(\result);
    ensures model: \old(is_starting(d, 0)) ==> is_prepared(d);
    ensures model: \forall integer n, p; \old(decoder_at(d, n, p)) ==> decoder_at(d, n, p) &&
      (!passed(n) ==> is_prepared(d));
    ensures model: \old(is_aligned(&d->codec)) ==> is_aligned(&d->codec);
*/
static vlz_status start_machines(vlz_decoder *d)
{
    start_finisher(d);
    return start_codec(d);
}

/* The container has read these bytes already. They are too few for the codec to yield or to judge
 * anything but the first, which is known to be right. */
/*@ requires well_formed: decoder_ok(d);
    requires in_phase: d->phase == PHASE_PAYLOAD && drained(d);
    terminates \true;
    assigns d->codec, CODEC_BLOCKS;
    ensures well_formed: decoder_ok(d);
    ensures model: InputBytes: codec_holds: \old(codec_fresh(&d->codec) &&
        at_payload(&d->container)) ==> (d->container.has_lead == 0 ? codec_fresh(&d->codec) :
        is_aligned(&d->codec) && codec_at(&d->codec, 0, LZMA_LEAD_SIZE));
    ensures model: \old(is_aligned(&d->codec)) ==> is_aligned(&d->codec);
*/
static void feed_lead(vlz_decoder *d)
{
    if (d->container.has_lead)
        run_codec(&d->codec, d->container.field, LZMA_HEADER_SIZE, LZMA_SIGN_SIZE, 0);
}

/*@ requires well_formed: decoder_ok(d);
    requires started: d->phase == PHASE_STARTING && drained(d) && codec_supplied(&d->codec);
    terminates \true;
    assigns d->phase, d->codec, CODEC_BLOCKS;
    ensures well_formed: decoder_ok(d);
    ensures in_payload: d->phase == PHASE_PAYLOAD;
    ensures model: Decoders: Lasting: \forall integer n, p;
      \old(decoder_at(d, n, p) && (!passed(n) ==> is_prepared(d))) ==> decoder_at(d, n, p);
    ensures model: \old(is_prepared(d) && d->container.has_lead == 0) && !IsCompared(Check) ==>
      has_started(d);
    ensures model: \old(is_aligned(&d->codec)) ==> is_aligned(&d->codec);
*/
static void open_payload(vlz_decoder *d)
{
    d->phase = PHASE_PAYLOAD;
    //@ assert model: codec_still: codec_lasts{Pre, Here}(&d->codec);
    feed_lead(d);
}

void vlz_decoder_supply_zero(vlz_decoder *d)
{
    const uint8_t zero[1] = {0};
    if (d->phase == PHASE_PAYLOAD && d->run.size == 0 && d->ready.size == 0)
        run_codec(&d->codec, zero, 0, 1, 0);
}

void vlz_decoder_start_payload(vlz_decoder *d)
{
    const vlz_status status = start_machines(d);
    if (status != VLZ_OK)
        fail_memory(d, status);
    else
        open_payload(d);
}

/* Returns how much of that span is within the declared size. */
/*@ requires well_formed: decoder_ok(d);
    requires in_payload: d->phase == PHASE_PAYLOAD && drained(d);
    requires in_window: produced.at + produced.size <= d->codec.window.pos;
    terminates \true;
    assigns d->sizes.compressed, d->sizes.decoded, d->run.at, d->run.size;
    ensures well_formed: decoder_ok(d);
    ensures counted: d->sizes.compressed == (uint64_t)(\old(d->sizes.compressed) + consumed) &&
      d->sizes.decoded == \old(d->sizes.decoded) + \result;
    ensures kept: d->run.at == produced.at && d->run.size == \result &&
      \result == \min(produced.size, \old(size_left(d->sizes.decoded, d->sizes.decoded_size)));
    ensures model: Decoders: Runs: Lasting: OutputBytes: codec_holds: reach_shortened: last_reached:
      \forall integer n, p; \old(has_run(d, n, p, produced.size, consumed) &&
        run_fits(d, produced, consumed)) ==> (\result == produced.size ?
        decoder_at(d, n, p + consumed) : may_fail(d, VLZ_ERROR_DECODED_OVERRUN, n, p + consumed));
*/
static size_t count_run(vlz_decoder *d, size_t consumed, struct span produced)
{
    const struct payload_sizes sizes = d->sizes;
    const size_t kept = vlz_sizes_output(sizes, produced.size);
    d->sizes.compressed = sizes.compressed + consumed;
    d->sizes.decoded = sizes.decoded + kept;
    d->run.at = produced.at;
    d->run.size = kept;
    //@ assert model: codec_still: codec_lasts{Pre, Here}(&d->codec);
    return kept;
}

/* Books what a codec did: it consumed that many bytes, and produced that span of the window. */
/*@ requires well_formed: decoder_ok(d);
    requires in_payload: d->phase == PHASE_PAYLOAD && drained(d);
    requires in_window: produced.at + produced.size <= d->codec.window.pos;
    terminates \true;
    assigns d->sizes.compressed, d->sizes.decoded, d->run.at, d->run.size, VERDICT_FOOTPRINT(d);
    ensures well_formed: decoder_ok(d);
    ensures counted: d->sizes.compressed == (uint64_t)(\old(d->sizes.compressed) + consumed);
    ensures kept_or_refused: d->phase == PHASE_ENDING || (d->phase == PHASE_PAYLOAD &&
      d->run.size == produced.size && d->sizes.decoded == \old(d->sizes.decoded) + produced.size);
    ensures model: produced.size <= \old(size_left(d->sizes.decoded, d->sizes.decoded_size)) ?
      goes_on{Pre, Post}(d) : payload_fails(d, VLZ_ERROR_DECODED_OVERRUN, d->sizes.decoded, 0);
    ensures model: d->run.at == produced.at &&
      d->run.size == d->sizes.decoded - \old(d->sizes.decoded);
    ensures model: \forall integer n, p; \old(has_run(d, n, p, produced.size, consumed) &&
        run_fits(d, produced, consumed)) ==> decoder_at(d, n, p + consumed);
*/
static void note_run(vlz_decoder *d, size_t consumed, struct span produced)
{
    if (count_run(d, consumed, produced) < produced.size)
        decoder_fail_payload(d, VLZ_ERROR_DECODED_OVERRUN, d->sizes.decoded, 0);
}

void vlz_decoder_grow(vlz_decoder *d)
{
    const vlz_status status = vlz_memory_grow_window(&d->host, &d->codec, d->codec.window.reach);
    if (status != VLZ_OK)
        fail_memory(d, status);
}

/*@ requires well_formed: decoder_ok(d);
    requires in_phase: d->phase == PHASE_PAYLOAD;
    terminates \true;
    assigns d->phase;
    ensures well_formed: decoder_ok(d);
    ensures flushing: d->phase == PHASE_FLUSHING;
    ensures model: Decoders: codec_holds: \forall integer n, p;
      \old(decoder_at(d, n, p) && (!passed(n) ==> has_stopped(d, VLZ_END))) ==> decoder_at(d, n, p);
*/
static void start_flushing(vlz_decoder *d)
{
    d->phase = PHASE_FLUSHING;
}

/* Acts on the codec's verdict. Its fault lies in the last byte that it consumed. */
/*@ requires well_formed: decoder_ok(d);
    requires in_phase: d->phase == PHASE_PAYLOAD;
    requires is_verdict: status != VLZ_OK;
    terminates \true;
    assigns VERDICT_FOOTPRINT(d);
    ensures well_formed: decoder_ok(d);
    ensures moved_on: d->phase > PHASE_PAYLOAD;
    ensures model: codec_ended(d, status);
    ensures model: \forall integer n, p; \old(decoder_at(d, n, p)) && (!passed(n) ==>
        \old(has_stopped(d, status))) ==> decoder_at(d, n, p);
*/
static void end_codec(vlz_decoder *d, vlz_status status)
{
    const bool is_sync_flush = status == VLZ_END && d->container.format == VLZ_FORMAT_LZIP &&
                               !d->container.as_liblzma &&
                               d->codec.lzma.pending == SYNC_FLUSH_LENGTH;
    const vlz_status verdict = is_sync_flush ? VLZ_ERROR_LZIP_SYNC_FLUSH : status;
    /*@ assert model: Decoders: may_fail: codec_holds: \forall integer n, p;
          decoder_at(d, n, p) && (!passed(n) ==> has_stopped(d, status)) && verdict != VLZ_END ==>
          may_fail(d, verdict, n, p); */
    if (verdict == VLZ_END)
        start_flushing(d);
    else
        vlz_decoder_fail(d, fault_at(verdict, vlz_decoder_offset(d) - 1));
}

/* The codec wants input. Returns false if it may have more, and otherwise sets the verdict. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns VERDICT_FOOTPRINT(d);
    ensures well_formed: decoder_ok(d);
    ensures ending: \result != 0 ==> d->phase == PHASE_ENDING;
    ensures waiting: \result == 0 ==>
      last == 0 && size_left(d->sizes.compressed, d->sizes.compressed_size) > 0;
    ensures model: starved{Pre, Post}(d, last, \result);
    ensures model: \forall integer n, p; \old(decoder_at(d, n, p) && d->phase == PHASE_PAYLOAD) &&
      may_end(last) && (!passed(n) ==> p < Needs(\old(made(d, n)))) ==> decoder_at(d, n, p);
*/
static bool starve(vlz_decoder *d, bool last)
{
    const bool used_up = vlz_sizes_input(d->sizes, 1) == 0;
    /*@ assert model: Decoders: may_fail: \forall integer n, p; decoder_at(d, n, p) &&
          d->phase == PHASE_PAYLOAD && (!passed(n) ==> p < Needs(made(d, n))) &&
          (used_up != 0 || InputEnds) ==>
          may_fail(d, used_up != 0 ? VLZ_ERROR_COMPRESSED_OVERRUN : VLZ_ERROR_TRUNCATED, n, p); */
    if (used_up)
        decoder_fail_payload(d, VLZ_ERROR_COMPRESSED_OVERRUN, d->sizes.compressed, 0);
    else if (last)
        vlz_decoder_fail(d, fault_at(VLZ_ERROR_TRUNCATED, vlz_decoder_offset(d)));
    return used_up || last;
}

/* Runs the codec on what the declared sizes allow of the input and of the room. */
/*@ requires well_formed: decoder_ok(d);
    requires readable: given_ok(in);
    requires in_phase: d->phase == PHASE_PAYLOAD && drained(d);
    terminates \true;
    assigns d->codec, CODEC_BLOCKS;
    ensures well_formed: decoder_ok(d);
    ensures same_window: d->codec.window.capacity == \old(d->codec.window.capacity);
    ensures in_input: \result.consumed <= in.size - in.pos;
    ensures in_payload: \result.consumed <= size_left(d->sizes.compressed, d->sizes.compressed_size);
    ensures in_window: \result.result.produced <= d->codec.window.pos <= d->codec.window.capacity;
    ensures need_is_true: \result.result.need != CODEC_NEEDS_NOTHING ==> d->codec.window.behind == 0;
    ensures starved: \result.result.status == VLZ_OK && \result.result.produced == 0 &&
      \result.result.need == CODEC_NEEDS_NOTHING ==> \result.consumed == in.size - in.pos ||
      \result.consumed == size_left(d->sizes.compressed, d->sizes.compressed_size);
    ensures model: Decoders: Runs: InputBytes: \forall integer n, p;
      \old(decoder_at(d, n, p) && input_at(d, in.bytes, in.pos, in.size, p)) ==>
      has_run(d, n, p, \result.result.produced, \result.consumed) && (!passed(n) ==>
        reports(d, \result.result, made(d, n) + \result.result.produced, p + \result.consumed));
    ensures model: \result.result.need != CODEC_NEEDS_NOTHING ==> \result.result.produced == 0;
    ensures model:
      \result.result.produced <= \max(1, \min(\min(room, DECODER_RUN_MAX),
        size_left(d->sizes.decoded, d->sizes.decoded_size)));
*/
static struct codec_run make_run(vlz_decoder *d, vlz_input in, size_t room)
{
    const size_t given = vlz_sizes_input(d->sizes, in.size - in.pos);
    const size_t allowed =
        vlz_sizes_output(d->sizes, room < DECODER_RUN_MAX ? room : DECODER_RUN_MAX);

    /* The codec takes no NULL, even with no bytes. And at the declared size it gets room for one
     * byte more, which is how an overrun shows. */
    const uint8_t *bytes = in.bytes != NULL ? in.bytes : d->codec.window.bytes;
    return run_codec(&d->codec, bytes, in.pos, in.pos + given, allowed > 0 ? allowed : 1);
}

/* Acts on what the codec reported, once its run is booked. Returns false when it needs input. */
/*@ requires well_formed: decoder_ok(d);
    requires in_phase: d->phase == PHASE_PAYLOAD;
    requires need_is_true: result.need != CODEC_NEEDS_NOTHING ==> d->codec.window.behind == 0;
    terminates \true;
    assigns d->host.memory.used, codec_epoch, d->codec.window.bytes, d->codec.window.capacity,
      VERDICT_FOOTPRINT(d);
    ensures well_formed: decoder_ok(d);
    ensures starved: \result == 0 ==> last == 0 && result.status == VLZ_OK &&
      result.produced == 0 && result.need == CODEC_NEEDS_NOTHING &&
      size_left(d->sizes.compressed, d->sizes.compressed_size) > 0;
    ensures nearer_the_end: \result != 0 ==> d->phase > PHASE_PAYLOAD || (d->phase == PHASE_PAYLOAD &&
      d->codec.window.capacity + result.produced > \old(d->codec.window.capacity) &&
      d->codec.window.capacity >= \old(d->codec.window.capacity));
    ensures model: result.status != VLZ_OK ? codec_ended(d, result.status) :
      result.need != CODEC_NEEDS_NOTHING ? supplied{Pre, Post}(d) : result.produced == 0 ?
      starved{Pre, Post}(d, last, \result) : goes_on{Pre, Post}(d);
    ensures model: \forall integer n, p; may_end(last) &&
      \old(decoder_at(d, n, p) && (result.need != CODEC_NEEDS_NOTHING ==> drained(d)) &&
        (!passed(n) ==> reports(d, result, made(d, n), p))) ==> decoder_at(d, n, p);
    ensures model: steady{Pre, Post}(d);
*/
static bool act_on_result(vlz_decoder *d, struct codec_result result, bool last)
{
    bool moved = true;
    if (result.status != VLZ_OK)
        end_codec(d, result.status);
    else if (result.need != CODEC_NEEDS_NOTHING)
        vlz_decoder_grow(d);
    else if (result.produced == 0)
        moved = starve(d, last);
    return moved;
}

struct stride vlz_decoder_unpack(vlz_decoder *d, vlz_input in, bool last, size_t room)
{
    const struct codec_run run = make_run(d, in, room);
    const struct span produced = {d->codec.window.pos - run.result.produced, run.result.produced};
    note_run(d, run.consumed, produced);
    //@ assert model: steady{Pre, Here}(d);
    struct stride stride = {run.consumed, true};
    if (d->phase == PHASE_PAYLOAD)
        stride.moved = act_on_result(d, run.result, last);
    return stride;
}
