#include "decoder/options.h"

void vlz_options_start_container(struct container *c, const struct decoder_options *options,
                                 struct container_entry entry, uint32_t cpu)
{
    struct payload raw = vlz_payload_load(&options->raw);
    raw.is_lzma2 = entry.format == VLZ_FORMAT_RAW_LZMA2;
    raw.decoded_size = raw.is_lzma2 ? VLZ_UNKNOWN : raw.decoded_size;
    vlz_container_start(c, entry, raw, cpu);
}
