/* Finds the payloads that lie ahead, without decoding any.
 *
 * It runs a copy of the container, and gets past each payload by the sizes in its header, by the
 * headers of its LZMA2 chunks, or by the .lz trailer that points back at its start. None of that
 * needs to seek. All that it reports is a guess: nothing depends on its being right. */
#ifndef VLZ_STREAM_THREADS_SCOUT_H
#define VLZ_STREAM_THREADS_SCOUT_H

#include "format/container.h"
#include "stream/threads/tape.h"

enum {
    SCOUT_BUFFER_SIZE = 32768
};

enum scout_event {
    SCOUT_BUSY,   /* Step again. */
    SCOUT_HUNGRY, /* The tape has to be read further. */
    SCOUT_FOUND,  /* See the sighting. */
    SCOUT_END,    /* This source has no more. */
    SCOUT_LOST,   /* The way on is damaged, or too far. */
};

struct sighting {
    struct payload payload;
    uint64_t start;
    uint64_t end;
    uint64_t decoded;
};

struct scout {
    struct tape *tape;
    uint64_t offset;        /* How far it has come. */
    uint64_t decoded;       /* By the chunks that it has passed in this payload. */
    uint64_t framing_start; /* Where the last payload ended. */
    bool measuring;         /* It is inside a payload. */
    bool finished;
    struct container container;
    uint8_t buffer[SCOUT_BUFFER_SIZE];
};

/* Goes on from where that container is: at the start of the input, or of a payload. */
void vlz_scout_start(struct scout *scout, struct tape *tape, const struct container *container);

/* Does a small, bounded piece of work. */
enum scout_event vlz_scout_step(struct scout *scout, struct sighting *sighting);

#endif
