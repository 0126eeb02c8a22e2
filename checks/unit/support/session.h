/* Runs vlz_decode_source over a file in memory, and watches how the threads take part. */
#ifndef VLZ_CHECKS_SESSION_H
#define VLZ_CHECKS_SESSION_H

#include <pthread.h>

#include "unit/support/drive.h"

/* All zero but the file is a seekable source that never fails. */
struct session {
    struct buffer file;
    bool piped;
    bool discards;       /* Into vlz_null_sink, so that outcome.data stays empty. */
    size_t piece;        /* The most that one read gives, or 0 for any amount. */
    size_t unreadable;   /* A read that reaches this byte fails; from 1, 0 for none. */
    size_t unwritable;   /* The same for the output. */
    size_t silent_after; /* The pipe is not ready at this offset, until a read blocks there. */
    size_t stated_size;  /* What the source says of its size, or 0 for the truth. */
    uint64_t identity;
    void (*on_write)(struct session *session);

    /* What was seen. */
    struct outcome outcome;
    size_t written;
    size_t offset;
    uint64_t bytes_read;
    size_t written_at_silence;
    size_t from_jobs;   /* Bytes from jobs that were started ahead of the decoder. */
    size_t from_slices; /* Bytes from the caller's own decoder, on a worker. */
    unsigned workers;
    vlz_decoder *decoder;
    pthread_t caller;
};

/* A decoder that starts threads for any input, however small. */
vlz_decoder *eager_decoder(const vlz_allocator *allocator, unsigned threads);

vlz_source session_source(struct session *session);

/* Decodes as the plan says. The caller frees outcome.data. */
struct session session_run(vlz_decoder *decoder, struct session plan);

/* Compares the bytes, the status and every field of the error. */
void assert_same_result(const struct outcome *actual, const struct outcome *expected);

/* Decodes with one thread and with that many, expects the same, and returns what the second saw,
 * without its data. Threads that discard the output must give the same verdict and count. */
struct session assert_threads_agree(vlz_decoder *decoder, struct session plan, unsigned threads);

enum layout {
    XZ_SIZED,    /* Blocks with sizes in their headers. */
    XZ_UNSIZED,  /* Blocks without. */
    XZ_FILTERED, /* The same, with Delta, x86 and SHA-256. */
    XZ_STREAMS,  /* One block a stream, with padding between them. */
    LZ_MEMBERS,
    LAYOUT_COUNT
};

/* The data in parts of that size, with a dictionary of 4 KiB. */
struct buffer encode_parts(enum layout layout, struct buffer data, size_t part);

#endif
