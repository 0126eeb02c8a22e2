/* The sink that wants no bytes. */
#ifndef VLZ_SOURCE_SINK_H
#define VLZ_SOURCE_SINK_H

#include <stdbool.h>

#include "vlz/source.h"

/* Whether vlz_null_sink made it. */
bool vlz_sink_is_null(const vlz_sink *sink);

#endif
