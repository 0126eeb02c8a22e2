/* Settles what a block or member gave and what it lost, reports that, and goes on. */
#ifndef VLZ_SALVAGE_VERDICT_H
#define VLZ_SALVAGE_VERDICT_H

#include "salvage/block.h"

/* For a block whose data is all there, and has passed its check if it has one. */
void vlz_verdict_sound(struct salvage *s, const struct salvaged_block *block, bool has_check);

/* For any other, which is followed by `next`. end and decoded_size are what its framing claims, or
 * VLZ_UNKNOWN. */
void vlz_verdict_damaged(struct salvage *s, const struct salvaged_block *block, uint64_t end,
                         uint64_t decoded_size, struct boundary next);

#endif
