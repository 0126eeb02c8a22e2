/* Compares outcomes. Each function returns the first disagreement, or a complaint of KIND_NONE. */
#ifndef VLZ_HUNT_JUDGE_H
#define VLZ_HUNT_JUDGE_H

#include "hunt/run.h"

/* A case's own schedule against the plain one, on one target. */
struct complaint judge_schedules(const struct target *target, const struct hunt_case *c,
                                 const struct outcome *scheduled, const struct outcome *plain);

/* The plain schedule on libvlz against the same on liblzma. Sets *excuse to the deliberate
 * difference that explains a disagreement, or to NULL. */
struct complaint judge_targets(const struct hunt_case *c, const struct outcome *ours,
                               const struct outcome *theirs, const char **excuse);

#endif
