/* Where decoded bytes go: standard output, a new file, or nowhere. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include <stdbool.h>

#include "vlz.h"

/* The sink points back at this struct, so it must stay where it was filled. */
struct output {
    const char *name; /* "(stdout)" for standard output. */
    int fd;           /* -1 discards the bytes. */
    vlz_sink sink;
    vlz_counter counter;
    uint64_t written; /* Of the current input, holes included. */
    int error;        /* The errno of a failed write, or 0. */
    bool is_draft;    /* A failure discards what was written. */

    bool may_be_sparse;
    bool examined; /* Whether the kind of the descriptor is known. Small output never asks. */
    bool is_pipe;
    int pipe_size;     /* What has been asked for, or 0. */
    bool sparse;       /* Zeros may be left as holes. */
    uint64_t position; /* Bytes taken from all inputs; with holes, the offset in the file. */
    uint64_t hole;     /* Zeros that are taken, and not yet sought over. */
};

void output_init(struct output *output, const char *name, int fd, bool may_be_sparse);

/* Writes out a final hole. Returns false after a failed write. */
bool output_flush(struct output *output);

#endif
