/* Salvage of .xz: one block. */
#ifndef VLZ_SALVAGE_XZ_BLOCK_H
#define VLZ_SALVAGE_XZ_BLOCK_H

#include "salvage/state.h"

/* Reads the next block, or the index that comes in its place. */
void vlz_salvage_block(struct salvage *s);

#endif
