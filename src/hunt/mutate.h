#ifndef VLZ_HUNT_MUTATE_H
#define VLZ_HUNT_MUTATE_H

#include "hunt/case.h"

/* Damages the data in a few places, or the settings of a raw stream. Header CRCs are mostly
 * repaired afterwards, or nearly every case would end at the first of them. */
void mutate(struct hunt_case *c, struct prng *random);

/* Gives a raw stream other properties, another size, or one more filter. */
void mutate_raw_settings(struct hunt_case *c, struct prng *random);

#endif
