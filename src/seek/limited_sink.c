#include "seek/limited_sink.h"

#include "decoder/driver.h"
#include "seek/cursor.h"
#include "seek/failure.h"

uint64_t vlz_swap_output_limit(vlz_decoder *decoder, uint64_t limit)
{
    struct decoder_options options = *vlz_decoder_options(decoder);
    const uint64_t before = options.output_limit;
    options.output_limit = limit;
    vlz_decoder_override(decoder, &options);
    return before;
}

bool vlz_sink_open(struct limited_sink *out, vlz_decoder *decoder, const vlz_source *source,
                   const vlz_sink *sink)
{
    if (decoder == NULL)
        return false;
    if (source == NULL || (source->read == NULL && source->read_at == NULL) || sink == NULL ||
        sink->write == NULL || (source->read_at != NULL && !vlz_source_seeks(source))) {
        fail_with(decoder, fault_at(VLZ_ERROR_ARGUMENT, 0));
        return false;
    }
    vlz_decoder_reset_for_source(decoder);
    *out = (struct limited_sink){decoder, *sink, vlz_swap_output_limit(decoder, VLZ_UNLIMITED), 0,
                                 VLZ_OK};
    return true;
}

bool vlz_sink_write(struct limited_sink *out, const uint8_t *bytes, size_t size)
{
    if (out->status != VLZ_OK)
        return false;
    const size_t allowed = (size_t)smaller(size, out->limit - out->written);
    if (allowed > 0 && out->sink.write(out->sink.opaque, bytes, allowed) != 0) {
        out->status = VLZ_ERROR_WRITE;
        return false;
    }
    out->written += allowed;
    if (allowed < size)
        out->status = VLZ_ERROR_OUTPUT_LIMIT;
    return allowed == size;
}

vlz_status vlz_sink_close(struct limited_sink *out, vlz_error error)
{
    if (out->status != VLZ_OK)
        error = (vlz_error){.status = out->status,
                            .offset = vlz_decoder_get(out->decoder, VLZ_INFO_TOTAL_IN),
                            .stored = out->status == VLZ_ERROR_OUTPUT_LIMIT ? out->limit : 0};
    error.written = out->written;
    vlz_swap_output_limit(out->decoder, out->limit);
    return vlz_decoder_report(out->decoder, error);
}
