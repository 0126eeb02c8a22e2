/* The part of a reproducer that sets up the case's decoder of liblzma, and calls it. */
#ifndef VLZ_HUNT_REPRODUCER_LIBLZMA_H
#define VLZ_HUNT_REPRODUCER_LIBLZMA_H

#include <stdio.h>

#include "hunt/case.h"

/* Writes start_liblzma and code_liblzma. */
void reproducer_write_liblzma(FILE *file, const struct hunt_case *c);

#endif
