/* Finds where to go on after damage, and tells the file's own framing from look-alikes. */
#ifndef VLZ_SALVAGE_RESYNC_H
#define VLZ_SALVAGE_RESYNC_H

#include "salvage/block.h"

/* Whether what may follow a block or a member starts at the offset, or the input ends there. */
bool vlz_resync_fits(struct salvage *s, uint64_t offset);

/* The first boundary before the limit: a header, a footer, or a block that the map lists. */
struct boundary vlz_resync_scan(struct salvage *s, uint64_t from, uint64_t limit);

/* The first after a damaged block, whose end may be VLZ_UNKNOWN, and is only a claim. */
struct boundary vlz_resync_after(struct salvage *s, const struct salvaged_block *block,
                                 uint64_t end);

/* What starts at the offset may be an inner file, until vlz_resync_confirms rules that out. */
void vlz_resync_doubt(struct salvage *s, uint64_t offset);

/* Goes on there. It is in place if it is known that no block has been missed. */
void vlz_resync_to(struct salvage *s, struct boundary next, bool is_in_place);

/* Whether a block that has just been decoded is the file's own. */
bool vlz_resync_confirms(struct salvage *s, const struct salvaged_block *block);

#endif
