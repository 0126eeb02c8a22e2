/* A preset dictionary: the history that a raw stream starts with. */
#include "decoder/public.h"

#include "decoder/steps.h"

/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns d->container.payload.preset_size;
    ensures well_formed: decoder_ok(d);
    ensures model: d->container.payload.preset_size == \min(size, UINT32_MAX);
*/
static void declare_preset(vlz_decoder *d, size_t size)
{
    d->container.payload.preset_size = size < UINT32_MAX ? (uint32_t)size : UINT32_MAX;
}

/* Takes the steps up to the payload's first byte. */
/*@ requires well_formed: decoder_ok(d) && d->phase == PHASE_FRAMING;
    terminates \true;
    assigns *d, CODEC_BLOCKS, codec_epoch;
    ensures well_formed: decoder_ok(d);
    ensures model: \old(is_starting(d, 0) && d->container.stage == AT_PAYLOAD) && !IsCompared(Check) ==>
      has_started(d);
*/
static void start(vlz_decoder *d)
{
    if (d->container.stage == AT_PAYLOAD)
        vlz_decoder_admit(d);
    if (d->phase == PHASE_STARTING && d->run.size == 0 && d->ready.size == 0)
        vlz_decoder_start_payload(d);
}

/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns *d, codec_epoch;
    ensures well_formed: decoder_ok(d);
    ensures model: Lasting: \old(has_started(d)) ==>
      has_started(d) && (d->phase == PHASE_PAYLOAD ==> count <= d->codec.window.capacity);
    ensures model: d->phase == PHASE_PAYLOAD ==> \old(d->phase) == PHASE_PAYLOAD;
*/
static void grow_to(vlz_decoder *d, size_t count)
{
    /*@ loop invariant decoder_ok(d);
        loop invariant model: \at(has_started(d), Pre) ==> has_started(d);
        loop invariant model: d->phase == PHASE_PAYLOAD ==> \at(d->phase, Pre) == PHASE_PAYLOAD;
        loop assigns *d, codec_epoch;
        loop variant d->phase == PHASE_PAYLOAD ? 1 + SIZE_MAX - d->codec.window.capacity : 0;
    */
    while (d->phase == PHASE_PAYLOAD && d->codec.window.behind == 0 &&
           d->codec.window.capacity < count)
        vlz_decoder_grow(d);
}

/*@ requires well_formed: decoder_ok(d) && d->phase == PHASE_PAYLOAD;
    requires bytes_fit: 1 <= count <= d->codec.window.capacity - d->codec.window.pos;
    requires can_read: \valid_read(bytes + (at .. at + count - 1));
    terminates \true;
    assigns d->codec.window.pos, d->codec.lzma2.reset_owed, CODEC_BLOCKS;
    ensures well_formed: decoder_ok(d);
    ensures model: Decoders: none_reached: \old(has_started(d) && is_preset(bytes, at, count)) ==>
      decoder_at(d, PresetSize, 0);
*/
static void fill(vlz_decoder *d, const uint8_t *bytes, size_t at, size_t count)
{
    vlz_codec_preset(&d->codec, bytes, at, count);
}

vlz_status vlz_decoder_start_preset(vlz_decoder *d, const uint8_t *bytes, size_t size)
{
    declare_preset(d, size);
    start(d);
    const size_t count = size < d->codec.window.reach ? size : d->codec.window.reach;
    grow_to(d, count);
    vlz_status status = VLZ_OK;
    if (d->phase == PHASE_ENDING) {
        status = d->verdict;
        vlz_decoder_conclude(d);
    } else if (d->phase == PHASE_PAYLOAD && count > 0 &&
               count <= d->codec.window.capacity - d->codec.window.pos) {
        fill(d, bytes, size - count, count);
    }
    return status;
}

vlz_status vlz_decoder_preset(vlz_decoder *decoder, const uint8_t *bytes, size_t size)
{
    if (decoder == NULL || decoder->phase != PHASE_FRESH || (bytes == NULL && size > 0))
        return VLZ_ERROR_ARGUMENT;
    if (decoder->options.format != VLZ_FORMAT_RAW_LZMA1 &&
        decoder->options.format != VLZ_FORMAT_RAW_LZMA2)
        return VLZ_ERROR_OPTION;
    vlz_status status = VLZ_OK;
    if (size > 0) {
        vlz_decoder_begin(decoder);
        status = vlz_decoder_start_preset(decoder, bytes, size);
    }
    return status;
}
