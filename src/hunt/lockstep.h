/* Makes each call of a case on libvlz-lzma and on liblzma, and compares them after each. */
#ifndef VLZ_HUNT_LOCKSTEP_H
#define VLZ_HUNT_LOCKSTEP_H

#include "hunt/run.h"

/* Returns the first difference that is not listed, or one of KIND_NONE. Sets *listed to the last
 * listed one that showed, or to NULL. */
struct violation lockstep_compare(const struct hunt_case *c, struct run_limits limits,
                                  const char **listed);

#endif
