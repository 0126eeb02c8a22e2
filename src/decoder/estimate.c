#include "decoder/estimate.h"

/* Beside the dictionary, as liblzma 5.4 gives them on x86-64 and on i686. Those of 5.8 are 608 more on
 * x86-64, so a limit that either release has worked out is enough. */
#if SIZE_MAX > UINT32_MAX
#define ESTIMATE_LZMA1 65408
#define ESTIMATE_LZMA2 65592
#define ESTIMATE_DELTA 352
#else
#define ESTIMATE_LZMA1 65312
#define ESTIMATE_LZMA2 65448
#define ESTIMATE_DELTA 308
#endif
#define ESTIMATE_BRANCH 1024

/*@ terminates \true;
    assigns \nothing;
    ensures model: \result == (is_present != 0 ? filter_memory(filter.id) : 0);
*/
static uint64_t estimate_filter(struct filter filter, bool is_present)
{
    return !is_present ? 0 : filter.id == VLZ_FILTER_DELTA ? ESTIMATE_DELTA : ESTIMATE_BRANCH;
}

uint64_t vlz_estimate_memory(struct payload payload)
{
    const struct filter_chain chain = payload.chain;
    return (uint64_t)payload.dictionary_size +
           (payload.is_lzma2 ? ESTIMATE_LZMA2 : ESTIMATE_LZMA1) +
           estimate_filter(chain.filters[0], chain.count > 0) +
           estimate_filter(chain.filters[1], chain.count > 1) +
           estimate_filter(chain.filters[2], chain.count > 2);
}
