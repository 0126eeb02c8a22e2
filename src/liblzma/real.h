/* The way to the real liblzma, which is loaded when it is first needed. */
#ifndef VLZ_LIBLZMA_REAL_H
#define VLZ_LIBLZMA_REAL_H

#include <lzma.h>
#include <stdatomic.h>

#define EXPORT __attribute__((visibility("default")))

/* Where there is no such function, it says so and ends the process, as the dynamic linker would. */
void *vlz_real_function(void *_Atomic *remembered, const char *name);

/* liblzma's own function of that name. */
#define REAL(name)                                                                                 \
    (__extension__({                                                                               \
        static void *_Atomic remembered;                                                           \
        (__typeof__(name) *)vlz_real_function(&remembered, #name);                                 \
    }))

#endif
