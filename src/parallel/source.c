#include "parallel/source.h"

#include "parallel/engine.h"

/* The input buffer is an eighth of the threshold, from this on. The other sizes follow from the
 * threshold too, so that a low one has a small input meet every case. */
#define BUFFER_SIZE_MIN 256

vlz_status vlz_decode_bounded(vlz_decoder *d, const vlz_source *source,
                              struct reading_bounds bounds, const vlz_sink *sink)
{
    const struct decoder_options *options = vlz_decoder_options(d);
    const size_t capacity =
        (size_t)smaller(larger(options->thread_threshold / 8, BUFFER_SIZE_MIN), SOURCE_READ_MAX);
    return options->threads == 1 ? vlz_decode_plainly(d, source, bounds, capacity, sink)
                                 : vlz_decode_with_threads(d, source, bounds, capacity, sink);
}

vlz_status vlz_decode_source(vlz_decoder *decoder, const vlz_source *source, const vlz_sink *sink)
{
    if (decoder == NULL || source == NULL || sink == NULL || sink->write == NULL ||
        (source->read == NULL && source->read_at == NULL))
        return VLZ_ERROR_ARGUMENT;
    vlz_decoder_reset_for_source(decoder);
    return vlz_decode_bounded(decoder, source, (struct reading_bounds){VLZ_UNLIMITED, false}, sink);
}

vlz_status vlz_decoder_foresee(vlz_decoder *decoder, const vlz_forecast *forecast)
{
    if (decoder == NULL)
        return VLZ_ERROR_ARGUMENT;
    vlz_decoder_reclaim(decoder);
    vlz_decoder_driver(decoder)->forecast =
        forecast != NULL ? *forecast : (vlz_forecast){NULL, NULL};
    return VLZ_OK;
}
