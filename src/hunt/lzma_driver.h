/* Makes a case's calls on liblzma's interface: the real library's, or ours. */
#ifndef VLZ_HUNT_LZMA_DRIVER_H
#define VLZ_HUNT_LZMA_DRIVER_H

#include "hunt/target.h"
#include "liblzma/calls.h"

#define LZMA_MEMBER(name, ...) __typeof__(lzma_##name) *name;
#define LZMA_STREAM_CALLS(X)                                                                       \
    X(code, )                                                                                      \
    X(end, ) X(get_check, ) X(get_progress, ) X(memusage, ) X(memlimit_get, ) X(memlimit_set, )
#define LZMA_VERSION_CALLS(X) X(version_number, ) X(version_string, )

struct lzma_calls {
    COMPAT_DECODERS(LZMA_MEMBER)
    COMPAT_BUFFER_DECODERS(LZMA_MEMBER)
    LZMA_STREAM_CALLS(LZMA_MEMBER)
    LZMA_VERSION_CALLS(LZMA_MEMBER)
};

/* Those of the liblzma that was loaded, and those of the copy of libvlz-lzma in this program. No
 * liblzma is linked: the loaded one's calls of its own functions would go there. */
extern struct lzma_calls real_calls;
extern const struct lzma_calls our_calls;

void driver_take_calls(const struct library *library);

/* It points into itself, and must stay where it is. */
struct lzma_driver {
    const struct lzma_calls *calls;
    const struct hunt_case *c;
    lzma_stream stream;
    lzma_allocator allocator;
    uint64_t limit; /* As lzma_stream_buffer_decode leaves it. */

    lzma_block block;
    lzma_filter chain[CASE_FILTERS_MAX + 2];
    lzma_options_delta deltas[CASE_FILTERS_MAX];
    lzma_options_bcj branches[CASE_FILTERS_MAX];
    lzma_options_lzma options;
};

/* A NULL tracker means the system's allocator. */
void driver_init(struct lzma_driver *d, const struct lzma_calls *calls,
                 struct alloc_tracker *tracker);

/* It may be called again, with no end between. */
lzma_ret driver_start(struct lzma_driver *d, const struct hunt_case *c);

/* The success of a call that decodes a whole buffer is given as LZMA_STREAM_END. */
lzma_ret driver_call(struct lzma_driver *d, struct call *call);

/* Whether that result of the last call means that the input has ended early. */
bool driver_is_starved(const struct lzma_driver *d, lzma_ret ret, bool finish);

/* After LZMA_MEMLIMIT_ERROR. liblzma's threaded decoder does not say, and so gets no limit. */
uint64_t driver_limit_needed(const struct lzma_driver *d);

const char *lzma_ret_name(lzma_ret ret);

#endif
