/* What one of liblzma's initialising calls has asked for. */
#ifndef VLZ_LIBLZMA_REQUEST_H
#define VLZ_LIBLZMA_REQUEST_H

#include "liblzma/coder.h"

struct request {
    const char *name; /* In a case of vlzhunt. */
    struct coder coder;
    struct described data; /* Its ret is LZMA_OK unless the request is refused. */
    uint64_t limit;
    lzma_block *block; /* It is told the sizes and the check at the end. */

    bool is_mt;       /* Otherwise any threads are those of VLZ_THREADS. */
    uint32_t threads; /* 0 for all. */
    uint64_t thread_memory;
    uint32_t timeout; /* In milliseconds; 0 for none. */
};

#endif
