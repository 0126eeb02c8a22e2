/* Going on after a verdict that is no fault of the input. */
#include "decoder/public.h"

#include "decoder/internal.h"

/* The container repeats a payload's start until its end, so the header is simply judged again. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns d->phase, d->error.status;
    ensures well_formed: decoder_ok(d);
    ensures model: d->phase == PHASE_FRAMING && d->error.status == VLZ_OK;
*/
static void frame_again(vlz_decoder *d)
{
    d->error.status = VLZ_OK;
    d->phase = PHASE_FRAMING;
}

/*@ requires well_formed: decoder_ok(d) && d->phase == PHASE_DONE;
    terminates \true;
    assigns d->container.stage, d->container.held, d->container.wanted;
    ensures well_formed: decoder_ok(d);
    ensures model: d->container.stage == \old(stage_after_pause(&d->container));
*/
static void unpause(vlz_decoder *d)
{
    vlz_container_continue(&d->container);
}

/* A preset is not kept, so its payload cannot start again. */
/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns \nothing;
    ensures model: \result != 0 <==> stopped_at_limit(d);
*/
static bool is_at_limit(const vlz_decoder *d)
{
    return d->phase == PHASE_DONE && d->verdict == VLZ_ERROR_MEMORY_LIMIT &&
           d->container.stage == AT_PAYLOAD && d->container.payload.preset_size == 0 &&
           d->sizes.compressed == 0;
}

void vlz_decoder_continue(vlz_decoder *d)
{
    if (is_at_limit(d)) {
        frame_again(d);
    } else if (d->phase == PHASE_DONE && d->verdict == CONTAINER_PAUSED &&
               d->container.as_liblzma) {
        unpause(d);
        frame_again(d);
    }
}

/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns d->host.memory.limit;
    ensures well_formed: decoder_ok(d);
    ensures model: d->host.memory.limit == limit;
    ensures model: Lasting: Decoders: codec_still: decoder_stays{Pre, Post}(d);
*/
static void store_limit(vlz_decoder *d, uint64_t limit)
{
    d->host.memory.limit = limit;
    //@ assert model: codec_lasts{Pre, Here}(&d->codec);
}

vlz_status vlz_decoder_raise_limit(vlz_decoder *decoder, uint64_t limit)
{
    if (decoder == NULL)
        return VLZ_ERROR_ARGUMENT;
    if (limit < decoder->host.memory.limit)
        return VLZ_ERROR_OPTION;
    store_limit(decoder, limit);
    vlz_decoder_continue(decoder);
    return VLZ_OK;
}
