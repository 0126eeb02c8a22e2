/* Decoding a whole input through callbacks, with threads. Part of vlz.h: include that. */
#ifndef VLZ_SOURCE_H
#define VLZ_SOURCE_H

#include "status.h"
#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Each function returns how many bytes it stored, which may be fewer than asked for; 0 at the end;
 * or -1 for a failure, which becomes VLZ_ERROR_READ. Set one of the two. */
typedef struct vlz_source {
    /* For an input that cannot seek. Called on the caller's thread alone. */
    int64_t (*read)(void *opaque, uint8_t *bytes, size_t size);
    /* For one that can. With threads, several may call it at once. */
    int64_t (*read_at)(void *opaque, uint64_t offset, uint8_t *bytes, size_t size);
    uint64_t size; /* The input's length, with read_at. */
    void *opaque;
} vlz_source;

/* write takes all the bytes and returns 0, or fails with -1, which becomes VLZ_ERROR_WRITE. It is
 * called on the caller's thread alone, in order, and may call vlz_decoder_get. */
typedef struct vlz_sink {
    int (*write)(void *opaque, const uint8_t *bytes, size_t size);
    void *opaque;
} vlz_sink;

/* Resets the decoder, then decodes all of the source into the sink. Returns VLZ_END on success.
 * The bytes, the verdict and the error are the same for any number of threads. */
VLZ_API vlz_status vlz_decode_source(vlz_decoder *decoder, const vlz_source *source,
                                     const vlz_sink *sink);

/* How many cores this process may use, given its affinity and its cgroup. At least 1. */
VLZ_API unsigned vlz_usable_cores(void);

#ifdef __cplusplus
}
#endif

#endif
