/* The commands that build a reproducer against the very library that was hunted, and run it. */
#ifndef VLZ_HUNT_REPRODUCER_COMMAND_H
#define VLZ_HUNT_REPRODUCER_COMMAND_H

#include "hunt/targets.h"

/* Appends them for the file NAME.c, as indented lines. */
void reproducer_command(struct buffer *text, const struct targets *targets,
                        const struct hunt_case *c, const char *name);

#endif
