#include "decoder/options.h"

void vlz_options_start_container(struct container *c, const struct decoder_options *options,
                                 struct container_entry entry, uint32_t cpu)
{
    REQUIRES(exist, c != NULL && options != NULL, 0);
    REQUIRES(options_usable, options->raw.chain.count <= CHAIN_MAX, options->raw.chain.count);
    REQUIRES(four_bits, entry.check <= CHECK_ID_MAX, entry.check);
    struct payload raw = vlz_payload_load(&options->raw);
    raw.is_lzma2 = entry.format == VLZ_FORMAT_RAW_LZMA2;
    raw.decoded_size = raw.is_lzma2 ? VLZ_UNKNOWN : raw.decoded_size;
    vlz_container_start(c, entry, raw, cpu);
    ENSURES(well_formed, vlz_container_holds(c), c->stage);
}
