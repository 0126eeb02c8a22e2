/* The fixed parts of a reproducer, one line a string and then NULL. The build makes them from the
 * files of template/. */
#ifndef VLZ_HUNT_TEMPLATES_H
#define VLZ_HUNT_TEMPLATES_H

#include <stddef.h>

extern const char *const template_common[];
extern const char *const template_vlz[];
extern const char *const template_liblzma[];
extern const char *const template_calls[];
extern const char *const template_source[];

#endif
