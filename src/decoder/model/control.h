/* What the calls between a decoder's steps do: starting, pausing and reporting. */
#ifndef VLZ_DECODER_MODEL_CONTROL_H
#define VLZ_DECODER_MODEL_CONTROL_H

#include "decoder/model/options.h"
#include "decoder/state.h"

/*@ // Nothing is left of the last input.
    predicate is_cleared{L}(struct vlz_decoder *d, integer phase, integer written) =
      d->phase == phase && d->verdict == VLZ_OK && d->total_out == written && d->error.status == VLZ_OK &&
      d->sizes.compressed == 0 && d->sizes.decoded == 0 && drained(d) && d->run.at == 0 && d->ready.at == 0;

    predicate settings_kept{A, B}(struct vlz_decoder *d) =
      options_kept{A, B}(\at(&d->options, A)) && \at(d->host.memory.limit, B) == \at(d->host.memory.limit, A);

    // A call between two of decoding leaves it where it was.
    predicate place_kept{A, B}(struct vlz_decoder *d) =
      goes_on{A, B}(d) && \at(d->ready.at, B) == \at(d->ready.at, A) &&
      \at(d->ready.size, B) == \at(d->ready.size, A) && \at(d->run.size, B) == \at(d->run.size, A) &&
      stays_framed{A, B}(d);

    predicate restarted{A, B}(struct vlz_decoder *d, integer phase, integer written) =
      is_cleared{B}(d, phase, written) && settings_kept{A, B}(d) &&
      \at(d->codec.window.capacity, B) == \at(d->codec.window.capacity, A);

    // The container is at the input's first byte, and reads as the options say.
    predicate at_start{L}(struct vlz_decoder *d) =
      \let c = &d->container; \let o = &d->options;
      c->format == o->format && c->extent == extent_for(o->single_stream) &&
      c->trailing == trailing_for(o->ignore_trailing, o->scan_trailing) &&
      c->offset == 0 && c->stream == 0 && c->check == 0 && c->as_liblzma == 0 && c->told_checks == 0 &&
      c->has_lead == 0 && c->follows == 0 && c->held == 0 && c->wanted == 1 &&
      (is_raw(o->format) ? c->stage == AT_PAYLOAD && raw_described{L, L}(&o->raw, &c->payload, o->format)
                         : c->stage == AT_FIRST_BYTE);

    predicate is_new{L}(struct vlz_decoder *d) =
      is_cleared(d, PHASE_FRESH, 0) && d->container.format == VLZ_FORMAT_AUTO && d->container.offset == 0 &&
      d->codec.window.capacity == 0 && d->filtered == 0 && d->finisher.filter_count == 0;

    // The memory limit has refused a header, and none of its payload has been read.
    predicate stopped_at_limit{L}(struct vlz_decoder *d) =
      d->phase == PHASE_DONE && d->verdict == VLZ_ERROR_MEMORY_LIMIT && d->container.stage == AT_PAYLOAD &&
      d->container.payload.preset_size == 0 && d->sizes.compressed == 0;

    predicate is_paused{L}(struct vlz_decoder *d) =
      d->phase == PHASE_DONE && d->verdict == CONTAINER_PAUSED && d->container.as_liblzma != 0;

    logic integer stage_after_pause{L}(struct container *c) =
      c->stage != AT_FAULT || c->fault.status != CONTAINER_PAUSED ? c->stage :
      c->format == VLZ_FORMAT_XZ ? AT_XZ_BLOCK_OR_INDEX : AT_LZIP_HEADER;

    predicate verdict_kept{A, B}(struct vlz_decoder *d) =
      \at(d->phase, B) == \at(d->phase, A) && \at(d->verdict, B) == \at(d->verdict, A) &&
      \at(d->error.status, B) == \at(d->error.status, A);

    // So a payload that the limit has refused is admitted as its header was read.
    predicate header_kept{A, B}(struct vlz_decoder *d) =
      stays_framed{A, B}(d) && (drained{A}(d) ==> drained{B}(d)) &&
      (\at(names_payload(&d->container), A) ==> \at(names_payload(&d->container), B));

    // Those two verdicts are taken back, and no other.
    predicate continued{A, B}(struct vlz_decoder *d) =
      (stopped_at_limit{A}(d) || is_paused{A}(d) ?
        \at(d->phase == PHASE_FRAMING && d->error.status == VLZ_OK, B) : verdict_kept{A, B}(d)) &&
      (is_paused{A}(d) ? \at(d->container.stage, B) == \at(stage_after_pause(&d->container), A)
                       : \at(d->container.stage, B) == \at(d->container.stage, A) && header_kept{A, B}(d));

    logic integer reported{L}(struct vlz_decoder *d, integer info) =
      info == VLZ_INFO_TOTAL_IN ? (uint64_t)(d->container.offset + d->sizes.compressed) :
      info == VLZ_INFO_TOTAL_OUT ? d->total_out :
      info == VLZ_INFO_FORMAT ? (d->phase == PHASE_FRESH ? d->options.format : d->container.format) :
      info == VLZ_INFO_MEMORY ? d->host.memory.used :
      info == VLZ_INFO_UNKNOWN_CHECK ? (d->options.ignore_check != 0 ? 0 : d->container.unknown_check) :
      info == VLZ_INFO_TRAILING_IN ? d->container.trailing_read :
      info == VLZ_INFO_TRAILING_ZEROS ? d->container.lzip_trailing.zeros : VLZ_UNKNOWN;
*/

#endif
