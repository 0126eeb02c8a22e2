/* The fixed parts of a reproducer, one line a string and then NULL. The build makes them from the
 * files of reproducer_text/. */
#ifndef VLZ_HUNT_REPRODUCER_TEXT_H
#define VLZ_HUNT_REPRODUCER_TEXT_H

#include <stddef.h>

extern const char *const reproducer_common[];
extern const char *const reproducer_vlz[];
extern const char *const reproducer_liblzma[];
extern const char *const reproducer_calls[];
extern const char *const reproducer_source[];

#endif
