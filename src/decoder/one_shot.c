/* The public calls that need no decoder of the caller's. */
#include "decoder/public.h"

/* With all the input given, a call ends with no verdict only for lack of room. */
/*@ terminates \true;
    assigns \nothing;
    ensures model: \result == (status == VLZ_OK ? VLZ_ERROR_OUTPUT_FULL : status);
*/
static vlz_status final_status(vlz_status status)
{
    return status == VLZ_OK ? VLZ_ERROR_OUTPUT_FULL : status;
}

vlz_status vlz_decode_buffer(vlz_input *input, vlz_output *output)
{
    if (input == NULL || output == NULL)
        return VLZ_ERROR_ARGUMENT;
    vlz_decoder *decoder = vlz_decoder_new(NULL);
    //@ assert UNCHANGED(output->bytes) && UNCHANGED(output->pos) && UNCHANGED(output->size);
    if (decoder == NULL)
        return VLZ_ERROR_NO_MEMORY;
    //@ assert UNCHANGED(input->bytes) && UNCHANGED(input->size);
    /*@ assert model: fresh_decoder_at:
          reads_header(VLZ_FORMAT_AUTO) ==> decoder_at(decoder, 0, -HeaderSize); */
    const vlz_status status = vlz_decode(decoder, input, output, VLZ_FINISH);
    //@ check model: status == VLZ_OK ==> output->pos == \at(output->size, Pre);
    vlz_decoder_free(decoder);
    return final_status(status);
}

_Static_assert(VLZ_DETECT_SIZE == LZMA_HEADER_SIZE + LZMA_LEAD_SIZE, "the longest sign is .lzma's");

/* It asks the container, so that the answer is the decoder's own. */
vlz_format vlz_detect(const uint8_t *bytes, size_t size)
{
    if (bytes == NULL)
        return VLZ_FORMAT_AUTO;
    struct container container;
    const struct container_entry entry = {.format = VLZ_FORMAT_AUTO};
    vlz_container_start(&container, entry, vlz_payload_plain(0), 0);
    //@ check model: container.format == VLZ_FORMAT_AUTO && container.cpu == 0;
    const size_t end = size < VLZ_DETECT_SIZE ? size : VLZ_DETECT_SIZE;
    const struct container_report report = vlz_container_read(&container, bytes, 0, end, false);
    //@ check model: report.event == CONTAINER_NEEDS_INPUT ==> report.consumed == \min(size, 16);
    (void)report;
    return container.format;
}
