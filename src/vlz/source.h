/* Decoding a whole input through callbacks, with threads. Part of vlz.h: include that. */
#ifndef VLZ_SOURCE_H
#define VLZ_SOURCE_H

#include "status.h"
#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Zero it, then set read or read_at. Each returns how many bytes it stored, which may be fewer than
 * asked for; 0 at the end; or -1 for a failure, which becomes VLZ_ERROR_READ if those bytes turn out
 * to be needed. Every callback is made on the caller's thread, during a call to the library. */
typedef struct vlz_source {
    /* For an input that cannot seek. */
    int64_t (*read)(void *opaque, uint8_t *bytes, size_t size);
    /* For one that can. */
    int64_t (*read_at)(void *opaque, uint64_t offset, uint8_t *bytes, size_t size);
    uint64_t size; /* The input's length, with read_at. */
    void *opaque;
    /* For a read that may block: waits up to that long, and returns nonzero once read would not.
     * Without it, a decoder with threads may block in read while it holds decoded bytes. */
    int (*wait)(void *opaque, int milliseconds);
    /* 0, or this source's number in a forecast. One number must stand for one content. */
    uint64_t identity;
    /* NULL. The caller allocates this struct, so later releases can grow it only through here. */
    const void *reserved;
} vlz_source;

/* write takes all the bytes and returns 0, or fails with -1, which becomes VLZ_ERROR_WRITE. It is
 * called on the caller's thread alone, in order, and may call vlz_decoder_get. */
typedef struct vlz_sink {
    int (*write)(void *opaque, const uint8_t *bytes, size_t size);
    void *opaque;
} vlz_sink;

/* count is called where write would be, with the size alone, and returns as write does. */
typedef struct vlz_counter {
    int (*count)(void *opaque, size_t size);
    void *opaque;
} vlz_counter;

/* A sink that wants no bytes, for verifying or measuring an input. The verdict, the error and the
 * totals are as with any other, but threads keep no output for it. The counter may be NULL;
 * otherwise it must last as long as the sink is used. */
VLZ_API vlz_sink vlz_null_sink(vlz_counter *counter);

/* Resets the decoder, then decodes all of the source into the sink. Returns VLZ_END on success.
 * The bytes, the verdict and the error are the same for any number of threads; only the sizes of
 * the pieces differ, and so the place of a failed write. */
VLZ_API vlz_status vlz_decode_source(vlz_decoder *decoder, const vlz_source *source,
                                     const vlz_sink *sink);

/* Tells threads what will be decoded next, so that they can start on it early. next is given the
 * identity of a source. It fills in the one that follows, with read_at and a greater identity, and
 * returns 1; or it returns 0. That source must stay readable until vlz_decode_source has been called
 * with an identity at least as great, or with 0. A forecast that proves wrong costs only time. */
typedef struct vlz_forecast {
    int (*next)(void *opaque, uint64_t after, vlz_source *source);
    void *opaque;
} vlz_forecast;

/* Sets the forecast, or with NULL ends it, and drops all work on sources foreseen so far. While
 * there is such work, threads go on between calls; otherwise none outlives vlz_decode_source. */
VLZ_API vlz_status vlz_decoder_foresee(vlz_decoder *decoder, const vlz_forecast *forecast);

/* How many cores this process may use, given its affinity and its cgroup. At least 1. */
VLZ_API unsigned vlz_usable_cores(void);

#ifdef __cplusplus
}
#endif

#endif
