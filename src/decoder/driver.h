/* What the layers that own a decoder keep with it. It lies after the decoder, in the same allocation,
 * and is no part of it: the proved layer does not include this file. */
#ifndef VLZ_DECODER_DRIVER_H
#define VLZ_DECODER_DRIVER_H

#include "decoder/memory.h"
#include "vlz/source.h"

struct decoder_driver {
    /* For input buffers and jobs. It is counted apart, so that it changes no verdict. */
    struct memory memory;

    /* Threads or salvage may hold memory that the decoder comes to need. If this is set, it is told
     * of each of the decoder's allocations beforehand. It gets VLZ_UNLIMITED after a failed one, when
     * an option is set and when the decoder is freed, and must then free all. */
    void (*make_room)(void *holder, uint64_t wanted);
    void *holder;

    vlz_forecast forecast;
    uint64_t streak; /* Bytes decoded from the last run of foreseen sources. */

    /* While output comes from elsewhere, vlz_decoder_get reports these. */
    bool is_ahead;
    vlz_format format;
    uint64_t total_in;
    uint64_t total_out;
};

struct decoder_driver *vlz_decoder_driver(vlz_decoder *d);

/* Resets the decoder, for a source. If that may get threads, its windows will be mapped: the heap need
 * not give their addresses back, which a later window would lack under RLIMIT_AS. */
void vlz_decoder_reset_for_source(vlz_decoder *d);

/* Has make_room free all that it holds. Returns false if there is no such function. */
bool vlz_decoder_reclaim(vlz_decoder *d);

/* vlz_memory_extend for memory that counts against the decoder's limit, which has first claim. */
uint8_t *vlz_decoder_extend(vlz_decoder *d, uint8_t *bytes, size_t size, size_t new_size,
                            size_t kept);

static inline void *vlz_decoder_allocate(vlz_decoder *d, size_t size)
{
    return vlz_decoder_extend(d, NULL, 0, size, 0);
}

#endif
