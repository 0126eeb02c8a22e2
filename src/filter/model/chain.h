/* A chain of filters, as a value of the definition. */
#ifndef VLZ_FILTER_MODEL_CHAIN_H
#define VLZ_FILTER_MODEL_CHAIN_H

#include "definition/block.h"

/* A macro, so that it serves a value and a struct in memory. */
#define CHAIN_OF(c)                                                                                \
    ChainOf((c).count, (c).filters[0].id, (c).filters[0].parameter, (c).filters[1].id,             \
            (c).filters[1].parameter, (c).filters[2].id, (c).filters[2].parameter)

#endif
