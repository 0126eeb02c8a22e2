/* The commands that build a reproducer against the very library that was hunted, and run it. */
#ifndef VLZ_HUNT_REPRODUCER_COMMAND_H
#define VLZ_HUNT_REPRODUCER_COMMAND_H

#include "hunt/shrink.h"

/* Appends them for the file NAME.c, as indented lines. */
void reproducer_command(struct buffer *text, const struct finding *finding, const char *name);

#endif
