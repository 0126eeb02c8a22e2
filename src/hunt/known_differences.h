/* Where libvlz differs from liblzma on purpose. The .c file holds the one list. */
#ifndef VLZ_HUNT_KNOWN_DIFFERENCES_H
#define VLZ_HUNT_KNOWN_DIFFERENCES_H

#include "hunt/run.h"

/* The difference that explains why these plain runs disagree, or NULL. */
const char *deliberate_difference(const struct hunt_case *c, const struct outcome *ours,
                                  const struct outcome *theirs);

/* Each entry of the list in turn, and then NULL. */
const char *deliberate_difference_at(size_t index);

/* Whether liblzma's output may end in bytes that a branch filter has not converted. */
bool may_hold_unfiltered_bytes(const struct hunt_case *c, const struct outcome *theirs);

#endif
