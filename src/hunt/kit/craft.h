/* Writes .xz, .lzma and .lz files field by field, right or wrong, for vlzhunt and for each test in C.
 * checks/kit/kit.py is the same for Python. Each call appends to the file. */
#ifndef VLZ_HUNT_KIT_CRAFT_H
#define VLZ_HUNT_KIT_CRAFT_H

#include "hunt/kit/lzip.h"
#include "hunt/kit/lzma_writer.h"
#include "hunt/kit/xz.h"

#endif
