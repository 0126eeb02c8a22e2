/* Cuts a case down to the fewest calls and bytes that still show its fault. */
#ifndef VLZ_HUNT_SHRINK_H
#define VLZ_HUNT_SHRINK_H

#include "hunt/executor.h"
#include "hunt/recurrence.h"

struct finding {
    struct hunt_case c;
    struct signature signature;
    struct recurrence recurrence;
    bool shows_without_allocator; /* With the system's, that is. False if it was not tried. */
};

/* Also measures how often the case shows its fault. Stops early after the given seconds. */
void shrink(struct finding *finding, double seconds, double timeout);

#endif
