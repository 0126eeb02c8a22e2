/* Making a decoder ready for an input: at its start, in its middle, or after a limit. */
#include "decoder/public.h"

#include "decoder/steps.h"

/* Forgets the last input, once the container has been started. */
/*@ requires usable: parts_ok(d);
    terminates \true;
    assigns d->phase, d->total_in, d->total_out, d->error, d->block.run.size, d->block.ready.size;
    ensures framing: decoder_ok(d) && d->phase == PHASE_FRAMING;
    ensures model: is_started(d, written);
*/
static void clear(vlz_decoder *d, uint64_t written)
{
    const vlz_error no_error = {.status = VLZ_OK};
    d->error = no_error;
    //@ assert model: \let error = d->error; error.status == VLZ_OK;
    d->phase = PHASE_FRAMING;
    d->total_in = d->container.stream.offset + d->container.lead_size;
    d->total_out = written;
    d->block.run.size = 0;
    d->block.ready.size = 0;
}

void vlz_decoder_enter(vlz_decoder *d, struct container_entry entry, uint64_t written)
{
    vlz_container_start(&d->container, entry, d->cpu);
    clear(d, written);
}

void vlz_decoder_resume(vlz_decoder *d, const struct container *from, uint64_t written)
{
    vlz_container_copy(&d->container, from);
    clear(d, written);
}

void vlz_decoder_reset(vlz_decoder *decoder)
{
    if (decoder == NULL)
        return;
    vlz_decoder_enter(decoder, vlz_options_entry(&decoder->options), 0);
    decoder->phase = PHASE_FRESH;
}

/* Gives the codec memory until its window holds that many bytes, or there is a verdict. */
/*@ requires started: decoder_ok(d) && d->phase == PHASE_BLOCK && is_drained(&d->block);
    requires empty: d->block.codec.window.behind == 0 && count <= d->block.codec.window.reach;
    terminates \true; assigns VERDICT_FOOTPRINT(d), SUPPLY_FOOTPRINT(&d->host, &d->block.codec);
    ensures well_formed: decoder_ok(d) && is_drained(&d->block);
    ensures supplied:
      d->phase == PHASE_DONE || d->phase == PHASE_BLOCK && count <= d->block.codec.window.capacity;
    ensures model: decoder_stays{Pre, Post}(d);
*/
static void supply_window(vlz_decoder *d, size_t count)
{
    const struct codec *c = &d->block.codec;
    /*@ loop invariant decoder_ok(d) && is_drained(&d->block) && d->phase >= PHASE_BLOCK;
        loop invariant model: decoder_stays{Pre, Here}(d);
        loop assigns VERDICT_FOOTPRINT(d), SUPPLY_FOOTPRINT(&d->host, c);
        loop variant d->phase == PHASE_BLOCK
          ? 1 + 2 * SIZE_MAX - c->window.capacity - c->lzma.probs_count : 0;
    */
    while (d->phase == PHASE_BLOCK && (c->window.capacity == 0 || c->window.capacity < count))
        vlz_decoder_supply(d);
}

/* Gives a block that has just started the last count of those bytes, as its history. */
/*@ requires well_formed: decoder_ok(d) && is_drained(&d->block) && preset_given(bytes, size);
    requires fits: d->block.codec.window.pos == 0 && count <= size &&
      (d->phase == PHASE_DONE || d->phase == PHASE_BLOCK && count <= d->block.codec.window.capacity);
    terminates \true; assigns *d, CODEC_MEMORY;
    ensures well_formed: decoder_ok(d);
    ensures model: Decoders: ContainerKept: history_given{Pre, Post}(d, bytes, size - count, count);
*/
static void give_history(vlz_decoder *d, const uint8_t *bytes, size_t size, size_t count)
{
    if (d->phase == PHASE_BLOCK && count > 0)
        vlz_block_preset(&d->block, bytes, size - count, count);
}

vlz_status vlz_decoder_start_preset(vlz_decoder *d, const uint8_t *bytes, size_t size)
{
    if (d->container.stream.stage == STREAM_PAYLOAD)
        vlz_decoder_admit(d);
    if (d->phase != PHASE_ADMITTED)
        return decoder_status(d);
    vlz_decoder_start_block(d);
    const size_t reach = d->block.codec.window.reach;
    const size_t count = size < reach ? size : reach;
    /*@ assert model: \at(awaits_history(d, bytes, size), Pre) ==>
          is_preset(PayloadOf(RawBlock), bytes, size - count, count); */
    supply_window(d, count);
    give_history(d, bytes, size, count);
    return decoder_status(d);
}

vlz_status vlz_decoder_preset(vlz_decoder *decoder, const uint8_t *bytes, size_t size)
{
    if (decoder == NULL || decoder->phase != PHASE_FRESH || (bytes == NULL && size > 0))
        return VLZ_ERROR_ARGUMENT;
    struct container_entry entry = vlz_options_entry(&decoder->options);
    if (entry.format != VLZ_FORMAT_RAW_LZMA1 && entry.format != VLZ_FORMAT_RAW_LZMA2)
        return VLZ_ERROR_OPTION;
    if (size == 0)
        return VLZ_OK;
    entry.payload.preset_size = size < UINT32_MAX ? (uint32_t)size : UINT32_MAX;
    vlz_decoder_enter(decoder, entry, 0);
    return vlz_decoder_start_preset(decoder, bytes, size);
}

/* A preset is not kept, so its payload cannot start again. */
void vlz_decoder_continue(vlz_decoder *d)
{
    const struct stream *s = &d->container.stream;
    if (d->phase == PHASE_DONE && d->error.status == VLZ_ERROR_MEMORY_LIMIT &&
        s->stage == STREAM_PAYLOAD && s->payload.preset_size == 0 &&
        d->total_in == s->offset + d->container.lead_size) {
        d->error.status = VLZ_OK;
        d->phase = PHASE_FRAMING;
    }
}

vlz_status vlz_decoder_raise_limit(vlz_decoder *decoder, uint64_t limit)
{
    if (decoder == NULL)
        return VLZ_ERROR_ARGUMENT;
    if (limit < decoder->host.memory.limit)
        return VLZ_ERROR_OPTION;
    decoder->host.memory.limit = limit;
    vlz_decoder_continue(decoder);
    return VLZ_OK;
}
