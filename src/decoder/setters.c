/* Setting a decoder's options. */
#include "decoder/public.h"

/*@ predicate value_fits(integer option, integer value) =
      (option == VLZ_OPTION_LC ==> value <= 8) &&
      (option == VLZ_OPTION_LP || option == VLZ_OPTION_PB ==> value <= 4);
*/

/*@ terminates \true;
    assigns \nothing;
    ensures in_range: \result != 0 ==> value_fits(option, value);
    ensures model: \result != 0 <==> value <= option_max(option);
*/
static bool option_allows(vlz_option option, uint64_t value)
{
    switch (option) {
    case VLZ_OPTION_FORMAT:
        return value <= VLZ_FORMAT_RAW_LZMA2;
    case VLZ_OPTION_SINGLE_STREAM:
    case VLZ_OPTION_IGNORE_CHECK:
    case VLZ_OPTION_IGNORE_TRAILING:
    case VLZ_OPTION_SCAN_TRAILING:
    case VLZ_OPTION_TRUST_TRAILERS:
    case VLZ_OPTION_READ_TO_END:
    case VLZ_OPTION_NO_END_MARKER:
        return value <= 1;
    case VLZ_OPTION_DICTIONARY_SIZE:
        return value <= UINT32_MAX;
    case VLZ_OPTION_LC:
        return value <= 8;
    case VLZ_OPTION_LP:
    case VLZ_OPTION_PB:
        return value <= 4;
    case VLZ_OPTION_MEMORY_LIMIT:
    case VLZ_OPTION_OUTPUT_LIMIT:
    case VLZ_OPTION_THREADS:
    case VLZ_OPTION_THREAD_MEMORY:
    case VLZ_OPTION_THREAD_THRESHOLD:
    case VLZ_OPTION_DECODED_SIZE:
        return true;
    }
    return false;
}

/*@ requires usable: \valid(options) && payload_stored_ok(&options->raw);
    requires in_range: value_fits(option, value);
    terminates \true;
    assigns *options;
    ensures usable: payload_stored_ok(&options->raw);
    ensures model: value <= option_max(option) ==> option_set{Pre, Post}(options, option, value);
*/
static void store_option(struct decoder_options *options, vlz_option option, uint64_t value)
{
    switch (option) {
    case VLZ_OPTION_FORMAT:
        options->format = (vlz_format)value;
        break;
    case VLZ_OPTION_MEMORY_LIMIT: /* The host has it. */
        break;
    case VLZ_OPTION_OUTPUT_LIMIT:
        options->output_limit = value;
        break;
    case VLZ_OPTION_SINGLE_STREAM:
        options->single_stream = value != 0;
        break;
    case VLZ_OPTION_IGNORE_CHECK:
        options->ignore_check = value != 0;
        break;
    case VLZ_OPTION_IGNORE_TRAILING:
        options->ignore_trailing = value != 0;
        break;
    case VLZ_OPTION_SCAN_TRAILING:
        options->scan_trailing = value != 0;
        break;
    case VLZ_OPTION_TRUST_TRAILERS:
        options->trust_trailers = value != 0;
        break;
    case VLZ_OPTION_READ_TO_END:
        options->read_to_end = value != 0;
        break;
    case VLZ_OPTION_THREADS:
        options->threads = value;
        break;
    case VLZ_OPTION_THREAD_MEMORY:
        options->thread_memory = value;
        break;
    case VLZ_OPTION_THREAD_THRESHOLD:
        options->thread_threshold = value;
        break;
    case VLZ_OPTION_DICTIONARY_SIZE:
        options->raw.dictionary_size = (uint32_t)value;
        break;
    case VLZ_OPTION_LC:
        options->raw.properties.lc = (uint32_t)value;
        break;
    case VLZ_OPTION_LP:
        options->raw.properties.lp = (uint32_t)value;
        break;
    case VLZ_OPTION_PB:
        options->raw.properties.pb = (uint32_t)value;
        break;
    case VLZ_OPTION_DECODED_SIZE:
        options->raw.decoded_size = value;
        break;
    case VLZ_OPTION_NO_END_MARKER:
        options->raw.forbids_marker = value != 0;
        break;
    }
}

/*@ requires well_formed: decoder_ok(d) && d->phase == PHASE_FRESH;
    terminates \true;
    assigns d->host.memory.limit, d->host.memory.used, d->block.codec, codec_epoch;
    ensures well_formed: decoder_ok(d);
    ensures model: d->host.memory.limit == limit && (\old(d->host.memory.used) > limit
      ? codec_gone{Pre, Post}(&d->block.codec) : codec_epoch == \old(codec_epoch));
    ensures model: \old(is_public(d)) ==> is_public(d);
*/
static void set_memory_limit(vlz_decoder *d, uint64_t limit)
{
    d->host.memory.limit = limit;
    if (d->host.memory.used > limit)
        vlz_memory_release_codec(&d->host, &d->block.codec);
}

vlz_status vlz_decoder_set(vlz_decoder *decoder, vlz_option option, uint64_t value)
{
    if (decoder == NULL || decoder->phase != PHASE_FRESH)
        return VLZ_ERROR_ARGUMENT;
    if (!option_allows(option, value))
        return VLZ_ERROR_OPTION;
    /* Work on foreseen sources was begun under the old options. */
    vlz_reclaim_from_owner(&decoder->host);
    if (option == VLZ_OPTION_MEMORY_LIMIT)
        set_memory_limit(decoder, value);
    else
        store_option(&decoder->options, option, value);
    return VLZ_OK;
}

/*@ requires usable: \valid(raw) && payload_stored_ok(raw);
    requires fits: raw->chain.count < CHAIN_MAX && filter_ok(added);
    terminates \true;
    assigns raw->chain;
    ensures usable: payload_stored_ok(raw);
    ensures model: filter_appended{Pre, Post}(&raw->chain, added.id, added.parameter);
*/
static void append_filter(struct payload *raw, struct filter added)
{
    const uint32_t count = raw->chain.count;
    raw->chain.filters[count].id = added.id;
    raw->chain.filters[count].parameter = added.parameter;
    raw->chain.count = count + 1;
}

vlz_status vlz_decoder_add_filter(vlz_decoder *decoder, vlz_filter filter, uint32_t parameter)
{
    if (decoder == NULL || decoder->phase != PHASE_FRESH)
        return VLZ_ERROR_ARGUMENT;
    const struct filter added = {(uint32_t)filter, parameter};
    if (decoder->options.raw.chain.count == CHAIN_MAX || !vlz_filter_valid(added))
        return VLZ_ERROR_OPTION;
    vlz_reclaim_from_owner(&decoder->host);
    append_filter(&decoder->options.raw, added);
    return VLZ_OK;
}
