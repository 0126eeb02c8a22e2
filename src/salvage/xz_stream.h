/* Salvage of .xz: all that lies between the blocks. */
#ifndef VLZ_SALVAGE_XZ_STREAM_H
#define VLZ_SALVAGE_XZ_STREAM_H

#include "salvage/state.h"

/* Each reads what should come next, or deals with its absence: padding and a stream's header; an
 * index and its footer. */
void vlz_salvage_stream_header(struct salvage *s);
void vlz_salvage_index(struct salvage *s);

/* Adds a block to those that the index must list. */
void vlz_salvage_count_block(struct salvage *s, struct index_record record);

/* Goes on after finding neither a block nor an index, having read up to `reached`. */
void vlz_salvage_skip_gap(struct salvage *s, uint64_t reached, struct fault fault);

#endif
