/* Makes any LZMA decoder a target of vlzhunt. Define vlzhunt_plugin in a shared object that holds the
 * decoder, and run vlzhunt --plugin=THAT.so. The object links nothing of ours.
 *
 * Each case runs in a process of its own, on one thread. */
#ifndef VLZHUNT_H
#define VLZHUNT_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* It changes if a struct here does. */
#define VLZHUNT_INTERFACE 1

enum vlzhunt_format {
    VLZHUNT_XZ = 1,
    VLZHUNT_LZMA = 2, /* With its header of 13 bytes. */
    VLZHUNT_LZIP = 3,
    VLZHUNT_RAW_LZMA1 = 4,
    VLZHUNT_RAW_LZMA2 = 5
};

enum vlzhunt_status {
    VLZHUNT_MORE = 0, /* It needs more input or more room. */
    VLZHUNT_END = 1,  /* The stream has ended, and all its output has been given. */
    VLZHUNT_BAD_DATA = 2,
    VLZHUNT_UNSUPPORTED = 3, /* A format, filter, check or size that it leaves out. No fault. */
    VLZHUNT_NO_MEMORY = 4
};

/* It stays as it is until close. */
struct vlzhunt_settings {
    enum vlzhunt_format format;

    /* For raw streams, which have no filters. The last four are for LZMA1. */
    uint32_t dictionary_size;
    unsigned lc, lp, pb;
    uint64_t decoded_size; /* UINT64_MAX if it is unknown, and an end marker is needed. */

    /* Take the decoder's memory from here, so that vlzhunt can make each allocation fail, and can
     * find leaks. release accepts NULL. */
    void *(*allocate)(void *opaque, size_t size);
    void (*release)(void *opaque, void *memory);
    void *opaque;
};

/* Each buffer is a new block of exactly that size. An empty one may be NULL: if the decoder's own
 * interface forbids that, pass it another pointer. */
struct vlzhunt_call {
    const uint8_t *in;
    size_t in_size;
    uint8_t *out;
    size_t out_size;
    int finish; /* No input follows this. */

    /* For decode to set. Input that it does not consume is offered again. */
    size_t consumed, produced;
};

struct vlzhunt_plugin {
    unsigned interface; /* VLZHUNT_INTERFACE */
    const char *name;   /* For reports, with the decoder's version. */

    /* Makes ready to decode one stream or member, and returns VLZHUNT_MORE. *decoder is NULL at first;
     * after that it is what the last call left there, for reuse in whatever state. */
    enum vlzhunt_status (*open)(void **decoder, const struct vlzhunt_settings *settings);

    /* It is not called again after any status but VLZHUNT_MORE, from itself or from open. Giving that
     * one, and no output, with finish set, no input and some room means that the input is truncated. */
    enum vlzhunt_status (*decode)(void *decoder, struct vlzhunt_call *call);

    /* Called once, unless open left NULL. */
    void (*close)(void *decoder);
};

__attribute__((visibility("default"))) extern const struct vlzhunt_plugin vlzhunt_plugin;

#ifdef __cplusplus
}
#endif

#endif
