/* Finds the place of a fault in a stack trace: its first frame in the target. */
#ifndef VLZ_HUNT_STACK_TRACE_H
#define VLZ_HUNT_STACK_TRACE_H

#include "hunt/target.h"

/* All zeros is a trace with no frames. */
struct stack_trace {
    char place[160]; /* "FUNCTION FILE:LINE" or "MODULE+OFFSET"; empty if none is the target's. */
    bool complete;   /* Later frames cannot change the place. */
};

/* Makes a crash print its stack, unless a sanitizer does or the system cannot unwind. */
void stack_trace_on_crash(void);

/* Takes the next line of a log, and returns false if it is not a frame. The log must be that of a
 * fork of this process, so that its addresses hold here too: they, and not the names that only a
 * symbolizer gives, tell whose a frame is. */
bool stack_trace_read(struct stack_trace *trace, const char *line, const struct target *target);

#endif
