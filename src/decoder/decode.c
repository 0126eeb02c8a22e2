/* The public decoding calls, and the loop of steps under them. */
#include "decoder/public.h"

#include "decoder/internal.h"

/* Steps until bytes are available, or the verdict is given, or more input is needed. Returns the
 * input's new position. */
/*@ requires well_formed: decoder_ok(d);
    requires readable: given_ok(in);
    terminates \true; assigns *d, CODEC_MEMORY, codec_epoch;
    ensures well_formed: decoder_ok(d);
    ensures advances: in.pos <= \result <= in.size;
    ensures progress: available(d) > 0 || d->phase == PHASE_DONE || \result == in.size && last == 0;
    ensures model: InputBytes: piece_read{Pre, Post}(d, in, last, \result - in.pos);
*/
static ALWAYS_INLINE size_t take_steps(vlz_decoder *d, vlz_input in, bool last, size_t room)
{
    size_t pos = in.pos;
    bool moved = true;
    /*@ loop invariant decoder_ok(d);
        loop invariant in.pos <= pos <= in.size && (moved == 0 ==> pos == in.size && last == 0);
        loop invariant 0 <= DECODER_WORK(d) <= WORK_MAX;
        loop invariant model: piece_read{Pre, Here}(d, in, last, pos - in.pos);
        loop assigns *d, CODEC_MEMORY, codec_epoch, pos, moved;
        loop variant moved == 0 ? 0 : 1 + (in.size - pos) * (2 * WORK_MAX) + DECODER_WORK(d);
    */
    while (moved && decoder_available(d) == 0 && d->phase != PHASE_DONE) {
        const vlz_input rest = {in.bytes, in.size, pos};
        const struct step step = vlz_decoder_step(d, rest, last, room);
        pos += step.consumed;
        moved = step.moved;
        //@ assert pos == rest.pos + step.consumed;
        //@ assert moved == 0 || pos > rest.pos || DECODER_WORK(d) < \at(DECODER_WORK(d), LoopCurrent);
    }
    return pos;
}

vlz_view vlz_decoder_take(vlz_decoder *d, size_t most)
{
    const size_t available = decoder_available(d);
    const vlz_view view = block_take(&d->block, most < available ? most : available);
    d->total_out += view.size;
    return view;
}

/* Adds available bytes to out[at .. end - 1], which is filled up to next. Returns where they end. */
/*@ requires has_bytes:
      decoder_ok(d) && available(d) > 0 && at <= next < end && \valid(out + (at .. end - 1));
    terminates \true; assigns d->block.ready.at, d->block.ready.size, d->total_out, out[at .. end - 1];
    ensures progress: decoder_ok(d) && next < \result <= end;
    ensures filled: \initialized(out + (next .. \result - 1));
    ensures model: Handing: decoder_kept: bytes_copied{Pre, Post}(d, out, at, next, \result);
*/
static size_t copy_out(vlz_decoder *d, uint8_t *out, size_t at, size_t next, size_t end)
{
    (void)at;
    const vlz_view view = vlz_decoder_take(d, end - next);
    bytes_copy(out, next, view.bytes, 0, view.size);
    return next + view.size;
}

/* How much to decode for a caller with that room. A small run costs more than its bytes, so whole .xz
 * streams and .lz members are decoded ahead. Their trailers are read only once that output is taken, so
 * the input of a sound file is not used up while bytes wait. */
/*@ requires exists: \valid(d);
    terminates \true; assigns \nothing;
*/
static size_t run_size(const vlz_decoder *d, size_t room)
{
    const vlz_format format = d->container.stream.format;
    const bool has_trailer = format == VLZ_FORMAT_LZIP ||
                             (format == VLZ_FORMAT_XZ && d->container.extent != EXTENT_BLOCK);
    return has_trailer && room < DECODER_RUN_AHEAD ? DECODER_RUN_AHEAD : room;
}

struct positions vlz_decoder_fill(vlz_decoder *d, vlz_input in, bool last, uint8_t *out, size_t at,
                                  size_t end)
{
    size_t next = at;
    size_t pos = take_steps(d, in, last, run_size(d, end - next));
    /*@ loop invariant decoder_ok(d);
        loop invariant in.pos <= pos <= in.size && at <= next <= end;
        loop invariant \initialized(out + (at .. next - 1));
        loop invariant available(d) > 0 || d->phase == PHASE_DONE || pos == in.size && last == 0;
        loop invariant model: piece_decoded{Pre, Here}(d, in, last, pos - in.pos, out, at, next);
        loop assigns *d, CODEC_MEMORY, codec_epoch, out[at .. end - 1], pos, next;
        loop variant end - next;
    */
    while (next < end && decoder_available(d) > 0) {
        const vlz_input rest = {in.bytes, in.size, pos};
        next = copy_out(d, out, at, next, end);
        pos = take_steps(d, rest, last, run_size(d, end - next));
    }
    const struct positions positions = {pos, next, decoder_status(d)};
    return positions;
}

/*@ terminates \true; assigns \nothing;
    ensures decides: \result != 0 <==> buffer_sane(bytes, size, pos);
*/
static bool buffer_holds(const uint8_t *bytes, size_t size, size_t pos)
{
    return pos <= size && size <= INPUT_SIZE_MAX && (bytes != NULL || size == 0);
}

/*@ requires given: input_given(in);
    terminates \true; assigns \nothing;
    ensures decides: \result != 0 <==> call_sane(d, in, action);
*/
static bool call_holds(const vlz_decoder *d, const vlz_input *in, vlz_action action)
{
    return d != NULL && in != NULL && buffer_holds(in->bytes, in->size, in->pos) &&
           (action == VLZ_RUN || action == VLZ_FINISH);
}

/* Stores a size in the caller's memory. Written in place, two such stores left decoder_ok open: the
 * provers must tell each from every size in the decoder. */
/*@ requires well_formed: decoder_ok(d);
    requires apart: \valid(place) && \separated(d, place);
    terminates \true; assigns *place;
    ensures well_formed: decoder_ok(d);
    ensures stored: *place == size && \initialized(place) && available(d) == \old(available(d));
    ensures model: decoder_kept: caller_told{Pre, Post}(d);
*/
static void tell_caller(const vlz_decoder *d, size_t *place, size_t size)
{
    (void)d;
    *place = size;
    //@ assert UNCHANGED(d->block.codec.window.pos) && UNCHANGED(d->block.codec.window.capacity);
    /*@ assert UNCHANGED(d->block.codec.lzma.probs_count) &&
          UNCHANGED(window_history(&d->block.codec.window)); */
    //@ assert codec_owned(&d->block.codec);
    //@ assert codec_ok(&d->block.codec);
    //@ assert block_ok(&d->block);
    //@ assert container_ok(&d->container);
}

/* The same for a pointer. */
/*@ requires well_formed: decoder_ok(d);
    requires apart: \valid(view) && \separated(d, view) && \object_pointer(taken.bytes);
    terminates \true; assigns view->bytes, view->size;
    ensures well_formed: decoder_ok(d);
    ensures shown: view->bytes == taken.bytes && view->size == taken.size;
    ensures written: \initialized(view);
    ensures model: decoder_kept: caller_told{Pre, Post}(d);
*/
static void show(const vlz_decoder *d, vlz_view *view, vlz_view taken)
{
    view->bytes = taken.bytes;
    //@ assert UNCHANGED(d->block.codec.window.bytes) && UNCHANGED(d->block.codec.lzma.probs);
    //@ assert window_ok(&d->block.codec.window);
    tell_caller(d, &view->size, taken.size);
}

vlz_status vlz_decode_view(vlz_decoder *decoder, vlz_input *input, vlz_view *view,
                           vlz_action action)
{
    if (view == NULL || !call_holds(decoder, input, action))
        return VLZ_ERROR_ARGUMENT;

    const vlz_input in = {input->bytes, input->size, input->pos};
    const size_t pos = take_steps(decoder, in, action == VLZ_FINISH, BLOCK_RUN_MAX);
    const vlz_status status = decoder_status(decoder);
    vlz_view taken = {NULL, 0};
    if (decoder_available(decoder) > 0)
        taken = vlz_decoder_take(decoder, SIZE_MAX);
    //@ assert status == VLZ_OK ==> taken.size > 0 || pos == in.size && action == VLZ_RUN;
    tell_caller(decoder, &input->pos, pos);
    show(decoder, view, taken);
    //@ assert input->pos == pos && in.size == \at(input->size, Pre);
    return status;
}

vlz_status vlz_decode(vlz_decoder *decoder, vlz_input *input, vlz_output *output, vlz_action action)
{
    if (output == NULL || !call_holds(decoder, input, action) ||
        !buffer_holds(output->bytes, output->size, output->pos))
        return VLZ_ERROR_ARGUMENT;

    const vlz_input in = {input->bytes, input->size, input->pos};
    const struct positions next = vlz_decoder_fill(decoder, in, action == VLZ_FINISH, output->bytes,
                                                   output->pos, output->size);
    tell_caller(decoder, &input->pos, next.in);
    tell_caller(decoder, &output->pos, next.out);
    return next.status;
}
