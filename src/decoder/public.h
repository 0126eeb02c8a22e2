/* The contracts of those calls of vlz.h that are proved. vlz_decoder_new establishes decoder_ok, and
 * each call up to vlz_decoder_free keeps it. */
#ifndef VLZ_DECODER_PUBLIC_H
#define VLZ_DECODER_PUBLIC_H

#include "decoder/state.h"

/* For assertions that lead the provers. */
// clang-format off
#define UNCHANGED(term) (term) == \at(term, Pre)
// clang-format on

// NOLINTBEGIN(readability-redundant-declaration)

/*@ // What the calls cannot check: a pointer is NULL or good, and is not into the decoder's own
    // window. So NULL with size 0 is allowed.
    predicate input_given(vlz_input *in) = in == \null ||
      (\valid(in) && outside_codec(\base_addr(in)) &&
       \object_pointer(in->bytes) && outside_codec(\base_addr(in->bytes)) &&
       (in->bytes == \null || \valid_read(in->bytes + (0 .. in->size - 1))));

    predicate output_given(vlz_output *out) = out == \null ||
      (\valid(out) && outside_codec(\base_addr(out)) &&
       \object_pointer(out->bytes) && outside_codec(\base_addr(out->bytes)) &&
       (out->bytes == \null || \valid(out->bytes + (0 .. out->size - 1))));

    // What they do check.
    predicate buffer_sane(uint8_t *bytes, integer size, integer pos) =
      pos <= size <= INPUT_SIZE_MAX && (bytes != \null || size == 0);

    predicate call_sane(vlz_decoder *d, vlz_input *in, integer action) =
      d != \null && in != \null && buffer_sane(in->bytes, in->size, in->pos) &&
      (action == VLZ_RUN || action == VLZ_FINISH);
*/

/*@ requires usable: allocator == \null ? is_allocator(\null, \null, \null)
      : \valid_read(allocator) && is_allocator(allocator->allocate, allocator->release, allocator->opaque);
    terminates \true;
    assigns decoder_epoch, *next_decoder(decoder_epoch);
    ensures well_formed: \result != \null ==> decoder_ok(\result) && \initialized(\result);
    ensures allocated: decoder_made(\old(decoder_epoch), decoder_epoch, \result);
    ensures model: \result != \null ==> is_fresh(\result) && are_defaults(&\result->options) &&
      is_new_host(&\result->host) && (allocator != \null ==>
        \result->host.memory.allocator.allocate == \old(allocator->allocate));
    ensures model: \old(allocator != \null && (allocator->allocate == \null || allocator->release == \null))
      ? \result == \null : \result != \null || AllocatorRefuses;
*/
vlz_decoder *vlz_decoder_new(const vlz_allocator *allocator);

/*@ requires well_formed: decoder == \null || decoder_ok(decoder);
    terminates \true;
    assigns *decoder, codec_epoch;
    ensures well_formed: decoder == \null || decoder_ok(decoder);
    ensures model: \result == (decoder == \null || \old(decoder->phase) != PHASE_FRESH
      ? VLZ_ERROR_ARGUMENT : value > option_max(option) ? VLZ_ERROR_OPTION : VLZ_OK);
    ensures model: \result == VLZ_OK ==> option_set{Pre, Post}(&decoder->options, option, value) &&
      decoder->host.memory.limit ==
        (option == VLZ_OPTION_MEMORY_LIMIT ? value : \old(decoder->host.memory.limit));
    ensures model: \result != VLZ_OK && decoder != \null ==> settings_kept{Pre, Post}(decoder);
    ensures model: decoder != \null ==> stays_fresh{Pre, Post}(decoder);
    ensures model: \result != VLZ_OK && decoder != \null ==> decoder_goes_on{Pre, Post}(decoder);
*/
vlz_status vlz_decoder_set(vlz_decoder *decoder, vlz_option option, uint64_t value);

/*@ requires well_formed: decoder == \null || decoder_ok(decoder);
    terminates \true;
    assigns *decoder;
    ensures well_formed: decoder == \null || decoder_ok(decoder);
    ensures model: decoder == \null || \old(decoder->phase) != PHASE_FRESH
      ? \result == VLZ_ERROR_ARGUMENT
      : \old(decoder->options.raw.chain.count) < 3 && filter_allowed(filter, parameter)
      ? \result == VLZ_OK : \result == VLZ_ERROR_OPTION;
    ensures model: \result == VLZ_OK ==>
      filter_appended{Pre, Post}(&decoder->options.raw.chain, filter, parameter);
    ensures model: \result != VLZ_OK && decoder != \null ==> settings_kept{Pre, Post}(decoder);
    ensures model: decoder != \null ==> stays_fresh{Pre, Post}(decoder) &&
      option_stored{Pre, Post}(&decoder->options, 0, 0);
    ensures model: \result != VLZ_OK && decoder != \null ==> decoder_goes_on{Pre, Post}(decoder);
*/
vlz_status vlz_decoder_add_filter(vlz_decoder *decoder, vlz_filter filter, uint32_t parameter);

/*@ requires well_formed: decoder == \null || decoder_ok(decoder);
    requires given: bytes == \null || preset_given(bytes, size);
    terminates \true;
    assigns *decoder, CODEC_MEMORY, codec_epoch;
    ensures well_formed: decoder == \null || decoder_ok(decoder);
    ensures model: Decoders: file_begins: data_in_file: data:
      preset_answered{Pre, Post}(decoder, bytes, size, \result);
*/
vlz_status vlz_decoder_preset(vlz_decoder *decoder, const uint8_t *bytes, size_t size);

/*@ requires well_formed: decoder == \null || decoder_ok(decoder);
    terminates \true;
    assigns *decoder;
    ensures well_formed: decoder == \null || decoder_ok(decoder);
    ensures model: Decoders: container_shows: ContainerKept: block_kept: codec_still:
      limit_raised{Pre, Post}(decoder, limit, \result);
*/
vlz_status vlz_decoder_raise_limit(vlz_decoder *decoder, uint64_t limit);

/* A call that gives no verdict has filled the output or used up the input: with both to hand, it
 * has produced or consumed. */
/*@ requires well_formed: decoder == \null || decoder_ok(decoder);
    requires given: input_given(input) && output_given(output);
    requires apart: decoder == \null || input == \null || output == \null ||
      \separated(decoder, input, output);
    terminates \true;
    assigns *decoder, input->pos, output->pos, output->bytes[output->pos .. output->size - 1],
      CODEC_MEMORY, codec_epoch;
    ensures well_formed: decoder == \null || decoder_ok(decoder);
    ensures advances: \result != VLZ_ERROR_ARGUMENT ==>
      \old(input->pos) <= input->pos <= \old(input->size) &&
      \old(output->pos) <= output->pos <= \old(output->size);
    ensures filled: output != \null ==>
      \initialized(\old(output->bytes) + (\old(output->pos) .. output->pos - 1));
    ensures progress: \result == VLZ_OK ==>
      output->pos == \old(output->size) && available(decoder) > 0 ||
      input->pos == \old(input->size) && action == VLZ_RUN;
    ensures model: decoder_shows: Handing:
      \old(call_sane(decoder, input, action) && output != \null &&
        buffer_sane(output->bytes, output->size, output->pos))
      ? file_decoded{Pre, Post}(decoder, \old(*input), action == VLZ_FINISH ? 1 : 0,
                                input->pos - \old(input->pos),
                                \old(output->bytes), \old(output->pos), output->pos, \result)
      : call_refused{Pre, Post}(decoder, \result);
*/
vlz_status vlz_decode(vlz_decoder *decoder, vlz_input *input, vlz_output *output,
                      vlz_action action);

/*@ requires well_formed: decoder == \null || decoder_ok(decoder);
    requires given: input_given(input) &&
      (view == \null || \valid(view) && outside_codec(\base_addr(view)));
    requires apart: decoder == \null || input == \null || view == \null ||
      \separated(decoder, input, view);
    terminates \true;
    assigns *decoder, input->pos, view->bytes, view->size, CODEC_MEMORY, codec_epoch;
    ensures well_formed: decoder == \null || decoder_ok(decoder);
    ensures progress: \result == VLZ_OK ==>
      view->size > 0 || (input->pos == \old(input->size) && action == VLZ_RUN);
    ensures ended: \result != VLZ_OK && \result != VLZ_ERROR_ARGUMENT ==> view->size == 0;
    ensures readable: \result != VLZ_ERROR_ARGUMENT ==>
      \valid_read(view->bytes + (0 .. view->size - 1));
    ensures written: \result != VLZ_ERROR_ARGUMENT ==> \initialized(view);
    ensures model: decoder_shows: decoder_kept: Handing:
      \old(call_sane(decoder, input, action) && view != \null)
      ? file_shown{Pre, Post}(decoder, \old(*input), action == VLZ_FINISH ? 1 : 0,
                              input->pos - \old(input->pos),
                              *view, \result)
      : call_refused{Pre, Post}(decoder, \result);
*/
vlz_status vlz_decode_view(vlz_decoder *decoder, vlz_input *input, vlz_view *view,
                           vlz_action action);

/*@ requires well_formed: decoder == \null || decoder_ok(decoder);
    terminates \true;
    assigns *decoder;
    ensures well_formed: decoder == \null || decoder_ok(decoder);
    ensures model: decoder != \null ==> was_reset{Pre, Post}(decoder);
*/
void vlz_decoder_reset(vlz_decoder *decoder);

/*@ requires well_formed: decoder == \null || decoder_ok(decoder);
    terminates \true;
    assigns decoder->host.memory.used, decoder->block.codec, codec_epoch, decoder_epoch;
    ensures released: decoder != \null ==> !is_live(\base_addr(decoder)) &&
      codec_gone{Pre, Post}(&decoder->block.codec);
*/
void vlz_decoder_free(vlz_decoder *decoder);

/*@ requires usable: is_allocator(\null, \null, \null);
    requires given: input_given(input) && output_given(output);
    requires apart: input == \null || output == \null || \separated(input, output);
    terminates \true;
    assigns input->pos, output->pos, output->bytes[output->pos .. output->size - 1],
      CODEC_MEMORY, *next_decoder(decoder_epoch), codec_epoch, decoder_epoch;
    ensures filled: output != \null ==>
      \initialized(\old(output->bytes) + (\old(output->pos) .. output->pos - 1));
    ensures model: InputBytes: Handing: Allocations: limit_is_far: limit_passed: ended:
      input == \null || output == \null ? \result == VLZ_ERROR_ARGUMENT :
      \old(buffer_sane(input->bytes, input->size, input->pos) &&
        buffer_sane(output->bytes, output->size, output->pos)) ==>
        buffer_decoded{Pre, Post}(\old(*input), \old(*output), output->pos, \result);
    ensures model: input == \null || output == \null || \result == VLZ_ERROR_NO_MEMORY ||
      !is_live(\base_addr(next_decoder(\old(decoder_epoch))));
*/
vlz_status vlz_decode_buffer(vlz_input *input, vlz_output *output);

/*@ requires readable: bytes == \null ||
      \object_pointer(bytes) && \valid_read(bytes + (0 .. size - 1));
    terminates \true;
    assigns \nothing;
    ensures model: bytes == \null ==> \result == VLZ_FORMAT_AUTO;
*/
vlz_format vlz_detect(const uint8_t *bytes, size_t size);

// NOLINTEND(readability-redundant-declaration)

#endif
