/* Part of vlz.h: include that. */
#ifndef VLZ_SEEK_H
#define VLZ_SEEK_H

#include "source.h"

#endif
