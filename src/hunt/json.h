/* --json. vlzhunt(1) describes the document. */
#ifndef VLZ_HUNT_JSON_H
#define VLZ_HUNT_JSON_H

#include "hunt/findings.h"

/* Until json_print, what is printed goes to standard error. */
void json_reserve_output(void);

void json_print(const struct findings *findings);

#endif
