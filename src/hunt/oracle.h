/* The differential oracle. Each function returns the first disagreement, or one of KIND_NONE. */
#ifndef VLZ_HUNT_ORACLE_H
#define VLZ_HUNT_ORACLE_H

#include "hunt/run.h"

/* A case's own schedule against the plain one, on one target. */
struct violation oracle_schedules(const struct target *target, const struct hunt_case *c,
                                  const struct outcome *scheduled, const struct outcome *plain);

/* A case that reads a source against the same case on one thread, with the same limits and the same
 * failing reads and writes. */
struct violation oracle_threads(const struct hunt_case *c, const struct outcome *threaded,
                                const struct outcome *serial);

/* The plain schedule on libvlz against the same on another target. Sets *known_difference to the
 * deliberate difference that explains a disagreement, or to NULL. */
struct violation oracle_targets(const struct target *other, const struct hunt_case *c,
                                const struct outcome *ours, const struct outcome *theirs,
                                const char **known_difference);

#endif
