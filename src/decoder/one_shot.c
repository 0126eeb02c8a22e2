/* The public calls that need no decoder of the caller's. */
#include "decoder/public.h"

/* With all the input given, a call ends with no verdict only for lack of room. */
vlz_status vlz_decode_buffer(vlz_input *input, vlz_output *output)
{
    if (input == NULL || output == NULL)
        return VLZ_ERROR_ARGUMENT;
    vlz_decoder *decoder = vlz_decoder_new(NULL);
    //@ assert UNCHANGED(output->bytes) && UNCHANGED(output->pos) && UNCHANGED(output->size);
    if (decoder == NULL)
        return VLZ_ERROR_NO_MEMORY;
    //@ assert UNCHANGED(input->bytes) && UNCHANGED(input->pos) && UNCHANGED(input->size);
    //@ assert model: Decoders: has_default_options && is_offset(0) ==> is_decoding(decoder);
    /*@ assert model: InputBytes: Allocations:
          \at(is_file(input->bytes, input->pos, input->size, 0, 1) && are_callers(*input, *output), Pre) ==>
          is_piece(decoder, *input, 1) && is_apart(output->bytes, decoder, *input); */
    const vlz_status status = vlz_decode(decoder, input, output, VLZ_FINISH);
    vlz_decoder_free(decoder);
    return status == VLZ_OK ? VLZ_ERROR_OUTPUT_FULL : status;
}

_Static_assert(VLZ_DETECT_SIZE == LZMA_HEADER_SIZE + LZMA_LEAD_SIZE, "the longest sign is .lzma's");

/* It asks the container, so that the answer is the decoder's own. */
vlz_format vlz_detect(const uint8_t *bytes, size_t size)
{
    if (bytes == NULL)
        return VLZ_FORMAT_AUTO;
    struct container container;
    const struct container_entry entry = {.format = VLZ_FORMAT_AUTO};
    vlz_container_start(&container, entry, 0);
    (void)vlz_container_read(&container, bytes, 0, size < VLZ_DETECT_SIZE ? size : VLZ_DETECT_SIZE,
                             false);
    return container.stream.format;
}
