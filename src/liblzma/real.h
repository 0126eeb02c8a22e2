/* The way to the real liblzma. A process may hold several copies, since a module can bring its own.
 * Each call goes to the program's, or else to that of the calling module. */
#ifndef VLZ_LIBLZMA_REAL_H
#define VLZ_LIBLZMA_REAL_H

#include <lzma.h>

#define EXPORT __attribute__((visibility("default")))

/* The function for a call that returns to that address. held is NULL, or a stream that holds a coder
 * of liblzma's. Where there is no such function, it says so and ends the process, as the dynamic
 * linker would. */
void *vlz_real_function(const char *const *name, const void *caller, const lzma_stream *held);

/* The linker gathers the names into one array, so that all can be looked up at once. */
#define REAL_FOR(name, held)                                                                       \
    (__extension__({                                                                               \
        __attribute__((section("vlz_real_names"), used)) static const char *const entry = #name;   \
        (__typeof__(name) *)vlz_real_function(&entry, __builtin_return_address(0), held);          \
    }))

/* In an exported function: liblzma's own of that name, and that of the copy which set strm up. */
#define REAL(name) REAL_FOR(name, NULL)
#define OWNERS(name) REAL_FOR(name, strm)

#endif
