/* Cuts an input into batches of whole blocks or members, without decoding any.
 *
 * It runs a copy of the container, and gets past each payload by the sizes in its header, by the
 * headers of its LZMA2 chunks, or by its .lz trailer. None of that needs to seek, and the proved
 * layer reads every byte. A batch is a guess: no result depends on its being right. */
#ifndef VLZ_PARALLEL_SCANNER_H
#define VLZ_PARALLEL_SCANNER_H

#include "decoder/checkpoint.h"
#include "format/payload_scan.h"
#include "vlz/types.h"

/* A step makes progress with that many bytes in view, or with the last of the input. */
#define SCANNER_VIEW_MIN TRAILER_SCAN_SIZE

/* No larger one becomes a job. */
#define BATCH_SIZE_MAX (256U << 20)
#define BATCH_DECODED_MAX (512U << 20)

struct batch {
    struct container start; /* As the decoder should be when it gets here. */
    uint64_t size;
    uint64_t compressed_size; /* The payloads alone. */
    uint64_t decoded_size;
    uint64_t payloads;
    uint64_t window;   /* The greatest capacity that one of them needs. */
    uint64_t overhead; /* What a decoder needs beside its window. */
    bool is_filtered;
    bool discards; /* Its output is only counted. Set by whoever makes a job of it. */
    /* A small file, which takes about as long as waking a thread does. So the calling thread runs such
     * jobs where it would wait, and they need one worker less. */
    bool is_brief;
    vlz_format format;
};

/* Counts a payload that decodes to that size, but not its input. */
void vlz_batch_add(struct batch *batch, const struct payload *payload, uint64_t decoded);

enum scanner_event {
    SCANNER_BUSY, /* Step again. */
    SCANNER_NEEDS_INPUT,
    SCANNER_BATCH, /* See batch; then call vlz_scanner_next_batch. */
    SCANNER_END,   /* The input has no more. Repeated. */
    SCANNER_LOST,  /* The way on is damaged. Repeated. */
};

struct scanner {
    struct container container;
    struct batch batch;
    uint64_t target;            /* A batch ends once its input or its output is that large. */
    uint64_t input_size;        /* Or VLZ_UNKNOWN. */
    uint64_t offset;            /* Of the next byte that it wants. */
    uint64_t decoded;           /* By the chunks that it has passed in this payload. */
    uint64_t memory;            /* The most that a decoder needs for a payload met so far. */
    enum scanner_event verdict; /* SCANNER_BUSY until there is one. */
};

/* Goes on from where that container is. In a payload, that is the payload's start. */
void vlz_scanner_start(struct scanner *s, const struct container *from, uint64_t target,
                       uint64_t input_size);

/* Takes one step. The view is of the input from `offset` on; last says that nothing follows it. */
enum scanner_event vlz_scanner_step(struct scanner *s, vlz_view view, bool last);

void vlz_scanner_next_batch(struct scanner *s);

/* How many of that many bytes a container may be given, if it is to stop at the end of its block or
 * member. */
size_t vlz_scanner_clip(const struct container *c, size_t size);

#endif
