/* The serial decoder's state: a container for the framing, and a block for each payload. Only the files
 * of this folder include it; the rest of the library goes through internal.h. */
#ifndef VLZ_DECODER_STATE_H
#define VLZ_DECODER_STATE_H

#include "block/block.h"
#include "decoder/codec_memory.h"
#include "decoder/options.h"
#include "vlz.h"

enum decoder_phase {
    PHASE_FRESH,    /* Options may be set. */
    PHASE_FRAMING,  /* The container reads. */
    PHASE_ADMITTED, /* Its payload is within the memory limit, and has not been started. */
    PHASE_BLOCK,
    PHASE_DONE, /* The error's status is the verdict, with VLZ_OK for VLZ_END. */
};

struct vlz_decoder {
    enum decoder_phase phase;
    uint32_t cpu;
    uint64_t total_in;
    uint64_t total_out;
    struct decoder_options options;
    struct decoder_host host;
    vlz_error error;
    struct container container;
    struct block block;
};

/*@ predicate parts_ok(struct vlz_decoder *d) =
      \valid(d) && is_decoder(d) && host_ok(&d->host) &&
      block_ok(&d->block) && codec_owned(&d->block.codec) &&
      container_ok(&d->container) && payload_stored_ok(&d->options.raw);

    predicate decoder_ok(struct vlz_decoder *d) =
      parts_ok(d) && d->phase <= PHASE_DONE && (d->phase != PHASE_BLOCK ==> is_drained(&d->block)) &&
      (PHASE_ADMITTED <= d->phase <= PHASE_BLOCK ==> d->container.stream.stage == STREAM_PAYLOAD);

    logic integer available(struct vlz_decoder *d) =
      \min(d->block.ready.size, \max(0, d->options.output_limit - d->total_out));

    logic integer status_of(struct vlz_decoder *d) =
      d->phase != PHASE_DONE ? VLZ_OK : d->error.status == VLZ_OK ? VLZ_END : d->error.status;
*/

/* Why a call ends: each step consumes input, or makes this less. A macro, since a variant may call no
 * function that reads memory. */
#define DECODER_WORK(d)                                                                            \
    (8 * UINT64_MAX *                                                                              \
         ((d)->phase == PHASE_DONE ? 0                                                             \
          : (d)->phase == PHASE_FRAMING && (d)->container.stream.stage != STREAM_PAYLOAD           \
              ? 1                                                                                  \
              : 5 - (d)->phase) +                                                                  \
     BLOCK_WORK(&(d)->block) + 2 * UINT64_MAX - (d)->block.codec.window.capacity -                 \
     (d)->block.codec.lzma.probs_count)

#define WORK_MAX (48 * UINT64_MAX)

/*@ predicate step_made{A, B}(struct vlz_decoder *d, integer consumed,
                              integer moved, vlz_input in, integer last) =
      consumed <= in.size - in.pos && (moved == 0 ? consumed == in.size - in.pos && last == 0
                                                  : consumed > 0 ||
                                                    \at(DECODER_WORK(d), B) < \at(DECODER_WORK(d), A));
*/

/* What starting assigns, and what giving a verdict does. */
#define START_FOOTPRINT(d)                                                                         \
    (d)->phase, (d)->total_in, (d)->total_out, (d)->error, (d)->container, (d)->block.run.size,    \
        (d)->block.ready.size
#define VERDICT_FOOTPRINT(d)                                                                       \
    (d)->phase, (d)->error.status, (d)->error.offset, (d)->error.written, (d)->error.stream,       \
        (d)->error.block, (d)->error.stored, (d)->error.computed, (d)->block.run.size,             \
        (d)->block.ready.size

#ifdef __FRAMAC__
#include "decoder/model/decoder.h"
#endif

/* How many bytes are ready, and within the output limit. */
/*@ requires exists: \valid_read(d);
    terminates \true; assigns \nothing;
    ensures counted: \result == available(d);
*/
static inline size_t decoder_available(const vlz_decoder *d)
{
    const uint64_t limit = d->options.output_limit;
    const uint64_t allowed = d->total_out < limit ? limit - d->total_out : 0;
    return d->block.ready.size < allowed ? d->block.ready.size : (size_t)allowed;
}

/*@ requires exists: \valid_read(d);
    terminates \true; assigns \nothing;
    ensures named: \result == status_of(d);
*/
static inline vlz_status decoder_status(const vlz_decoder *d)
{
    if (d->phase != PHASE_DONE)
        return VLZ_OK;
    return d->error.status == VLZ_OK ? VLZ_END : d->error.status;
}

#endif
