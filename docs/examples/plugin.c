/* A target for vlzhunt. This one holds libvlz: put the calls of your own decoder in its place.
 *
 *     cc -shared -fPIC plugin.c $(pkg-config --cflags --libs vlz) -o plugin.so
 *     vlzhunt --plugin=plugin.so */
#include <vlz.h>
#include <vlzhunt.h>

static void *allocate(void *opaque, size_t size)
{
    const struct vlzhunt_settings *settings = opaque;
    return settings->allocate(settings->opaque, size);
}

static void release(void *opaque, void *memory, size_t size)
{
    const struct vlzhunt_settings *settings = opaque;
    (void)size;
    settings->release(settings->opaque, memory);
}

static enum vlzhunt_status open_decoder(void **decoder, const struct vlzhunt_settings *settings)
{
    if (*decoder == NULL)
        *decoder = vlz_decoder_new(&(vlz_allocator){allocate, release, (void *)settings});
    if (*decoder == NULL)
        return VLZHUNT_NO_MEMORY;
    vlz_decoder_reset(*decoder);
    const int refused =
        vlz_decoder_set(*decoder, VLZ_OPTION_SINGLE_STREAM, 1) ||
        vlz_decoder_set(*decoder, VLZ_OPTION_FORMAT, settings->format) ||
        vlz_decoder_set(*decoder, VLZ_OPTION_DICTIONARY_SIZE, settings->dictionary_size) ||
        vlz_decoder_set(*decoder, VLZ_OPTION_LC, settings->lc) ||
        vlz_decoder_set(*decoder, VLZ_OPTION_LP, settings->lp) ||
        vlz_decoder_set(*decoder, VLZ_OPTION_PB, settings->pb) ||
        vlz_decoder_set(*decoder, VLZ_OPTION_DECODED_SIZE, settings->decoded_size);
    return refused ? VLZHUNT_UNSUPPORTED : VLZHUNT_MORE;
}

static enum vlzhunt_status decode(void *decoder, struct vlzhunt_call *call)
{
    vlz_input in = {call->in, call->in_size, 0};
    vlz_output out = {call->out, call->out_size, 0};
    const vlz_status status = vlz_decode(decoder, &in, &out, call->finish ? VLZ_FINISH : VLZ_RUN);
    call->consumed = in.pos;
    call->produced = out.pos;
    if (status == VLZ_OK || status == VLZ_END)
        return status == VLZ_OK ? VLZHUNT_MORE : VLZHUNT_END;
    return status == VLZ_ERROR_NO_MEMORY ? VLZHUNT_NO_MEMORY : VLZHUNT_BAD_DATA;
}

static void close_decoder(void *decoder)
{
    vlz_decoder_free(decoder);
}

const struct vlzhunt_plugin vlzhunt_plugin = {VLZHUNT_INTERFACE, "libvlz, as an example",
                                              open_decoder, decode, close_decoder};
