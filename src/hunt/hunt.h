/* A hunt: cases from every family and every sample in turn, until the time is up. */
#ifndef VLZ_HUNT_HUNT_H
#define VLZ_HUNT_HUNT_H

#include "hunt/findings.h"
#include "hunt/paths.h"

/* With no path, it takes the built-in seeds. Prints the findings, and then what was covered. */
void hunt(struct findings *findings, const struct paths *paths);

#endif
