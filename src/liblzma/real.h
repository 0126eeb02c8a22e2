/* The way to the real liblzma. A process may hold several copies, since a module can bring its own.
 * Each call goes to the one that the dynamic linker would have chosen without us. */
#ifndef VLZ_LIBLZMA_REAL_H
#define VLZ_LIBLZMA_REAL_H

#include <lzma.h>
#include <stdatomic.h>

#define EXPORT __attribute__((visibility("default")))

/* What has been found for one function. All zero at the start. */
struct found {
    void *_Atomic resident; /* In the copy that serves the whole program. */

    /* The last search among the modules, which takes microseconds. One thread uses it at a time, and
     * the others search for themselves rather than wait. */
    atomic_bool is_taken;
    const void *clue;
    uint64_t changes;
    void *function;
};

/* The function for a call that returns to that address. held is NULL, or a stream that holds a coder
 * of liblzma's. Where there is no such function, it says so and ends the process, as the dynamic
 * linker would. */
void *vlz_real_function(struct found *found, const char *name, const void *caller,
                        const lzma_stream *held);

#define REAL_FOR(name, held)                                                                       \
    (__extension__({                                                                               \
        static struct found found;                                                                 \
        (__typeof__(name) *)vlz_real_function(&found, #name, __builtin_return_address(0), held);   \
    }))

/* In an exported function: liblzma's own of that name, and that of the copy which set strm up. */
#define REAL(name) REAL_FOR(name, NULL)
#define OWNERS(name) REAL_FOR(name, strm)

#endif
