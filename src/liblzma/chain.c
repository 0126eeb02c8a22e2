#include "liblzma/chain.h"

/* How many filters there are; one more than LZMA_FILTERS_MAX for too many. */
/*@ requires given: filters != \null && chain_given(filters);
    terminates \true;
    assigns \nothing;
    ensures counted: \result <= LZMA_FILTERS_MAX + 1 && (\result > 0 ==> filters[0].id != LZMA_VLI_UNKNOWN) &&
      (\result > 1 ==> filters[1].id != LZMA_VLI_UNKNOWN) && (\result > 2 ==> filters[2].id != LZMA_VLI_UNKNOWN) &&
      (\result > 3 ==> filters[3].id != LZMA_VLI_UNKNOWN);
*/
static uint32_t length_of(const lzma_filter *filters)
{
    return filters[0].id == LZMA_VLI_UNKNOWN   ? 0
           : filters[1].id == LZMA_VLI_UNKNOWN ? 1
           : filters[2].id == LZMA_VLI_UNKNOWN ? 2
           : filters[3].id == LZMA_VLI_UNKNOWN ? 3
           : filters[4].id == LZMA_VLI_UNKNOWN ? 4
                                               : 5;
}

/* One that comes before the last. The result's id is 0 if it cannot. */
/*@ requires given: at >= count || filter_given(&filters[at]) && filters[at].id != LZMA_VLI_UNKNOWN;
    terminates \true;
    assigns \nothing;
    ensures usable: \result.id != 0 ==> filter_ok(\result);
*/
static struct filter read_filter(const lzma_filter *filters, uint32_t at, uint32_t count)
{
    struct filter filter = {0, 0};
    if (at < count && vlz_filter_known(filters[at].id)) {
        const struct filter_options options = vlz_filter_options(&filters[at]);
        const struct filter given = {(uint32_t)filters[at].id, options.parameter};
        if (!options.is_unsupported && vlz_filter_valid(given))
            filter = given;
    }
    return filter;
}

/*@ requires given: filter_given(last) && last->id != LZMA_VLI_UNKNOWN;
    terminates \true;
    assigns \nothing;
    ensures usable: \result.ret == LZMA_OK ==> lzma_properties_ok(\result.payload.properties) &&
      \result.payload.check == 0 && preset_given(\result.preset, \result.preset_size);
*/
static struct described read_last(const lzma_filter *last)
{
    const struct filter_options options = vlz_filter_options(last);
    struct described d = {LZMA_OK,
                          {.is_lzma2 = last->id == LZMA_FILTER_LZMA2,
                           .properties = options.properties,
                           .dictionary_size = options.parameter,
                           .compressed_size = VLZ_UNKNOWN,
                           .decoded_size = options.decoded_size,
                           .forbids_marker = options.forbids_marker},
                          options.preset,
                          options.preset_size};
    if (options.is_unsupported ||
        (!d.payload.is_lzma2 && last->id != LZMA_FILTER_LZMA1 && last->id != LZMA_FILTER_LZMA1EXT))
        d.ret = LZMA_OPTIONS_ERROR;
    else if (!options.is_given || !lzma_properties_narrow(options.properties))
        d.ret = LZMA_PROG_ERROR;
    return d;
}

/*@ terminates \true;
    assigns \nothing;
    ensures refused: \result.ret == ret;
*/
static struct described refusal(lzma_ret ret)
{
    const struct described d = {.ret = ret};
    return d;
}

struct described vlz_describe_chain(const lzma_filter *filters)
{
    const uint32_t length = filters != NULL ? length_of(filters) : 0;
    if (length == 0 || length > LZMA_FILTERS_MAX)
        return refusal(length == 0 ? LZMA_PROG_ERROR : LZMA_OPTIONS_ERROR);

    const uint32_t count = length - 1;
    const struct filter first = read_filter(filters, 0, count);
    const struct filter second = read_filter(filters, 1, count);
    const struct filter third = read_filter(filters, 2, count);
    if ((count > 0 && first.id == 0) || (count > 1 && second.id == 0) ||
        (count > 2 && third.id == 0))
        return refusal(LZMA_OPTIONS_ERROR);
    const struct filter_chain chain = {count, {first, second, third}};
    struct described d = read_last(&filters[count]);
    d.payload.chain = chain;
    return d;
}

/*@ requires exists: \valid_read(block);
    terminates \true;
    assigns \nothing;
    ensures four_bits: \result != 0 ==> 0 <= block->check <= CHECK_ID_MAX;
*/
static bool is_possible(const lzma_block *block)
{
    if (block->version > 1 || block->header_size < XZ_BLOCK_HEADER_MIN ||
        block->header_size > XZ_BLOCK_HEADER_MAX || block->header_size % 4 != 0 ||
        (uint32_t)block->check > CHECK_ID_MAX)
        return false;
    const uint64_t most = XZ_UNPADDED_MAX - block->header_size - vlz_check_size(block->check);
    return (block->compressed_size == VLZ_UNKNOWN ||
            (block->compressed_size > 0 && block->compressed_size <= most)) &&
           (block->uncompressed_size == VLZ_UNKNOWN || block->uncompressed_size <= VLI_MAX);
}

struct described vlz_describe_block(const lzma_block *block)
{
    if (block == NULL || !is_possible(block))
        return refusal(LZMA_PROG_ERROR);
    struct described d = vlz_describe_chain(block->filters);
    d.payload.check = block->check;
    d.payload.compressed_size = block->compressed_size;
    /* To LZMA1 a size would say where the data ends. The coder holds that to the block's. */
    if (d.payload.is_lzma2)
        d.payload.decoded_size = block->uncompressed_size;
    return d;
}
