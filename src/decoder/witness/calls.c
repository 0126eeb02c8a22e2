/* Shows that the theorem is not empty. Each function here decodes a concrete file from
 * vlz_decoder_new on, and claims what follows only if the theorem's guards hold. No build has it. */
#include "decoder/public.h"

#ifdef __FRAMAC__
#include "decoder/witness/model/files.h"
#endif

/*@ predicate has_file(vlz_input *input) =
      input != \null && input_given(input) && input->bytes != \null && input->size > 0;

    predicate has_four_bytes(vlz_output *output) =
      output != \null && output_given(output) && output->bytes != \null && output->size == 4 &&
      output->pos == 0;
*/

/*@ requires usable: is_allocator(\null, \null, \null);
    terminates \true; assigns *next_decoder(decoder_epoch), decoder_epoch;
    ensures well_formed: \result != \null ==> decoder_ok(\result) && \initialized(\result);
    ensures allocated: decoder_made(\old(decoder_epoch), decoder_epoch, \result);
    ensures model: witness_has_defaults: Decoders: \result == \null ? AllocatorRefuses :
      is_fresh(\result) && is_unlimited(\result) && (IsWitness ==> is_decoding(\result));
*/
static vlz_decoder *witness_decoder(void)
{
    return vlz_decoder_new(NULL);
}

/*@ requires usable: is_allocator(\null, \null, \null);
    requires given: has_file(input) && has_four_bytes(output) && \separated(input, output);
    requires apart: \base_addr(input->bytes) != \base_addr(output->bytes);
    terminates \true;
    assigns input->pos, output->pos, output->bytes[0 .. 3], CODEC_MEMORY, *next_decoder(decoder_epoch),
      codec_epoch, decoder_epoch;
    ensures model: witness_has_defaults: limit_is_far: ended: Allocations: Handing: InputBytes:
      holds_witness{Pre}(input) ==> (\result == VLZ_OK ==> output->pos == 4) &&
      (witness_decoded(\old(output->bytes), output->pos, \result));
*/
vlz_status witness_decode(vlz_input *input, vlz_output *output)
{
    vlz_decoder *const decoder = witness_decoder();
    //@ assert UNCHANGED(output->bytes) && UNCHANGED(output->pos) && UNCHANGED(output->size);
    if (decoder == NULL)
        return VLZ_ERROR_NO_MEMORY;
    //@ assert UNCHANGED(input->bytes) && UNCHANGED(input->pos) && UNCHANGED(input->size);
    return vlz_decode(decoder, input, output, VLZ_FINISH);
}

/*@ requires usable: is_allocator(\null, \null, \null);
    requires given: has_file(input) && \valid(view) && outside_codec(\base_addr(view)) &&
      \separated(input, view) && view->size == 0;
    terminates \true;
    assigns input->pos, view->bytes, view->size, CODEC_MEMORY, *next_decoder(decoder_epoch),
      codec_epoch, decoder_epoch;
    ensures model: witness_has_defaults: limit_is_far: ended: Allocations: Handing: InputBytes:
      holds_witness{Pre}(input) ==> (\result == VLZ_OK ==> view->size > 0) &&
      witness_decoded(view->bytes, view->size, \result);
*/
vlz_status witness_decode_view(vlz_input *input, vlz_view *view)
{
    vlz_decoder *const decoder = witness_decoder();
    /*@ assert UNCHANGED(input->bytes) && UNCHANGED(input->pos) &&
          UNCHANGED(input->size) && UNCHANGED(view->size); */
    if (decoder == NULL)
        return VLZ_ERROR_NO_MEMORY;
    return vlz_decode_view(decoder, input, view, VLZ_FINISH);
}

/*@ requires usable: is_allocator(\null, \null, \null);
    requires given: has_file(input) && has_four_bytes(output) && \separated(input, output);
    requires apart: \base_addr(input->bytes) != \base_addr(output->bytes);
    terminates \true;
    assigns input->pos, output->pos, output->bytes[0 .. 3], CODEC_MEMORY, *next_decoder(decoder_epoch),
      codec_epoch, decoder_epoch;
    ensures model: witness_has_defaults: Handing: InputBytes: holds_witness{Pre}(input) ==>
      \result != VLZ_OK && (\result == VLZ_ERROR_OUTPUT_FULL && output->pos == 4 ||
                            witness_decoded(\old(output->bytes), output->pos, \result));
*/
vlz_status witness_decode_buffer(vlz_input *input, vlz_output *output)
{
    return vlz_decode_buffer(input, output);
}
