/* Starting a block. */
#include "block/block.h"

/*@ requires usable: \valid(b) && codec_ok(&b->codec) && filters_ok(&b->filters);
    terminates \true; assigns b->offset, b->compressed_size, b->decoded_size, b->is_filtered,
      b->compressed, b->decoded, b->run, b->ready, b->verdict, b->is_finished;
    ensures well_formed: block_ok(b) && is_drained(b);
    ensures written:
      \initialized(&b->offset) && \initialized(&b->compressed_size) && \initialized(&b->decoded_size) &&
      \initialized(&b->is_filtered) && \initialized(&b->compressed) &&
      \initialized(&b->decoded) && \initialized(&b->run) &&
      \initialized(&b->ready) && \initialized(&b->verdict) && \initialized(&b->is_finished);
    ensures model: is_described(b, payload, offset);
*/
static void describe(struct block *b, struct payload payload, uint64_t offset)
{
    b->offset = offset;
    b->compressed_size = payload.compressed_size;
    b->decoded_size = payload.decoded_size;
    b->is_filtered = payload.chain.count > 0;
    b->compressed = 0;
    b->decoded = 0;
    b->run.at = 0;
    b->run.size = 0;
    b->ready.at = 0;
    b->ready.size = 0;
    fault_store(&b->verdict, fault_none(), 0);
    b->is_finished = false;
}

void vlz_block_init(struct block *b)
{
    const struct payload none = vlz_payload_plain(0);
    vlz_digest_start(&b->digest, VLZ_CHECK_NONE, 0);
    vlz_filters_start(&b->filters, none.chain);
    vlz_codec_init(&b->codec);
    describe(b, none, 0);
}

/*@ requires well_formed: codec_ok(c) && payload_ok(payload);
    terminates \true; assigns *c;
    ensures emptied: codec_ok(c) && same_memory{Pre, Post}(c) && c->window.pos == 0 && c->window.behind == 0;
    ensures model: Blocks: Payloads: history_fits: codec_started(c, payload);
*/
static void start_codec(struct codec *c, struct payload payload)
{
    const uint32_t history = vlz_payload_history(payload);
    if (payload.is_lzma2)
        vlz_codec_start_lzma2(c, history);
    else
        vlz_codec_start_lzma1(c, payload.properties, history, payload.decoded_size,
                              !payload.forbids_marker);
}

void vlz_block_start(struct block *b, struct payload payload, uint64_t offset, uint32_t check,
                     uint32_t cpu)
{
    describe(b, payload, offset);
    vlz_digest_start(&b->digest, check, cpu);
    if (payload.chain.count > 0)
        vlz_filters_start(&b->filters, payload.chain);
    start_codec(&b->codec, payload);
    //@ assert model: filters_kept: filters_started(&b->filters, payload.chain);
}

void vlz_block_preset(struct block *b, const uint8_t *bytes, size_t at, size_t count)
{
    vlz_codec_preset(&b->codec, bytes, at, count);
}
