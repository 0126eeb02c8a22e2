/* A case's data as a vlz_source that reads short and fails on demand, and a sink to match. */
#ifndef VLZ_HUNT_CASE_IO_H
#define VLZ_HUNT_CASE_IO_H

#include <pthread.h>

#include "hunt/case.h"
#include "hunt/run_limits.h"

struct case_io {
    vlz_source source; /* A pipe, unless the case's driver is DRIVER_SEEKABLE. */
    vlz_sink sink;
    _Atomic bool failed; /* As the case asked. */
    bool capped;         /* The sink refused to pass the output cap. */
    const char *_Atomic misuse;

    const struct hunt_case *c;
    struct run_limits limits;
    struct buffer *output;
    size_t position;
    unsigned waits;
    pthread_t caller;
};

/* Empties the output. The source and the sink point at io, which must stay where it is. */
void case_io_open(struct case_io *io, const struct hunt_case *c, struct run_limits limits,
                  struct buffer *output);

#endif
