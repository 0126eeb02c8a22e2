#include "parallel/source.h"

/* The bytes may be NULL. */
static int count_only(void *opaque, const uint8_t *bytes, size_t size)
{
    const vlz_counter *counter = opaque;
    (void)bytes;
    return counter != NULL ? counter->count(counter->opaque, size) : 0;
}

vlz_sink vlz_null_sink(vlz_counter *counter)
{
    return (vlz_sink){count_only, counter != NULL && counter->count != NULL ? counter : NULL};
}

bool vlz_sink_is_null(const vlz_sink *sink)
{
    return sink->write == count_only;
}

vlz_status vlz_decode_bounded(vlz_decoder *d, const vlz_source *source, struct engine_bounds bounds,
                              const vlz_sink *sink)
{
    struct engine engine;
    vlz_view view = {NULL, 0};
    const bool is_open = vlz_engine_open(&engine, d, source, bounds, vlz_sink_is_null(sink));
    vlz_status status = is_open ? VLZ_OK : VLZ_ERROR_NO_MEMORY;
    while (status == VLZ_OK && (status = vlz_engine_next(&engine, &view)) == VLZ_OK) {
        if (sink->write(sink->opaque, view.bytes, view.size) != 0)
            status = VLZ_ERROR_WRITE;
    }
    const uint64_t offset = vlz_decoder_get(d, VLZ_INFO_TOTAL_IN);
    vlz_engine_close(&engine);
    if (status == VLZ_END)
        return status;

    if (vlz_decoder_error(d)->status != status)
        vlz_decoder_abort(d, fault_at(status, offset));
    vlz_error error = *vlz_decoder_error(d);
    error.written = engine.total - view.size;
    return vlz_decoder_report(d, error);
}

vlz_status vlz_decode_source(vlz_decoder *decoder, const vlz_source *source, const vlz_sink *sink)
{
    if (decoder == NULL || source == NULL || sink == NULL || sink->write == NULL ||
        (source->read == NULL && source->read_at == NULL))
        return VLZ_ERROR_ARGUMENT;
    vlz_decoder_reset(decoder);
    return vlz_decode_bounded(decoder, source, (struct engine_bounds){VLZ_UNLIMITED, false}, sink);
}

vlz_status vlz_decoder_foresee(vlz_decoder *decoder, const vlz_forecast *forecast)
{
    if (decoder == NULL)
        return VLZ_ERROR_ARGUMENT;
    vlz_memory_reclaim(vlz_decoder_memory(decoder));
    vlz_decoder_driver(decoder)->forecast =
        forecast != NULL ? *forecast : (vlz_forecast){NULL, NULL};
    return VLZ_OK;
}
