#include "seek/lzip_sizes.h"

#include "parallel/source.h"
#include "seek/failure.h"

/* The decoder compares each member with its own trailer. Those are the trailers that were walked
 * only if it ends at the same place, after as many. */
static vlz_status decode_span(vlz_decoder *decoder, vlz_source source, struct member_span span)
{
    const struct reading_bounds bounds = {VLZ_UNLIMITED, span.end < source.size};
    const vlz_sink sink = vlz_null_sink(NULL);
    struct container_entry entry = vlz_options_entry(vlz_decoder_options(decoder));
    entry.format = VLZ_FORMAT_LZIP;
    entry.extent = EXTENT_ALL;
    entry.offset = span.offset;
    entry.streams_before = span.members_before;
    source.size = span.end;
    source.identity = 0;
    vlz_decoder_enter(decoder, entry, 0);
    const vlz_status status = vlz_decode_bounded(decoder, &source, bounds, &sink);
    if (status != VLZ_END)
        return status;
    const struct container *end = vlz_decoder_container(decoder);
    if (vlz_decoder_get(decoder, VLZ_INFO_TOTAL_OUT) == span.decoded_size &&
        end->streams == span.members_before + span.count &&
        (!bounds.is_part || (vlz_container_is_between(end) && end->stream.offset == span.end)))
        return VLZ_OK;
    return fail_with(decoder,
                     fault_values(VLZ_ERROR_LZIP_MEMBER_SIZE, span.offset, span.end - span.offset,
                                  end->stream.offset - span.offset));
}

vlz_status vlz_confirm_sizes(vlz_decoder *decoder, vlz_source source, struct member_span span)
{
    const struct decoder_options given = *vlz_decoder_options(decoder);
    /* Data that is damaged, yet ends at its stated size, confirms that size too. */
    struct decoder_options options = given;
    options.ignore_check = true;
    options.output_limit = VLZ_UNLIMITED;
    vlz_decoder_override(decoder, &options);
    const vlz_status status = decode_span(decoder, source, span);
    vlz_decoder_override(decoder, &given);
    return status;
}
