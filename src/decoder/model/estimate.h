/* The memory that liblzma 5.4 reports on x86-64. */
#ifndef VLZ_DECODER_MODEL_ESTIMATE_H
#define VLZ_DECODER_MODEL_ESTIMATE_H

#include "vlz/types.h"

/*@ logic integer filter_memory(integer id) = id == VLZ_FILTER_DELTA ? 352 : 1024;

    // It has count filters, with those IDs.
    logic integer liblzma_memory(integer is_lzma2, integer dictionary_size, integer count,
                                 integer first, integer second, integer third) =
      dictionary_size + (is_lzma2 != 0 ? 65592 : 65408) + (count >= 1 ? filter_memory(first) : 0) +
      (count >= 2 ? filter_memory(second) : 0) + (count >= 3 ? filter_memory(third) : 0);
*/

#endif
