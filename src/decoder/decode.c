/* The public decoding calls, and the loop of steps under them. */
#include "decoder/public.h"

#include "decoder/steps.h"

/*@ requires well_formed: decoder_ok(d);
    requires in_phase: d->phase == PHASE_FRESH;
    terminates \true;
    assigns *d;
    ensures well_formed: decoder_ok(d);
    ensures framing: d->phase == PHASE_FRAMING;
    ensures model: Decoders: decoder_stays{Pre, Post}(d);
    ensures model: steady{Pre, Post}(d);
*/
static void begin(vlz_decoder *d)
{
    vlz_decoder_begin(d);
}

/* The steps that read no input. */
/*@ requires well_formed: decoder_ok(d);
    requires has_work: d->ready.size == 0 && d->phase != PHASE_DONE &&
      (d->run.size > 0 || (d->phase != PHASE_FRAMING && d->phase != PHASE_PAYLOAD));
    terminates \true;
    assigns *d, CODEC_BLOCKS, codec_epoch;
    ensures well_formed: decoder_ok(d);
    ensures nearer_the_end: nearer{Pre, Post}(d);
    ensures model: passed_decoder_at: step_named{Pre, Post}(d) ==> decoder_stays{Pre, Post}(d);
    ensures model: \forall integer n, p; \old(decoder_rests(d, n, p)) ==> decoder_rests(d, n, p);
    ensures model: steady{Pre, Post}(d);
*/
static void step_inside(vlz_decoder *d)
{
    if (d->run.size > 0)
        vlz_decoder_finish_run(d);
    else if (d->phase == PHASE_FRESH)
        begin(d);
    else if (d->phase == PHASE_STARTING)
        vlz_decoder_start_payload(d);
    else if (d->phase == PHASE_FLUSHING)
        vlz_decoder_flush(d);
    else if (d->phase == PHASE_CLOSING)
        vlz_decoder_close_payload(d);
    else
        vlz_decoder_conclude(d);
}

/* Does the one next thing. */
/*@ requires well_formed: decoder_ok(d);
    requires readable: given_ok(in);
    requires has_work: d->ready.size == 0 && d->phase != PHASE_DONE;
    terminates \true;
    assigns *d, CODEC_BLOCKS, codec_epoch;
    ensures well_formed: decoder_ok(d);
    ensures in_input: \result.consumed <= in.size - in.pos;
    ensures starved: \result.moved == 0 ==> \result.consumed == in.size - in.pos && last == 0;
    ensures nearer_the_end: \result.moved != 0 ==> \result.consumed > 0 || nearer{Pre, Post}(d);
    ensures model: may_end(last) && step_named{Pre, Post}(d) ==>
      decoder_stepped{Pre, Post}(d, in, \result.consumed);
    ensures model: may_end(last) ==> decoder_ran{Pre, Post}(d, in, \result.consumed);
    ensures model: \old(d->phase == PHASE_FRAMING) ==> payload_admitted{Pre, Post}(d);
    ensures model: steady{Pre, Post}(d);
*/
static ALWAYS_INLINE struct stride step(vlz_decoder *d, vlz_input in, bool last, size_t room)
{
    struct stride stride = {0, true};
    if (d->run.size == 0 && d->phase == PHASE_PAYLOAD)
        stride = vlz_decoder_unpack(d, in, last, room);
    else if (d->run.size == 0 && d->phase == PHASE_FRAMING)
        stride = vlz_decoder_frame(d, in, last);
    else
        step_inside(d);
    return stride;
}

bool vlz_decoder_step(vlz_decoder *d, vlz_input *in, bool last, size_t room)
{
    const vlz_input given = {in->bytes, in->size, in->pos};
    const struct stride stride = step(d, given, last, room);
    const size_t next = given.pos + stride.consumed;
    decoder_tell(d, &in->pos, next);
    return stride.moved;
}

/* The parts of the measure, for a variant: there a function may not read memory itself. */
#define RANK phase_rank(d->phase, d->container.stage)
#define WORK work_of(d->sizes.decoded, d->run.size, d->codec.window.capacity)

/*@ logic integer measure(integer input, integer rank, integer work) =
      1 + input * (128 * UINT64_MAX) + rank * (8 * UINT64_MAX) + work;
*/

/* Steps until bytes are ready, or the verdict is given, or more input is needed. Returns the
 * input's new position. */
/*@ requires well_formed: decoder_ok(d);
    requires readable: given_ok(in);
    terminates \true;
    assigns *d, CODEC_BLOCKS, codec_epoch;
    ensures well_formed: decoder_ok(d);
    ensures advances: in.pos <= \result <= in.size;
    ensures settled: d->ready.size > 0 || d->phase == PHASE_DONE ||
      (\result == in.size && last == 0);
    ensures model: InputBytes: may_end(last) ==> decoder_ran{Pre, Post}(d, in, \result - in.pos);
    ensures model: steady{Pre, Post}(d);
*/
static ALWAYS_INLINE size_t settle(vlz_decoder *d, vlz_input in, bool last, size_t room)
{
    size_t pos = in.pos;
    bool moved = true;
    /*@ loop invariant decoder_ok(d);
        loop invariant in.pos <= pos <= in.size;
        loop invariant moved == 0 ==> pos == in.size && last == 0;
        loop invariant 0 <= RANK <= 9;
        loop invariant 0 <= WORK <= 4 * UINT64_MAX;
        loop invariant model: may_end(last) ==> decoder_ran{Pre, Here}(d, in, pos - in.pos);
        loop invariant model: steady{Pre, Here}(d);
        loop assigns *d, CODEC_BLOCKS, codec_epoch, pos, moved;
        loop variant moved == 0 ? 0 : measure(in.size - pos, RANK, WORK);
    */
    while (moved && d->ready.size == 0 && d->phase != PHASE_DONE) {
        const vlz_input rest = {in.bytes, in.size, pos};
        const struct stride stride = step(d, rest, last, room);
        pos += stride.consumed;
        moved = stride.moved;
        //@ assert pos == rest.pos + stride.consumed;
        /*@ assert moved == 0 || pos > rest.pos || RANK < \at(RANK, LoopCurrent) ||
              (RANK == \at(RANK, LoopCurrent) && WORK < \at(WORK, LoopCurrent)); */
    }
    return pos;
}

/*@ requires well_formed: decoder_ok(d);
    requires readable: \valid_read(view.bytes + (0 .. view.size - 1));
    requires writable: \valid(out + (at .. at + view.size - 1));
    terminates \true;
    assigns out[at .. at + view.size - 1];
    ensures well_formed: decoder_ok(d);
    ensures filled: \initialized(out + (at .. at + view.size - 1));
    ensures model: Decoders: Lasting: OutputBytes: Naming: codec_still: is_foreign(d, out) ==>
      decoder_stays{Pre, Post}(d);
    ensures model: \forall integer n; \old(is_output(view.bytes, 0, view.size, n)) &&
      \base_addr(out) != \base_addr(view.bytes) ==> is_output(out, at, at + view.size, n);
    ensures model: \forall integer n; is_named(out, at, at + view.size, n) &&
      \base_addr(out) != \base_addr(view.bytes) ==> \old(is_named(view.bytes, 0, view.size, n));
*/
static void copy_view(const vlz_decoder *d, uint8_t *out, size_t at, vlz_view view)
{
    (void)d;
    bytes_copy(out, at, view.bytes, 0, view.size);
    //@ assert model: is_foreign(d, out) ==> codec_lasts{Pre, Here}(&d->codec);
    /*@ assert model: Handing: \forall integer n; \base_addr(out) != \base_addr(view.bytes) &&
          is_output{Pre}(view.bytes, 0, view.size, n) ==> is_output(out, at, at + view.size, n); */
}

/* Adds ready bytes to out[at .. end - 1], which is filled up to next. Returns where they end. */
/*@ requires well_formed: decoder_ok(d);
    requires has_bytes: d->ready.size > 0;
    requires writable: at <= next < end && \valid(out + (at .. end - 1));
    terminates \true;
    assigns d->ready.at, d->ready.size, d->total_out, out[at .. end - 1];
    ensures well_formed: decoder_ok(d);
    ensures progress: next < \result <= end;
    ensures filled: \initialized(out + (next .. \result - 1));
    ensures model: still_passed: \forall integer n, p; \old(decoder_rests(d, n, p)) &&
      is_foreign(d, out) && (IsFiltered ==> is_named(out, next, \result, n)) ==>
      decoder_rests(d, n + \result - next, p) && is_output(out, next, \result, n);
    ensures model: \forall integer i; at <= i < next ==> out[i] == \old(out[i]);
*/
static size_t copy_out(vlz_decoder *d, uint8_t *out, size_t at, size_t next, size_t end)
{
    (void)at;
    const vlz_view view = vlz_decoder_take(d, end - next);
    copy_view(d, out, next, view);
    return next + view.size;
}

/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns \nothing;
    ensures decided: \result == VLZ_OK <==> d->phase != PHASE_DONE;
    ensures model: \result == status_now(d);
    ensures model: Decoders: \forall integer n, p; decoder_at(d, n, p) ==> is_right(\result, n, p);
*/
static vlz_status status_of(const vlz_decoder *d)
{
    return d->phase == PHASE_DONE ? d->verdict : VLZ_OK;
}

/* How much to decode for a caller with that room. A small run costs more than its bytes, so whole .xz
 * streams and .lz members are decoded ahead. Their trailers are read only once that output is taken, so
 * the input of a sound file is not used up while bytes wait. */
/*@ requires exists: \valid(d);
    terminates \true;
    assigns \nothing;
*/
static size_t run_size(const vlz_decoder *d, size_t room)
{
    const bool has_trailer =
        d->container.format == VLZ_FORMAT_LZIP ||
        (d->container.format == VLZ_FORMAT_XZ && d->container.extent != EXTENT_BLOCK);
    return has_trailer && room < DECODER_RUN_AHEAD ? DECODER_RUN_AHEAD : room;
}

struct positions vlz_decoder_fill(vlz_decoder *d, vlz_input in, bool last, uint8_t *out, size_t at,
                                  size_t end)
{
    size_t next = at;
    size_t pos = settle(d, in, last, run_size(d, end - next));
    /*@ loop invariant decoder_ok(d);
        loop invariant in.pos <= pos <= in.size && at <= next <= end;
        loop invariant \initialized(out + (at .. next - 1));
        loop invariant d->ready.size > 0 || d->phase == PHASE_DONE || (pos == in.size && last == 0);
        loop invariant model: may_end(last) ==>
          decoder_filled{Pre, Here}(d, in, pos - in.pos, out, at, next, VLZ_OK);
        loop invariant model: steady{Pre, Here}(d);
        loop assigns *d, CODEC_BLOCKS, codec_epoch, out[at .. end - 1], pos, next;
        loop variant end - next;
    */
    while (next < end && d->ready.size > 0) {
        const vlz_input rest = {in.bytes, in.size, pos};
        next = copy_out(d, out, at, next, end);
        pos = settle(d, rest, last, run_size(d, end - next));
    }
    const struct positions positions = {pos, next, status_of(d)};
    return positions;
}

/*@ terminates \true;
    assigns \nothing;
    ensures decides: \result != 0 <==> buffer_sane(bytes, size, pos);
*/
static bool buffer_holds(const uint8_t *bytes, size_t size, size_t pos)
{
    return pos <= size && size <= INPUT_SIZE_MAX && (bytes != NULL || size == 0);
}

/*@ requires given: input_given(in);
    terminates \true;
    assigns \nothing;
    ensures decides: \result != 0 <==> call_sane(d, in, action);
*/
static bool call_holds(const vlz_decoder *d, const vlz_input *in, vlz_action action)
{
    return d != NULL && in != NULL && buffer_holds(in->bytes, in->size, in->pos) &&
           (action == VLZ_RUN || action == VLZ_FINISH);
}

/*@ requires well_formed: decoder_ok(d);
    requires apart: \valid(view) && \separated(d, view) && \object_pointer(taken.bytes);
    terminates \true;
    assigns view->bytes, view->size;
    ensures well_formed: decoder_ok(d);
    ensures shown: view->bytes == taken.bytes && view->size == taken.size;
    ensures written: \initialized(view);
    ensures model: Lasting: Decoders: codec_still: decoder_stays{Pre, Post}(d);
*/
static void show(const vlz_decoder *d, vlz_view *view, vlz_view taken)
{
    view->bytes = taken.bytes;
    //@ assert UNCHANGED(d->codec.window.bytes) && UNCHANGED(d->codec.lzma.probs);
    //@ assert window_ok(&d->codec.window);
    //@ assert model: codec_lasts{Pre, Here}(&d->codec);
    //@ assert model: decoder_stays{Pre, Here}(d);
    decoder_tell(d, &view->size, taken.size);
}

vlz_status vlz_decode_view(vlz_decoder *decoder, vlz_input *input, vlz_view *view,
                           vlz_action action)
{
    if (view == NULL || !call_holds(decoder, input, action))
        return VLZ_ERROR_ARGUMENT;

    const vlz_input in = {input->bytes, input->size, input->pos};
    const size_t pos = settle(decoder, in, action == VLZ_FINISH, DECODER_RUN_MAX);
    const vlz_status status = status_of(decoder);
    vlz_view taken = {NULL, 0};
    if (decoder->ready.size > 0)
        taken = vlz_decoder_take(decoder, SIZE_MAX);
    decoder_tell(decoder, &input->pos, pos);
    show(decoder, view, taken);
    return status;
}

vlz_status vlz_decode(vlz_decoder *decoder, vlz_input *input, vlz_output *output, vlz_action action)
{
    if (output == NULL || !call_holds(decoder, input, action) ||
        !buffer_holds(output->bytes, output->size, output->pos))
        return VLZ_ERROR_ARGUMENT;

    const vlz_input in = {input->bytes, input->size, input->pos};
    const size_t end = output->size;
    const struct positions next =
        vlz_decoder_fill(decoder, in, action == VLZ_FINISH, output->bytes, output->pos, end);
    decoder_tell(decoder, &input->pos, next.in);
    decoder_tell(decoder, &output->pos, next.out);
    return next.status;
}
