/* Cuts a case down to the fewest calls and bytes that still show its fault. */
#ifndef VLZ_HUNT_SHRINK_H
#define VLZ_HUNT_SHRINK_H

#include "hunt/executor.h"

struct finding {
    struct hunt_case c;
    struct signature signature;
};

/* Stops early after the given seconds. Returns false if the fault did not show a second time. */
bool shrink(struct finding *finding, double seconds, double timeout);

#endif
