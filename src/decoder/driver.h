/* What the calls that take a vlz_source keep in a decoder. Decoding itself reads none of it. */
#ifndef VLZ_DECODER_DRIVER_H
#define VLZ_DECODER_DRIVER_H

#include "decoder/memory.h"
#include "vlz/source.h"

struct scheduler;

struct decoder_driver {
    /* For input buffers and jobs. It is counted apart, so that it changes no verdict. */
    struct memory memory;
    struct scheduler *scheduler; /* NULL until there has been work for threads. */
    vlz_forecast forecast;
    uint64_t streak; /* Bytes decoded from the last run of foreseen sources, none of them small. */

    /* While output comes from a job, vlz_decoder_get reports these. */
    bool is_ahead;
    vlz_format format;
    uint64_t total_in;
    uint64_t total_out;
};

#endif
