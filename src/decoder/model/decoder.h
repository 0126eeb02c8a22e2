/* When a decoder stands for the definition's file, and what each step makes of that. */

/* That header includes this one, once it has defined its struct. */
#include "decoder/state.h"

#ifndef VLZ_DECODER_MODEL_DECODER_H
#define VLZ_DECODER_MODEL_DECODER_H

#include "decoder/model/outcomes.h"

/*@ // As vlz_decoder_new makes it, and as the public calls keep it.
    predicate is_public{L}(struct vlz_decoder *d) =
      is_aligned(&d->block.codec) && other_memory(&d->host, &d->block.codec) == DECODER_SIZE &&
      are_public(&d->options);

    predicate is_fresh{L}(struct vlz_decoder *d) =
      d->phase == PHASE_FRESH && d->total_in == 0 && d->total_out == 0 && is_public(d);

    // The verdict is the definition's, unless the allocator has refused or a limit is really passed.
    predicate is_right{L}(struct vlz_decoder *d, integer status) =
      \let next = FileOutcome(d->total_out);
      status == VLZ_OK || next == Ended(status, d->error.offset) ||
      status == VLZ_ERROR_NO_MEMORY && AllocatorRefuses ||
      status == VLZ_ERROR_OUTPUT_LIMIT && Status(next) == VLZ_OK && d->total_out >= d->options.output_limit ||
      status == VLZ_ERROR_MEMORY_LIMIT &&
      d->host.memory.limit < DECODER_SIZE + MOST_MEMORY(d->container.stream.payload);

    // The memory limit has refused a header, and none of its payload has been read.
    predicate stopped_at_limit{L}(struct vlz_decoder *d) =
      d->phase == PHASE_DONE && d->error.status == VLZ_ERROR_MEMORY_LIMIT &&
      d->container.stream.stage == STREAM_PAYLOAD && d->container.stream.payload.preset_size == 0 &&
      d->total_in == (uint64_t)consumed_by(&d->container);

    predicate in_framing{L}(struct vlz_decoder *d, integer lacks) =
      \let c = &d->container;
      container_holds(c) && goes_on(container_rest(c), d->total_out) && d->total_in == consumed_by(c) &&
      (lacks == 0 ==> lacks_preset(&c->stream));

    predicate in_block{L}(struct vlz_decoder *d, integer lacks) =
      \let c = &d->container; \let b = &d->block; \let v = BlockOf(container_rest(c));
      container_holds(c) && goes_on(container_rest(c), d->total_out - block_taken(b)) &&
      block_from(b, v, IgnoresCheck ? VLZ_CHECK_NONE : c->stream.check,
                 lacks != 0 ? 0 : PresetSize(PayloadOf(v))) &&
      b->offset == c->stream.offset && d->total_in == b->offset + \max(c->lead_size, b->compressed) &&
      is_affordable(&d->host, &b->codec);

    // With lacks, its preset is still to come.
    axiomatic Decoders {
      predicate decoder_from{L}(struct vlz_decoder *d, integer lacks) =
        is_public(d) && has_options(&d->options) &&
        (d->phase == PHASE_FRESH ? is_fresh(d) && RawPresetSize == 0 && is_offset(0) :
         d->phase == PHASE_BLOCK ? in_block(d, lacks) :
         d->phase == PHASE_DONE
           ? is_right(d, status_of(d)) && (d->error.status == VLZ_ERROR_MEMORY_LIMIT ==>
               (d->container.stream.stage == STREAM_PAYLOAD ? in_framing(d, 1)
                 : FileOutcome(d->total_out) == Ended(VLZ_ERROR_MEMORY_LIMIT, d->error.offset)))
           : in_framing(d, lacks) && (d->phase == PHASE_ADMITTED ==>
               DECODER_SIZE + MOST_MEMORY(d->container.stream.payload) <= d->host.memory.limit));
    }

    // It has consumed the file before total_in, and handed out the output before total_out.
    predicate is_decoding{L}(struct vlz_decoder *d) = decoder_from(d, 0);

    predicate has_advanced{A, B}(struct vlz_decoder *d, integer consumed, integer produced) =
      \at(d->total_in, B) == \at(d->total_in, A) + consumed &&
      \at(d->total_out, B) == \at(d->total_out, A) + produced &&
      \at(d->host.memory.limit, B) == \at(d->host.memory.limit, A) &&
      \at(d->options.output_limit, B) == \at(d->options.output_limit, A);

    predicate is_apart{L}(uint8_t *out, struct vlz_decoder *d, vlz_input in) =
      \base_addr(out) != \base_addr(d) && (in.pos < in.size ==> \base_addr(out) != \base_addr(in.bytes));

    // They are two objects that have been allocated, if they are not NULL.
    predicate are_callers{L}(vlz_input in, vlz_output out) =
      (in.pos < in.size ==> \base_addr(out.bytes) != \base_addr(in.bytes)) &&
      (in.bytes != \null ==> is_live(\base_addr(in.bytes))) &&
      (out.bytes != \null ==> is_live(\base_addr(out.bytes)));
*/

#include "decoder/model/steps.h"

#endif
