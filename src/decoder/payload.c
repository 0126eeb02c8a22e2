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
*/
static void fail_memory(vlz_decoder *d, vlz_status status)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(is_verdict, status != VLZ_OK, status);
    REQUIRES(described, d->container.stage == AT_PAYLOAD, d->container.stage);
    const uint64_t others = d->memory.used - vlz_memory_of_codec(&d->codec);
    const uint64_t needed = vlz_memory_for_codec(vlz_payload_load(&d->container.payload));
    decoder_fail_payload(d, status, d->memory.limit, others + needed);
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(ending, d->phase == PHASE_ENDING, d->phase);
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
    ensures well_formed: codec_ok(c) && codec_owned(c) && codec_supplied(c);
    ensures same_window: c->window.capacity == \old(c->window.capacity);
    ensures in_range: \result.consumed <= end - at && \result.result.produced <= c->window.pos;
    ensures need_is_true: \result.result.need != CODEC_NEEDS_NOTHING ==> c->window.behind == 0;
    ensures starved: \result.result.status == VLZ_OK && \result.result.produced == 0 && room > 0 &&
      \result.result.need == CODEC_NEEDS_NOTHING ==> \result.consumed == end - at;
*/
static struct codec_run run_codec(struct codec *c, const uint8_t *bytes, size_t at, size_t end,
                                  size_t room)
{
    REQUIRES(well_formed, vlz_codec_holds(c), c->stage);
    REQUIRES(readable, bytes != NULL && at <= end, at, end);
    const size_t capacity = c->window.capacity;
    vlz_input part = {bytes, end, at};
    const struct codec_result result = vlz_codec_decode(c, &part, room);
    const struct codec_run run = {result, part.pos - at};
    ENSURES(well_formed, vlz_codec_holds(c), c->stage);
    ENSURES(same_window, c->window.capacity == capacity, capacity);
    ENSURES(in_range, run.consumed <= end - at && result.produced <= c->window.pos, run.consumed);
    ENSURES(need_is_true, result.need == CODEC_NEEDS_NOTHING || c->window.behind == 0, result.need);
    ENSURES(starved,
            result.status != VLZ_OK || result.produced > 0 || room == 0 ||
                result.need != CODEC_NEEDS_NOTHING || run.consumed == end - at,
            run.consumed, at, end);
    return run;
}

/*@ requires well_formed: decoder_ok(d);
    requires in_phase: d->phase == PHASE_STARTING && drained(d);
    terminates \true;
    assigns d->finisher, d->filtered;
    ensures well_formed: decoder_ok(d);
*/
static void start_finisher(vlz_decoder *d)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(in_phase, d->phase == PHASE_STARTING && d->ready.size == 0, d->phase);
    const struct payload payload = vlz_payload_load(&d->container.payload);
    const uint32_t check = d->options.ignore_check ? VLZ_CHECK_NONE : payload.check;
    vlz_finisher_start(&d->finisher, payload.chain, check, d->cpu);
    d->filtered = payload.chain.count > 0;
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
}

/*@ requires well_formed: decoder_ok(d);
    requires in_phase: d->phase == PHASE_STARTING && drained(d);
    terminates \true;
    assigns d->memory.used, d->codec, d->phase;
    ensures well_formed: decoder_ok(d);
    ensures started: d->phase == (\result == VLZ_OK ? PHASE_PAYLOAD : PHASE_STARTING);
*/
static vlz_status start_codec(vlz_decoder *d)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(in_phase, d->phase == PHASE_STARTING && d->ready.size == 0, d->phase);
    const vlz_status status =
        vlz_memory_start_codec(&d->memory, &d->codec, vlz_payload_load(&d->container.payload));
    d->phase = status == VLZ_OK ? PHASE_PAYLOAD : PHASE_STARTING;
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(started, (d->phase == PHASE_PAYLOAD) == (status == VLZ_OK), d->phase, status);
    return status;
}

/* The container has read these bytes already. They are too few for the codec to yield or to judge
 * anything but the first, which is known to be right. */
/*@ requires well_formed: decoder_ok(d);
    requires in_phase: d->phase == PHASE_PAYLOAD;
    terminates \true;
    assigns d->codec, CODEC_BLOCKS;
    ensures well_formed: decoder_ok(d);
*/
static void feed_lead(vlz_decoder *d)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(in_phase, d->phase == PHASE_PAYLOAD, d->phase);
    run_codec(&d->codec, d->container.field, LZMA_HEADER_SIZE, LZMA_HEADER_SIZE + LZMA_LEAD_SIZE,
              0);
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
}

void vlz_decoder_start_payload(vlz_decoder *d)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(in_phase, d->phase == PHASE_STARTING && d->ready.size == 0, d->phase);
    start_finisher(d);
    const vlz_status status = start_codec(d);
    if (status != VLZ_OK)
        fail_memory(d, status);
    else if (d->container.has_lead)
        feed_lead(d);
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(moved_on, d->phase > PHASE_STARTING, d->phase);
}

/* Books what a codec did: it consumed that many bytes, and produced that span of the window. */
/*@ requires well_formed: decoder_ok(d);
    requires in_payload: d->phase == PHASE_PAYLOAD && drained(d);
    requires in_window: produced.at + produced.size <= d->codec.window.capacity;
    terminates \true;
    assigns d->sizes.compressed, d->sizes.decoded, d->run.at, d->run.size, VERDICT_FOOTPRINT(d);
    ensures well_formed: decoder_ok(d);
    ensures counted: d->sizes.compressed == (uint64_t)(\old(d->sizes.compressed) + consumed);
    ensures kept_or_refused: d->phase == PHASE_ENDING || (d->phase == PHASE_PAYLOAD &&
      d->run.size == produced.size && d->sizes.decoded == \old(d->sizes.decoded) + produced.size);
*/
static void note_run(vlz_decoder *d, size_t consumed, struct span produced)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(in_payload, d->phase == PHASE_PAYLOAD && d->run.size == 0 && d->ready.size == 0,
             d->phase, d->run.size, d->ready.size);
    REQUIRES(in_window, produced.at + produced.size <= d->codec.window.capacity, produced.at,
             produced.size);
    const struct payload_sizes sizes = d->sizes;
    const size_t kept = vlz_sizes_output(sizes, produced.size);
    d->sizes.compressed = sizes.compressed + consumed;
    d->sizes.decoded = sizes.decoded + kept;
    d->run.at = produced.at;
    d->run.size = kept;
    if (kept < produced.size)
        decoder_fail_payload(d, VLZ_ERROR_DECODED_OVERRUN, sizes.decoded + kept, 0);
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(counted, d->sizes.compressed == sizes.compressed + consumed, consumed);
    ENSURES(kept_or_refused, d->phase == PHASE_ENDING || d->run.size == produced.size, kept);
}

/*@ requires well_formed: decoder_ok(d);
    requires in_phase: d->phase == PHASE_PAYLOAD;
    requires not_wrapped: d->codec.window.behind == 0;
    terminates \true;
    assigns d->memory.used, d->codec.window.bytes, d->codec.window.capacity, VERDICT_FOOTPRINT(d);
    ensures well_formed: decoder_ok(d);
    ensures grown: d->phase == PHASE_ENDING ||
      (d->phase == PHASE_PAYLOAD && d->codec.window.capacity > \old(d->codec.window.capacity));
*/
static void grow(vlz_decoder *d)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(in_phase, d->phase == PHASE_PAYLOAD, d->phase);
    REQUIRES(not_wrapped, d->codec.window.behind == 0, d->codec.window.behind);
    const size_t capacity = d->codec.window.capacity;
    const vlz_status status = vlz_memory_grow_window(&d->memory, &d->codec, d->codec.window.reach);
    if (status != VLZ_OK)
        fail_memory(d, status);
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(grown, d->phase == PHASE_ENDING || d->codec.window.capacity > capacity, capacity);
}

/* Acts on the codec's verdict. Its fault lies in the last byte that it consumed. */
/*@ requires well_formed: decoder_ok(d);
    requires in_phase: d->phase == PHASE_PAYLOAD;
    requires is_verdict: status != VLZ_OK;
    terminates \true;
    assigns VERDICT_FOOTPRINT(d);
    ensures well_formed: decoder_ok(d);
    ensures moved_on: d->phase > PHASE_PAYLOAD;
*/
static void end_codec(vlz_decoder *d, vlz_status status)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(in_phase, d->phase == PHASE_PAYLOAD, d->phase);
    REQUIRES(is_verdict, status != VLZ_OK, status);
    if (status == VLZ_END && d->container.format == VLZ_FORMAT_LZIP &&
        d->codec.lzma.pending == SYNC_FLUSH_LENGTH)
        vlz_decoder_fail(d, fault_at(VLZ_ERROR_LZIP_SYNC_FLUSH, vlz_decoder_offset(d) - 1));
    else if (status == VLZ_END)
        d->phase = PHASE_FLUSHING;
    else
        vlz_decoder_fail(d, fault_at(status, vlz_decoder_offset(d) - 1));
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(moved_on, d->phase > PHASE_PAYLOAD, d->phase);
}

/* The codec wants input. Returns false if it may have more, and otherwise sets the verdict. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns VERDICT_FOOTPRINT(d);
    ensures well_formed: decoder_ok(d);
    ensures ending: \result != 0 ==> d->phase == PHASE_ENDING;
    ensures waiting: \result == 0 ==>
      last == 0 && size_left(d->sizes.compressed, d->sizes.compressed_size) > 0;
*/
static bool starve(vlz_decoder *d, bool last)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    const bool used_up = vlz_sizes_input(d->sizes, 1) == 0;
    if (used_up)
        decoder_fail_payload(d, VLZ_ERROR_COMPRESSED_OVERRUN, d->sizes.compressed, 0);
    else if (last)
        vlz_decoder_fail(d, fault_at(VLZ_ERROR_TRUNCATED, vlz_decoder_offset(d)));
    const bool ended = used_up || last;
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(ending, !ended || d->phase == PHASE_ENDING, d->phase);
    ENSURES(waiting, ended || !last, last);
    return ended;
}

/* Runs the codec on what the declared sizes allow of the input and of the room. */
/*@ requires well_formed: decoder_ok(d);
    requires readable: given_ok(in);
    requires in_phase: d->phase == PHASE_PAYLOAD;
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
*/
static struct codec_run make_run(vlz_decoder *d, vlz_input in, size_t room)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(readable, in.pos <= in.size, in.pos, in.size);
    REQUIRES(in_phase, d->phase == PHASE_PAYLOAD, d->phase);
    const size_t capacity = d->codec.window.capacity;
    const size_t given = vlz_sizes_input(d->sizes, in.size - in.pos);
    const size_t allowed =
        vlz_sizes_output(d->sizes, room < DECODER_RUN_MAX ? room : DECODER_RUN_MAX);

    /* The codec takes no NULL, even with no bytes. And at the declared size it gets room for one
     * byte more, which is how an overrun shows. */
    const uint8_t *bytes = in.bytes != NULL ? in.bytes : d->container.field;
    const struct codec_run run =
        run_codec(&d->codec, bytes, in.pos, in.pos + given, allowed > 0 ? allowed : 1);
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(same_window, d->codec.window.capacity == capacity, capacity);
    ENSURES(in_input, run.consumed <= in.size - in.pos, run.consumed, in.pos, in.size);
    ENSURES(in_payload, run.consumed <= given, run.consumed, given);
    ENSURES(in_window, run.result.produced <= d->codec.window.pos, run.result.produced);
    ENSURES(need_is_true, run.result.need == CODEC_NEEDS_NOTHING || d->codec.window.behind == 0,
            run.result.need);
    ENSURES(starved,
            run.result.status != VLZ_OK || run.result.produced > 0 ||
                run.result.need != CODEC_NEEDS_NOTHING || run.consumed == given,
            run.consumed, given);
    return run;
}

/* Acts on what the codec reported, once its run is booked. Returns false when it needs input. */
/*@ requires well_formed: decoder_ok(d);
    requires in_phase: d->phase == PHASE_PAYLOAD;
    requires need_is_true: result.need != CODEC_NEEDS_NOTHING ==> d->codec.window.behind == 0;
    terminates \true;
    assigns d->memory.used, d->codec.window.bytes, d->codec.window.capacity, VERDICT_FOOTPRINT(d);
    ensures well_formed: decoder_ok(d);
    ensures starved: \result == 0 ==> last == 0 && result.status == VLZ_OK &&
      result.produced == 0 && result.need == CODEC_NEEDS_NOTHING &&
      size_left(d->sizes.compressed, d->sizes.compressed_size) > 0;
    ensures nearer_the_end: \result != 0 ==> d->phase > PHASE_PAYLOAD || (d->phase == PHASE_PAYLOAD &&
      d->codec.window.capacity + result.produced > \old(d->codec.window.capacity) &&
      d->codec.window.capacity >= \old(d->codec.window.capacity));
*/
static bool act_on_result(vlz_decoder *d, struct codec_result result, bool last)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(in_phase, d->phase == PHASE_PAYLOAD, d->phase);
    REQUIRES(need_is_true, result.need == CODEC_NEEDS_NOTHING || d->codec.window.behind == 0,
             result.need);
    bool moved = true;
    if (result.status != VLZ_OK)
        end_codec(d, result.status);
    else if (result.need != CODEC_NEEDS_NOTHING)
        grow(d);
    else if (result.produced == 0)
        moved = starve(d, last);
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(starved, moved || (!last && result.produced == 0), last, result.produced);
    return moved;
}

struct stride vlz_decoder_unpack(vlz_decoder *d, vlz_input in, bool last, size_t room)
{
    REQUIRES(well_formed, vlz_decoder_holds(d), d->phase);
    REQUIRES(readable, in.pos <= in.size, in.pos, in.size);
    REQUIRES(in_phase, d->phase == PHASE_PAYLOAD && d->run.size == 0, d->phase, d->run.size);
    const struct codec_run run = make_run(d, in, room);
    const struct span produced = {d->codec.window.pos - run.result.produced, run.result.produced};
    note_run(d, run.consumed, produced);
    struct stride stride = {run.consumed, true};
    if (d->phase == PHASE_PAYLOAD)
        stride.moved = act_on_result(d, run.result, last);
    ENSURES(well_formed, vlz_decoder_holds(d), d->phase);
    ENSURES(in_input, stride.consumed <= in.size - in.pos, stride.consumed, in.pos, in.size);
    ENSURES(starved, stride.moved || stride.consumed == in.size - in.pos, stride.consumed, last);
    return stride;
}
