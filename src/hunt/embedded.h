/* The files that the build puts inside vlzhunt: its seeds, and the templates of what it writes. */
#ifndef VLZ_HUNT_EMBEDDED_H
#define VLZ_HUNT_EMBEDDED_H

#include <stddef.h>

struct embedded_file {
    const char *name;           /* Without its folder. */
    const unsigned char *bytes; /* A null byte follows them. */
    size_t size;
};

/* Each ends with one whose name is NULL. */
extern const struct embedded_file embedded_seeds[], embedded_templates[];

#endif
