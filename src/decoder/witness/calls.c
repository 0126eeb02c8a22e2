/* Shows that no theorem on the public calls is empty. Each function here decodes a concrete file from
 * vlz_decoder_new on, and claims what follows only if the theorem's guards hold. No build has it. */
#include "decoder/public.h"

#ifdef __FRAMAC__
#include "decoder/witness/model/files.h"
#endif

/*@ predicate has_file(vlz_input *input) =
      input != \null && input_given(input) && input->bytes != \null && input->size > 0;

    predicate has_one_byte(vlz_output *output) =
      output != \null && output_given(output) && output->bytes != \null && output->size == 1 &&
      output->pos == 0;
*/

/*@ requires usable: is_allocator(\null, \null, \null);
    terminates \true;
    assigns *next_decoder(decoder_epoch), decoder_epoch, codec_epoch;
    ensures well_formed: \result != \null ==> decoder_ok(\result) && \initialized(\result);
    ensures allocated: decoder_made(\old(decoder_epoch), decoder_epoch, \result);
    ensures model: witness_meets_guards: fresh_decoder_at: Histories: \forall integer size, start;
      is_witness(format, size, start) && \result != \null ==> decoder_rests(\result, 0, -start);
*/
static vlz_decoder *witness_decoder(vlz_format format)
{
    vlz_decoder *const decoder = vlz_decoder_new(NULL);
    vlz_decoder_set(decoder, VLZ_OPTION_FORMAT, format);
    return decoder;
}

/*@ requires usable: is_allocator(\null, \null, \null);
    requires given: has_file(input) && has_one_byte(output) && \separated(input, output);
    requires apart: \base_addr(input->bytes) != \base_addr(output->bytes);
    terminates \true;
    assigns input->pos, output->pos, output->bytes[0], CODEC_MEMORY, *next_decoder(decoder_epoch),
      codec_epoch, decoder_epoch;
    ensures model: witness_meets_guards: Blocks: Handing: InputBytes: \forall integer start;
      holds_witness{Pre}(input, format, start) && output->pos == 1 ==>
      \old(output->bytes)[0] == Out(0);
*/
void witness_decode(vlz_format format, vlz_input *input, vlz_output *output)
{
    vlz_decoder *const decoder = witness_decoder(format);
    //@ assert UNCHANGED(output->bytes) && UNCHANGED(output->pos) && UNCHANGED(output->size);
    if (decoder != NULL)
        vlz_decode(decoder, input, output, VLZ_FINISH);
}

/*@ requires usable: is_allocator(\null, \null, \null);
    requires given: has_file(input) && \valid(view) && outside_codec(\base_addr(view)) &&
      \separated(input, view);
    terminates \true;
    assigns input->pos, view->bytes, view->size, CODEC_MEMORY, *next_decoder(decoder_epoch),
      codec_epoch, decoder_epoch;
    ensures model: witness_meets_guards: Blocks: Handing: InputBytes: \forall integer start;
      holds_witness{Pre}(input, format, start) && \result == VLZ_OK && view->size > 0 ==>
      view->bytes[0] == Out(0);
*/
vlz_status witness_decode_view(vlz_format format, vlz_input *input, vlz_view *view)
{
    vlz_decoder *const decoder = witness_decoder(format);
    //@ assert UNCHANGED(input->bytes) && UNCHANGED(input->size);
    if (decoder == NULL)
        return VLZ_ERROR_NO_MEMORY;
    return vlz_decode_view(decoder, input, view, VLZ_FINISH);
}

/*@ requires usable: is_allocator(\null, \null, \null);
    requires given: has_file(input) && has_one_byte(output) && \separated(input, output);
    requires apart: \let block = \base_addr(next_decoder(decoder_epoch));
      \base_addr(input->bytes) != \base_addr(output->bytes) && \base_addr(input->bytes) != block &&
      \base_addr(output->bytes) != block;
    terminates \true;
    assigns input->pos, output->pos, output->bytes[0], CODEC_MEMORY, *next_decoder(decoder_epoch),
      codec_epoch, decoder_epoch;
    ensures model: witness_meets_guards: Handing: InputBytes: \forall integer start;
      holds_witness{Pre}(input, VLZ_FORMAT_AUTO, start) && \result != VLZ_ERROR_NO_MEMORY &&
      output->pos == 1 ==> \old(output->bytes)[0] == Out(0);
*/
vlz_status witness_decode_buffer(vlz_input *input, vlz_output *output)
{
    return vlz_decode_buffer(input, output);
}
