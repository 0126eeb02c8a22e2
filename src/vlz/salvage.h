/* Part of vlz.h: include that. */
#ifndef VLZ_SALVAGE_H
#define VLZ_SALVAGE_H

#include "source.h"

#endif
