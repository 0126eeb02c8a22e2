#ifndef VLZ_HUNT_REPRODUCER_H
#define VLZ_HUNT_REPRODUCER_H

#include <stdio.h>

#include "hunt/shrink.h"

/* Writes a C program that makes the finding's calls, and needs only the decoder's own library. It
 * holds no code that this case does not use. The name is that of its file, without ".c". */
void reproducer_write(FILE *file, const struct finding *finding, const char *name);

#endif
