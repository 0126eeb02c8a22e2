/* The file that holds a target's code: a shared object that is loaded, or vlzhunt itself. */
#ifndef VLZ_HUNT_LIBRARY_H
#define VLZ_HUNT_LIBRARY_H

#include "hunt/sanitizers.h"

struct library {
    char *path;         /* Absolute, with no links. NULL until it is loaded. */
    const void *inside; /* An address in it. */
    struct instrumentation instrumentation;
    void *handle;
};

/* Loads that very file, with the run-time library that its sanitizers need. For that, the program may
 * start again: see sanitizers_load_runtime. A failure is fatal. */
void library_load(struct library *library, const char *path, const char *symbol);

/* Loads the one of that name which the dynamic linker finds. */
void library_find(struct library *library, const char *name, const char *symbol);

/* A missing one is fatal, and the message ends with the explanation. */
void *library_symbol(const struct library *library, const char *symbol, const char *explanation);

const struct library *library_of_program(void);

#endif
