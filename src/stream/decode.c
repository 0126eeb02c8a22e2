/* The public decoding calls. */
#include "stream/decoder.h"

static bool buffer_valid(const uint8_t *bytes, size_t size, size_t pos)
{
    return pos <= size && size <= INPUT_SIZE_MAX && (bytes != NULL || size == 0);
}

static void advance(vlz_decoder *d, vlz_input *input, bool last, size_t room)
{
    const uint8_t nothing[1] = {0};
    vlz_input in = {input->bytes != NULL ? input->bytes : nothing, input->size, input->pos};
    bool moved = true;
    while (moved && d->ready.size == 0 && d->phase != PHASE_DONE)
        moved = vlz_decoder_step(d, &in, last, room);
    input->pos = in.pos;
}

vlz_status vlz_decode_view(vlz_decoder *decoder, vlz_input *input, vlz_view *view,
                           vlz_action action)
{
    if (view == NULL)
        return VLZ_ERROR_ARGUMENT;
    view->bytes = NULL;
    view->size = 0;
    if (decoder == NULL || input == NULL || !buffer_valid(input->bytes, input->size, input->pos) ||
        (action != VLZ_RUN && action != VLZ_FINISH))
        return VLZ_ERROR_ARGUMENT;
    advance(decoder, input, action == VLZ_FINISH, DECODER_RUN_MAX);
    if (decoder->ready.size > 0)
        *view = vlz_decoder_take(decoder, SIZE_MAX);
    return decoder->phase == PHASE_DONE ? decoder->verdict : VLZ_OK;
}

vlz_status vlz_decode(vlz_decoder *decoder, vlz_input *input, vlz_output *output, vlz_action action)
{
    if (decoder == NULL || input == NULL || output == NULL ||
        !buffer_valid(input->bytes, input->size, input->pos) ||
        !buffer_valid(output->bytes, output->size, output->pos) ||
        (action != VLZ_RUN && action != VLZ_FINISH))
        return VLZ_ERROR_ARGUMENT;
    for (;;) {
        const size_t room = output->size - output->pos;
        advance(decoder, input, action == VLZ_FINISH, room > 0 ? room : 1);
        if (room == 0 || decoder->ready.size == 0)
            break;
        const vlz_view view = vlz_decoder_take(decoder, room);
        bytes_copy(output->bytes, output->pos, view.bytes, 0, view.size);
        output->pos += view.size;
    }
    return decoder->phase == PHASE_DONE ? decoder->verdict : VLZ_OK;
}
