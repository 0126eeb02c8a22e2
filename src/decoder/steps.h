/* The steps that a payload with a preset takes at once. */
#ifndef VLZ_DECODER_STEPS_H
#define VLZ_DECODER_STEPS_H

#include "decoder/internal.h"
#include "decoder/state.h"

/* Holds the container's payload to the memory limit, by its header alone. So the verdict does not
 * depend on what came before, or on who decodes the payload. */
/*@ requires described:
      decoder_ok(d) && d->phase == PHASE_FRAMING && d->container.stream.stage == STREAM_PAYLOAD;
    terminates \true; assigns VERDICT_FOOTPRINT(d);
    ensures moved_on: decoder_ok(d) && (d->phase == PHASE_ADMITTED || d->phase == PHASE_DONE);
    ensures model: Decoders: ContainerKept: payload_admitted{Pre, Post}(d);
*/
void vlz_decoder_admit(vlz_decoder *d);

/*@ requires admitted: decoder_ok(d) && d->phase == PHASE_ADMITTED;
    terminates \true; assigns d->phase, d->block, d->host.memory.used, codec_epoch;
    ensures started: decoder_ok(d) && d->phase == PHASE_BLOCK && is_drained(&d->block);
    ensures emptied: d->block.codec.window.pos == 0 && d->block.codec.window.behind == 0;
    ensures model: Decoders: ContainerKept: container_shows: container_describes: block_kept: codec_still:
      block_begun{Pre, Post}(d);
*/
void vlz_decoder_start_block(vlz_decoder *d);

/* Gives the codec its probabilities, or else a larger window. */
/*@ requires lacking:
      decoder_ok(d) && d->phase == PHASE_BLOCK && is_drained(&d->block) && may_grow(&d->block.codec);
    terminates \true; assigns VERDICT_FOOTPRINT(d), SUPPLY_FOOTPRINT(&d->host, &d->block.codec);
    ensures supplied: decoder_ok(d) && is_drained(&d->block) &&
      (d->phase == PHASE_DONE || d->phase == PHASE_BLOCK && has_more{Pre, Post}(&d->block.codec));
    ensures model: Decoders: Lasting: ContainerKept: block_kept: decoder_stays{Pre, Post}(d);
*/
void vlz_decoder_supply(vlz_decoder *d);

#endif
