/* Which sanitizers a shared object was built with, and the run-time library that they need. */
#ifndef VLZ_HUNT_SANITIZERS_H
#define VLZ_HUNT_SANITIZERS_H

#include <stdbool.h>

#define OWN_PROGRAM "/proc/self/exe"

struct instrumentation {
    char names[48];         /* As -fsanitize takes them; empty for none. */
    bool has_contracts;     /* Ours. */
    unsigned clang_version; /* 0 if clang did not build it. */
    char needed[64];        /* The run-time library that it is linked against, or empty. */
    char *runtime;          /* The path or name of the one that was preloaded for it, or NULL. */
};

/* Keeps the arguments, for a start again. Has the sanitizers report on standard error, whatever their
 * options say; if one has read those already, that takes such a start. */
void sanitizers_init(char **argv);

/* Goes by the names in the file, so it can be done before the file is loaded. */
void sanitizers_inspect(struct instrumentation *instrumentation, const char *path);

/* Returns once the run-time library is in the process. It must be there from the start, so if it is
 * not, this starts the program again with that library preloaded. */
void sanitizers_load_runtime(struct instrumentation *instrumentation, const char *path);

#endif
