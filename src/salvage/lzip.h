/* Salvage of .lz. */
#ifndef VLZ_SALVAGE_LZIP_H
#define VLZ_SALVAGE_LZIP_H

#include "salvage/state.h"

/* Reads the next member, or deals with its absence. */
void vlz_salvage_member(struct salvage *s);

#endif
